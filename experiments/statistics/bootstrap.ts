import { ALPHA, type Estimate, MIN_RUNS_FOR_INTERVAL, quantile } from "./estimates.ts";
import { Random } from "../../planner/sampling/random.ts";
import { sampleGamma } from "../../planner/sampling/gamma.ts";

const RESAMPLES = 2000;
const MOST_CACHED = 256;
const cachedMiddles = new Map<string, Uint32Array>();

/**
 * For each resample of n sorted values, the positions of its two middle values. The k-th smallest of n draws
 * sits at n times the k-th smallest of n uniforms, so no resample is ever built, and the positions depend on
 * n alone. The seed is fixed: the same runs always give the same interval.
 */
function middlePositions(n: number, seed: number): Uint32Array {
  const key = `${n} ${seed}`;
  let positions = cachedMiddles.get(key);
  if (positions) return positions;
  positions = new Uint32Array(2 * RESAMPLES);
  const random = new Random(seed);
  const k = Math.ceil(n / 2);
  for (let at = 0; at < positions.length; at += 2) {
    const below = sampleGamma(random, k);
    const lower = below / (below + sampleGamma(random, n + 1 - k));
    const upper = n % 2 === 1 ? lower : 1 - (1 - lower) * random.uniform() ** (1 / (n - k));
    positions[at] = Math.min(n - 1, lower * n);
    positions[at + 1] = Math.min(n - 1, upper * n);
  }
  if (cachedMiddles.size >= MOST_CACHED) cachedMiddles.clear();
  cachedMiddles.set(key, positions);
  return positions;
}

/**
 * median(top) / median(bottom) of two sorted samples, with a percentile bootstrap interval; null when the
 * ratio is undefined, as when both medians are infinite. An undefined resample widens both ends.
 */
export function medianRatio(top: ArrayLike<number>, bottom: ArrayLike<number>): Estimate | null {
  const value = quantile(top, 0.5) / quantile(bottom, 0.5);
  if (Number.isNaN(value)) return null;
  if (Math.min(top.length, bottom.length) < MIN_RUNS_FOR_INTERVAL) return { value, low: 0, high: Infinity };
  const [above, below] = [middlePositions(top.length, 1), middlePositions(bottom.length, 2)];
  const tail = Math.round(RESAMPLES * ALPHA / 2);
  const [least, negatedMost] = [new Float64Array(tail).fill(Infinity), new Float64Array(tail).fill(Infinity)];
  for (let at = 0; at < 2 * RESAMPLES; at += 2) {
    const ratio = (top[above[at]] + top[above[at + 1]]) / (bottom[below[at]] + bottom[below[at + 1]]);
    keepLeast(least, Number.isNaN(ratio) ? 0 : ratio);
    keepLeast(negatedMost, Number.isNaN(ratio) ? -Infinity : -ratio);
  }
  return { value, low: least[tail - 1], high: -negatedMost[tail - 1] };
}

/** Offers a value to an ascending list of the least so far. Keeping the tails costs far less than a sort. */
function keepLeast(least: Float64Array, value: number): void {
  let at = least.length - 1;
  if (value >= least[at]) return;
  for (; at > 0 && least[at - 1] > value; at--) least[at] = least[at - 1];
  least[at] = value;
}
