import type { Run } from "../records.ts";
import { ascending, type Estimate, median, proportion, quantile } from "./estimates.ts";
import type { Contender } from "./groups.ts";
import { configurationKey, type Knob, knobValue } from "./knobs.ts";
import { labelCells } from "./labels.ts";
import { type Measure, measureValues, timeToPath } from "./outcomes.ts";
import type { Sample } from "./sample.ts";

/** A step of a curve: the estimate holds from `seconds` until the next point. */
export interface TimePoint extends Estimate {
  seconds: number;
}

/** At most `most` of the values, evenly spread by rank, the first and last included. */
export function thin<T>(values: T[], most: number): T[] {
  if (values.length <= most) return values;
  return Array.from({ length: most }, (_, i) => values[Math.round(i * (values.length - 1) / (most - 1))]);
}

/** The share of all runs solved by each time. The steps drawn are exact; a large sample skips some. */
export function successOverTime({ times }: Sample, mostPoints = 60): TimePoint[] {
  const lastOfEach = [...times.keys()].filter((i) => times[i] < Infinity && times[i] !== times[i + 1]);
  return thin(lastOfEach, mostPoints).map((i) => ({ seconds: times[i], ...proportion(i + 1, times.length) }));
}

/** `[seconds, length]` for each path that a run's search found. */
export function improvements(run: Run): [number, number][] {
  if (!run.solved) return [];
  if (run.lengthOverTime.length > 0) return run.lengthOverTime;
  const length = run.rawLength ?? run.length;
  return length !== null ? [[timeToPath(run), length]] : [];
}

/**
 * The median over all runs of the best length so far, before shortening. A run with no path yet counts as
 * infinite, so the curve starts once most have one, and never rises.
 */
export function lengthOverTime({ read }: Sample, mostPoints = 40): TimePoint[] {
  const histories = read().map(improvements);
  const firsts = ascending(histories.map((history) => history[0]?.[0] ?? Infinity));
  const start = firsts[Math.floor(histories.length / 2)];
  const moments = new Set(histories.flat().map(([seconds]) => seconds).filter((seconds) => seconds >= start));
  return thin([...ascending([...moments])], mostPoints).map((seconds) => {
    const lengths = histories.map((history) => history.findLast(([at]) => at <= seconds)?.[1] ?? Infinity);
    return { seconds, ...median(ascending(lengths)) };
  });
}

/** Tukey's box: the whiskers reach the furthest values within 1.5 interquartile ranges of the quartiles. */
export interface Box {
  count: number;
  /** Runs with no value, such as unsolved ones for a time or a length. */
  missing: number;
  whiskerLow: number;
  q1: number;
  median: number;
  q3: number;
  whiskerHigh: number;
  /** Thinned to at most 40, the extremes kept. */
  outliers: number[];
}

export function boxPlot({ read, summary }: Sample, measure: Measure): Box | null {
  const values = ascending(measureValues(read(), measure));
  if (values.length === 0) return null;
  const [q1, middle, q3] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
  const isInside = (value: number): boolean => value >= q1 - 1.5 * (q3 - q1) && value <= q3 + 1.5 * (q3 - q1);
  return {
    count: values.length,
    missing: summary.runs - values.length,
    whiskerLow: Math.min(q1, values.find(isInside)!),
    q1,
    median: middle,
    q3,
    whiskerHigh: Math.max(q3, values.findLast(isInside)!),
    outliers: thin([...values].filter((value) => !isInside(value)), 40),
  };
}

export interface SettingCurve {
  label: string;
  algorithm: string;
  /** Ascending in x, the setting's value. */
  points: { x: number; contender: Contender }[];
}

/** The sets of two or more contenders that differ in one numeric knob alone. */
export function settingCurves(contenders: readonly Contender[], knob: Knob): SettingCurve[] {
  const points = contenders.flatMap((contender) => {
    const x = knobValue(contender.cell, knob);
    return typeof x === "number" && !contender.cell.external ? [{ x, contender }] : [];
  });
  const lines = [...Map.groupBy(points, ({ contender }) => configurationKey(contender.cell, knob)).values()]
    .filter((line) => line.length > 1);
  const labels = labelCells(lines.map(([{ contender }]) => contender.cell), knob);
  return lines.map((line, index) => ({
    label: labels[index],
    algorithm: line[0].contender.algorithm,
    points: line.sort((a, b) => a.x - b.x),
  }));
}
