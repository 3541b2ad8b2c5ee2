import { ascending, type Estimate, median, MIN_RUNS_FOR_INTERVAL } from "./estimates.ts";
import { type Cost, COSTS } from "./outcomes.ts";
import type { RankTest } from "./rank_sum.ts";
import type { Columns } from "./sample.ts";
import { signedRankTest } from "./signed_rank.ts";

/** A contender against a baseline, instance by instance. */
export interface PairedFigures extends RankTest {
  /** The instances that both have run. */
  pairs: number;
  speedUp: Estimate | null;
  atLeast: Estimate | null;
  /** The contender's cost over the baseline's, on the instances that both solved. */
  costRatios: Record<Cost, Estimate | null>;
}

/**
 * Undefined when the two share too few of their instances. A time past `limit`, the shorter of their limits,
 * is infinite to the test.
 */
export function compareInPairs(base: Columns, own: Columns, limit: number): PairedFigures | undefined {
  const shared = sharedRows(base.instance, own.instance);
  if (shared.length < Math.min(MIN_RUNS_FOR_INTERVAL, base.time.length, own.time.length)) return undefined;
  const speedUpFrom = (times: Float64Array): Estimate | null =>
    medianOfRatios(
      shared.filter(([i, j]) => Math.min(base.time[i], own.time[j]) < Infinity)
        .map(([i, j]) => ratio(times[i], own.time[j])),
    );
  const speedUp = speedUpFrom(base.time);
  const logTime = (time: number): number => time > limit ? Infinity : Math.log(time);
  const differences = shared.map(([i, j]) => {
    const [first, second] = [logTime(own.time[j]), logTime(base.time[i])];
    return first === second ? 0 : first - second;
  });
  const costRatio = (cost: Cost): Estimate | null =>
    medianOfRatios(
      shared.map(([i, j]) => ratio(own[cost][j], base[cost][i])).filter((r) => !Number.isNaN(r)),
    );
  return {
    ...signedRankTest(differences),
    pairs: shared.length,
    speedUp,
    atLeast: speedUp?.value === Infinity ? speedUpFrom(base.spent) : null,
    costRatios: Object.fromEntries(
      COSTS.map((cost) => [cost, costRatio(cost)]),
    ) as PairedFigures["costRatios"],
  };
}

/** The positions at which two ascending lists hold the same number. */
function sharedRows(first: Float64Array, second: Float64Array): [number, number][] {
  const rows: [number, number][] = [];
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    if (first[i] === second[j]) rows.push([i++, j++]);
    else if (first[i] < second[j]) i++;
    else j++;
  }
  return rows;
}

function ratio(top: number, bottom: number): number {
  return top === bottom ? 1 : top / bottom;
}

/**
 * With the interval of any median. Two middle ratios meet at their geometric mean, so that swapping the sides
 * gives the reciprocal. Null with no ratio, or between 0 and infinity.
 */
function medianOfRatios(ratios: number[]): Estimate | null {
  const sorted = ascending(ratios);
  const middle = (sorted.length - 1) / 2;
  const value = Math.sqrt(sorted[Math.floor(middle)] * sorted[Math.ceil(middle)]);
  return Number.isNaN(value) ? null : { ...median(sorted), value };
}
