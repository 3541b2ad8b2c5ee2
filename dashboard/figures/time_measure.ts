import {
  type Contender,
  formatPercent,
  gaveUp,
  MIN_RUNS_FOR_INTERVAL,
} from "../../experiments/statistics/mod.ts";
import type { Filter, Range } from "../browser/page_types.ts";
import { perSample } from "../pacing.ts";
import { menu } from "../selection.ts";
import { openRange, spreadRange } from "./figure.ts";

export interface TimeMark {
  seconds: number;
  range?: Range;
  /** `seconds` is only a lower bound. */
  hollow?: boolean;
}

/** A way to sum up a contender's time to its first path. */
export interface TimeMeasure {
  axis: string;
  caption: string;
  mark(contender: Contender): TimeMark | undefined;
  columns: string[];
  row(contender: Contender): unknown[];
}

/** A run that gave up needed more than it spent, so the quickest of them bounds a median that is infinite. */
const leastSpentUnsolved = perSample(({ read }) =>
  read().filter(gaveUp).reduce((least, run) => Math.min(least, run.seconds), Infinity)
);

export const MEDIAN_TIME: TimeMeasure = {
  axis: "Median time to first path (s)",
  caption: "Times are medians with 95% intervals, unsolved runs counting as infinite. " +
    "A hollow mark stands where most runs gave up; an arrow is an unbounded interval.",
  mark(contender): TimeMark | undefined {
    const { medianSeconds, runs } = contender.sample.summary;
    if (medianSeconds.value < Infinity) {
      // Too few runs would put two arrows on every mark of a campaign that has just begun.
      const range = runs < MIN_RUNS_FOR_INTERVAL ? undefined : openRange(medianSeconds);
      return { seconds: medianSeconds.value, range };
    }
    const seconds = leastSpentUnsolved(contender);
    if (seconds === Infinity) return undefined;
    return { seconds, hollow: true, range: [Math.min(medianSeconds.low || seconds, seconds), null] };
  },
  columns: ["runs", "solved", "medianSeconds", "medianSecondsLow", "medianSecondsHigh"],
  row({ sample: { summary: { runs, solved, medianSeconds } } }): unknown[] {
    return [runs, solved, medianSeconds.value, medianSeconds.low, medianSeconds.high];
  },
};

const MEAN_TIME: TimeMeasure = {
  axis: "Mean time to first path, solved runs (s)",
  caption: "Times are means ± one deviation over solved runs only, which flatters a planner that fails. " +
    "An arrow is a deviation that reaches zero.",
  mark({ sample: { summary: { solvedSeconds } } }): TimeMark | undefined {
    return solvedSeconds ? { seconds: solvedSeconds.mean, range: spreadRange(solvedSeconds) } : undefined;
  },
  columns: ["runs", "solved", "solvedSecondsMean", "solvedSecondsSd"],
  row({ sample: { summary: { runs, solved, solvedSeconds } } }): unknown[] {
    return [runs, solved, solvedSeconds?.mean, solvedSeconds?.sd];
  },
};

export function chooseTimeMeasure(query: URLSearchParams): { measure: TimeMeasure; filters: Filter[] } {
  const chosen = query.get("time") === "mean" ? "mean" : null;
  return {
    measure: chosen ? MEAN_TIME : MEDIAN_TIME,
    filters: menu("Time", "time", [[null, "Median"], ["mean", "Mean of solved"]], chosen),
  };
}

/** As in the paper, a success rate is printed only when some run failed. */
export function successNote({ sample: { summary } }: Contender): string | undefined {
  return summary.solved < summary.runs ? formatPercent(summary.successRate.value) : undefined;
}
