import { medianRatio } from "./bootstrap.ts";
import { ALPHA, type Estimate, MIN_RUNS_FOR_INTERVAL } from "./estimates.ts";
import type { Contender } from "./groups.ts";
import { holm, rankTest } from "./rank_sum.ts";
import type { Sample } from "./sample.ts";

export interface Comparison {
  contender: Contender;
  /** The baseline's median time over the contender's, with a bootstrap interval; null if both are infinite. */
  speedUp: Estimate | null;
  /** When only the baseline's median is past its time limit: the speed-up had its runs ended there, solved. */
  atLeast: Estimate | null;
  /** Of the rank test, before and after Holm's correction over this call's comparisons. */
  p: number;
  adjustedP: number;
  verdict: "faster" | "slower" | "no clear difference" | "too few runs";
}

/** Compares each contender that has runs, the baseline aside, with the baseline. */
export function compareWith(baseline: Contender, contenders: readonly Contender[]): Comparison[] {
  const base = baseline.sample;
  if (base.times.length === 0) return [];
  const others = contenders.filter(({ sample }) => sample !== base && sample.times.length > 0);
  const tests = others.map(({ sample }) => {
    // A run solved after the other side's limit cannot be ranked against one that was cut off there.
    const limit = Math.min(base.summary.timeLimit, sample.summary.timeLimit);
    const censored = ({ times, summary }: Sample): Float64Array =>
      summary.timeLimit > limit ? times.map((time) => time > limit ? Infinity : time) : times;
    return rankTest(censored(sample), censored(base));
  });
  const adjusted = holm(tests.map((test) => test.p));
  return others.map((contender, index) => {
    const { times } = contender.sample;
    const { p, firstBelow } = tests[index];
    const speedUp = medianRatio(base.times, times);
    const few = Math.min(times.length, base.times.length) < MIN_RUNS_FOR_INTERVAL;
    const direction = firstBelow > 0.5 ? "faster" : "slower";
    return {
      contender,
      speedUp,
      atLeast: speedUp?.value === Infinity ? medianRatio(timesSpent(base), times) : null,
      p,
      adjustedP: adjusted[index],
      verdict: few ? "too few runs" : adjusted[index] < ALPHA ? direction : "no clear difference",
    };
  });
}

/** Lower bounds on the times to a path: an unsolved run needed more than it spent, whatever stopped it. */
function timesSpent({ runs }: Sample): Float64Array {
  return Float64Array.from(runs, (run) => run.firstPathSeconds ?? run.seconds).sort();
}

/** The contenders that have runs, by median time and then by success rate, best first. */
export function byMedian(contenders: readonly Contender[]): Contender[] {
  return contenders.filter(({ sample }) => sample.times.length > 0).sort((a, b) => {
    const [first, second] = [a.sample.summary, b.sample.summary];
    return first.medianSeconds.value - second.medianSeconds.value ||
      second.successRate.value - first.successRate.value;
  });
}

export function fastest(contenders: readonly Contender[]): Contender | undefined {
  return byMedian(contenders)[0];
}

export type Mark = "best" | "second" | null;
export type Marks = Record<"medianSeconds" | "solvedSeconds" | "length", Mark>;

/**
 * The best and second of each column, a row a contender; equal values share a mark. A contender whose median
 * is infinite gets none, since its means describe its lucky runs only.
 */
export function markBest(contenders: readonly Contender[]): Marks[] {
  const summaries = contenders.map(({ sample }) => sample.summary);
  const mark = (column: (number | undefined)[]): Mark[] => {
    const values = column.map((value, row) =>
      summaries[row].medianSeconds.value < Infinity ? value : undefined
    );
    const [best, second] = [...new Set(values)].filter((value) => value !== undefined).sort((a, b) => a - b);
    return values.map((value) => {
      if (value === undefined || values.length < 2) return null;
      return value === best ? "best" : value === second ? "second" : null;
    });
  };
  const medians = mark(summaries.map((summary) => summary.medianSeconds.value));
  const means = mark(summaries.map((summary) => summary.solvedSeconds?.mean));
  // Another library measures length by its own metric.
  const lengths = mark(
    contenders.map(({ cell, sample }) => cell.external ? undefined : sample.summary.length?.mean),
  );
  return medians.map((medianSeconds, row) => ({
    medianSeconds,
    solvedSeconds: means[row],
    length: lengths[row],
  }));
}
