import { type Cell, isBuiltIn, type Run, timeLimitOf } from "../records.ts";
import { type Estimate, median, proportion, type Spread, spread } from "./estimates.ts";
import { type Cost, measureValues, type Mishap, ranToItsEnd } from "./outcomes.ts";
import { sampleWarnings } from "./sample_warnings.ts";

/** Each cost is over solved runs, and each mishap is a count of unsolved ones. */
export interface Summary extends Record<Cost, Spread | null>, Record<Mishap["key"], number> {
  runs: number;
  solved: number;
  /** Runs that ended in an error. They count as unsolved. */
  errors: number;
  successRate: Estimate;
  /** Time to the first path over all runs, an unsolved one counting as infinite. */
  medianSeconds: Estimate;
  /** Time to the first path over solved runs only, as the paper gives it. It flatters a planner that fails. */
  solvedSeconds: Spread | null;
  rawLength: Spread | null;
  /** Steered over iterations, pooled over the runs; null when they do not record it. */
  steeringRate: number | null;
  /** Means over the runs that did not break off; null when they do not record it. */
  nodes: number | null;
  iterations: number | null;
  cpuSeconds: number | null;
  timeLimit: number;
  /** The least and the greatest; null with no runs. */
  seeds: [number, number] | null;
  cpus: string[];
  revisions: string[];
  /** The other planners whose paths some runs gave, with how many, the most frequent first. */
  pathsBy: [planner: string, runs: number][];
  /** Reasons to distrust the figures, as phrases that follow the contender's name. */
  warnings: string[];
}

function countPathsBy(runs: readonly Run[]): Summary["pathsBy"] {
  const counts = new Map<string, number>();
  for (const { pathBy } of runs) if (pathBy) counts.set(pathBy, (counts.get(pathBy) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a);
}

/** `runs` are in order of seed, and `times` are their times to a path, ascending. */
export function summarise(cell: Cell, runs: readonly Run[], times: Float64Array): Summary {
  const solvedTimes = [...times].filter(Number.isFinite);
  const whole = runs.filter(ranToItsEnd);
  const reported = runs.filter((run) => run.stop !== "error");
  const count = (stop: Run["stop"]): number => runs.reduce((sum, run) => sum + Number(run.stop === stop), 0);
  const total = (key: "steered" | "iterations" | "nodes"): number =>
    whole.reduce((sum, run) => sum + run[key], 0);
  const [steered, iterations, nodes] = [total("steered"), total("iterations"), total("nodes")];
  // Another planner that keeps no such count leaves zeros.
  const recorded = (sum: number): boolean => whole.length > 0 && (sum > 0 || isBuiltIn(cell));
  const distinct = (key: "cpu" | "revision"): string[] =>
    [...new Set(reported.map((run) => run[key]))].sort();
  const figures: Omit<Summary, "warnings"> = {
    runs: runs.length,
    solved: solvedTimes.length,
    errors: runs.length - reported.length,
    invalid: count("invalid-path"),
    crashed: count("crashed"),
    noWay: count("no-way"),
    successRate: proportion(solvedTimes.length, runs.length),
    medianSeconds: median(times),
    solvedSeconds: spread(solvedTimes),
    length: spread(measureValues(runs, "length")),
    rawLength: spread(measureValues(runs, "rawLength")),
    makespan: spread(measureValues(runs, "makespan")),
    flowtime: spread(measureValues(runs, "flowtime")),
    steeringRate: recorded(steered) && iterations > 0 ? steered / iterations : null,
    nodes: recorded(nodes) ? nodes / whole.length : null,
    iterations: recorded(iterations) ? iterations / whole.length : null,
    cpuSeconds: spread(whole.map((run) => run.cpuSeconds).filter((value) => value !== undefined))?.mean ??
      null,
    timeLimit: timeLimitOf(cell),
    seeds: runs.length > 0 ? [runs[0].seed, runs.at(-1)!.seed] : null,
    cpus: distinct("cpu"),
    revisions: distinct("revision"),
    pathsBy: countPathsBy(runs),
  };
  return { ...figures, warnings: sampleWarnings(cell, figures, whole) };
}
