import { type Cell, type Run, timeLimitOf } from "../records.ts";
import {
  ascending,
  type Estimate,
  median,
  MIN_RUNS_FOR_INTERVAL,
  proportion,
  type Spread,
  spread,
} from "./estimates.ts";

export interface Summary {
  runs: number;
  solved: number;
  /** Runs that ended in an error. They count as unsolved. */
  errors: number;
  successRate: Estimate;
  /** Time to the first path over all runs, an unsolved one counting as infinite. */
  medianSeconds: Estimate;
  /** Time to the first path over solved runs only, as the paper gives it. It flatters a planner that fails. */
  solvedSeconds: Spread | null;
  /** Over solved runs. */
  length: Spread | null;
  rawLength: Spread | null;
  /** Steered over iterations, pooled over the runs; null when they do not record it. */
  steeringRate: number | null;
  /** Means over the runs that did not end in an error. */
  nodes: number | null;
  iterations: number | null;
  timeLimit: number;
  cpus: string[];
  revisions: string[];
  /** Reasons to distrust the figures, as phrases. */
  warnings: string[];
}

export type Measure = "firstPathSeconds" | "seconds" | "length" | "rawLength" | "nodes" | "iterations";

/**
 * Some runs of one cell. It keeps their times and summary but not the runs, of which a campaign may have
 * millions: `read` fetches them again when they are wanted.
 */
export class Sample {
  readonly cell: Cell;
  /** Every run's time to its first path, ascending, with Infinity for an unsolved run. */
  readonly times: Float64Array;
  readonly summary: Summary;
  readonly #read: () => readonly Run[];

  constructor(cell: Cell, read: () => readonly Run[], runs: readonly Run[] = read()) {
    this.cell = cell;
    this.times = ascending(runs.map(timeToPath));
    this.summary = summarise(cell, runs.toSorted(bySeed), this.times);
    this.#read = read;
  }

  /** In order of seed. Each use reads them afresh. */
  get runs(): Run[] {
    return this.#read().toSorted(bySeed);
  }
}

function bySeed(a: Run, b: Run): number {
  return a.seed - b.seed;
}

/** A measure's values over the runs that have one. */
export function measureValues(runs: readonly Run[], measure: Measure): number[] {
  return runs.filter((run) => run.stop !== "error" && run[measure] !== null).map((run) => run[measure]!);
}

export function timeToPath(run: Run): number {
  return run.solved ? run.firstPathSeconds ?? run.seconds : Infinity;
}

function summarise(cell: Cell, runs: readonly Run[], times: Float64Array): Summary {
  const solvedTimes = [...times].filter(Number.isFinite);
  const measured = runs.filter((run) => run.stop !== "error");
  const total = (key: "steered" | "iterations"): number => measured.reduce((sum, run) => sum + run[key], 0);
  const distinct = (key: "cpu" | "revision"): string[] =>
    [...new Set(measured.map((run) => run[key]))].sort();
  const figures = {
    runs: runs.length,
    solved: solvedTimes.length,
    errors: runs.length - measured.length,
    successRate: proportion(solvedTimes.length, runs.length),
    medianSeconds: median(times),
    solvedSeconds: spread(solvedTimes),
    length: spread(measureValues(runs, "length")),
    rawLength: spread(measureValues(runs, "rawLength")),
    steeringRate: cell.external || total("iterations") === 0 ? null : total("steered") / total("iterations"),
    nodes: spread(measureValues(runs, "nodes"))?.mean ?? null,
    iterations: spread(measureValues(runs, "iterations"))?.mean ?? null,
    timeLimit: timeLimitOf(cell),
    cpus: distinct("cpu"),
    revisions: distinct("revision"),
  };
  return { ...figures, warnings: warningsAbout(figures) };
}

function warningsAbout({ runs, errors, cpus, revisions }: Omit<Summary, "warnings">): string[] {
  const warnings = [];
  if (runs > 0 && runs < MIN_RUNS_FOR_INTERVAL) {
    warnings.push(`too few runs for an interval of the median, which needs ${MIN_RUNS_FOR_INTERVAL}`);
  }
  if (errors > 0) warnings.push(`${errors} of ${runs} runs ended in an error, counted as unsolved`);
  if (cpus.length > 1) warnings.push(`mixes CPUs: ${cpus.join("; ")}`);
  if (revisions.length > 1) warnings.push(`mixes planner revisions: ${revisions.join(", ")}`);
  return warnings;
}
