import type { Contender } from "./groups.ts";
import { type Cost, COSTS, type Mishap, MISHAPS } from "./outcomes.ts";

/** What contenders are ranked by: the median time to a path, or a mean cost. */
export type Criterion = "time" | Cost;

export function hasRuns({ sample }: Contender): boolean {
  return sample.summary.runs > 0;
}

/** The contenders that have runs, by median time and then by success rate, best first. */
export function byMedian(contenders: readonly Contender[]): Contender[] {
  return contenders.filter(hasRuns).sort((a, b) => {
    const [first, second] = [a.sample.summary, b.sample.summary];
    return first.medianSeconds.value - second.medianSeconds.value ||
      second.successRate.value - first.successRate.value;
  });
}

export function fastest(contenders: readonly Contender[]): Contender | undefined {
  return byMedian(contenders)[0];
}

/** A mean cost leaves out the runs that failed, so it decides only among the most successful. */
export function bestBy(contenders: readonly Contender[], criterion: Criterion): Contender | undefined {
  if (criterion === "time") return fastest(contenders);
  return byMedian(contenders).sort((a, b) => {
    const [first, second] = [a.sample.summary, b.sample.summary];
    return second.successRate.value - first.successRate.value ||
      (first[criterion]?.mean ?? Infinity) - (second[criterion]?.mean ?? Infinity) || 0;
  })[0];
}

/** Whether a user who gives this name means the contender: by its label, its planner, its cell or `auto`. */
export function isNamed({ label, algorithm, cell, auto }: Contender, name: string): boolean {
  return [label, algorithm, cell.id, auto && "auto"].some((own) =>
    own && own.toLowerCase() === name.toLowerCase()
  );
}

/** What speed-ups are measured against, everywhere: the fastest of that name, or else the fastest of all. */
export function chooseBaseline(contenders: readonly Contender[], name = ""): Contender | undefined {
  return fastest(contenders.filter((contender) => isNamed(contender, name))) ?? fastest(contenders);
}

/** The costs that any of these contenders records. */
export function costsOf(contenders: readonly Contender[]): Cost[] {
  return COSTS.filter((cost) => contenders.some(({ sample }) => sample.summary[cost]));
}

/** The mishaps that befell any of these contenders. */
export function mishapsOf(contenders: readonly Contender[]): Mishap[] {
  return MISHAPS.filter(({ key }) => contenders.some(({ sample }) => sample.summary[key] > 0));
}

export type Mark = "best" | "second" | null;
export type Marks = Record<"medianSeconds" | "solvedSeconds" | Cost, Mark>;

/**
 * The best and second of each column, a row a contender; equal values share a mark. A contender whose median
 * is infinite gets none, since its means describe its lucky runs only. Over many instances, only the most
 * successful compete on a mean, since another's leaves out the hard ones.
 */
export function markBest(contenders: readonly Contender[]): Marks[] {
  const mark = (read: (contender: Contender) => number | undefined): Mark[] => {
    const values = contenders.map((contender) =>
      contender.sample.summary.medianSeconds.value < Infinity ? read(contender) : undefined
    );
    const [best, second] = [...new Set(values)].filter((value) => value !== undefined).sort((a, b) => a - b);
    return values.map((value) => {
      if (value === undefined || values.length < 2) return null;
      return value === best ? "best" : value === second ? "second" : null;
    });
  };
  const medians = mark(({ sample }) => sample.summary.medianSeconds.value);
  const topRate = contenders.reduce((top, { sample }) => Math.max(top, sample.summary.successRate.value), 0);
  const meanOf = (
    { pooled, sample: { summary } }: Contender,
    name: "solvedSeconds" | Cost,
  ): number | undefined => pooled && summary.successRate.value < topRate ? undefined : summary[name]?.mean;
  const means = mark((contender) => meanOf(contender, "solvedSeconds"));
  // A log's costs are in its own library's metric.
  const [lengths, makespans, flowtimes] = COSTS.map((cost) =>
    mark((contender) => contender.cell.external ? undefined : meanOf(contender, cost))
  );
  return medians.map((medianSeconds, row) => ({
    medianSeconds,
    solvedSeconds: means[row],
    length: lengths[row],
    makespan: makespans[row],
    flowtime: flowtimes[row],
  }));
}
