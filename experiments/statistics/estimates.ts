import { binomialCdf } from "./distributions.ts";

/** One minus the confidence of every interval, and the level of every test. */
export const ALPHA = 0.05;

/** Below this no pair of order statistics holds the median with 95% confidence. */
export const MIN_RUNS_FOR_INTERVAL = 6;

/** A value with its 95% interval. An end that the data cannot bound is 0 or Infinity. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export interface Spread {
  mean: number;
  /** The sample standard deviation; null for a single value. */
  sd: number | null;
}

export function ascending(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values).sort();
}

/** Linear interpolation between order statistics (R's type 7). Values may be infinite. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const position = (sorted.length - 1) * share;
  const [low, high] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return low === high ? low : low + (high - low) * (position % 1);
}

export function spread(values: readonly number[]): Spread | null {
  if (values.length === 0) return null;
  // Summing equal values leaves a rounding error, which would be shown as their deviation.
  const mean = values.every((value) => value === values[0])
    ? values[0]
    : values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, sd: values.length > 1 ? Math.sqrt(squares / (values.length - 1)) : null };
}

/** The Clopper-Pearson interval of a success rate. With no trials it is [0, 1]. */
export function proportion(successes: number, trials: number): Estimate {
  return {
    value: trials === 0 ? 0 : successes / trials,
    low: 1 - upperBound(trials - successes, trials),
    high: upperBound(successes, trials),
  };
}

/** The chance at which so few successes have probability ALPHA / 2. */
function upperBound(successes: number, trials: number): number {
  if (successes === trials) return 1;
  let [low, high] = [successes / trials, 1];
  while (high - low > 1e-11) {
    const middle = (low + high) / 2;
    if (binomialCdf(successes, trials, middle) > ALPHA / 2) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * The median of non-negative values, between the k-th smallest and the k-th largest for the largest k that
 * gives at least 95% coverage whatever the distribution.
 */
export function median(sorted: ArrayLike<number>): Estimate {
  const n = sorted.length;
  const value = n === 0 ? Infinity : quantile(sorted, 0.5);
  if (n < MIN_RUNS_FOR_INTERVAL) return { value, low: 0, high: Infinity };
  // The normal approximation is within a step or two of k, and this starts safely below it.
  let k = Math.max(1, Math.floor(n / 2 - Math.sqrt(n)) - 1);
  while (binomialCdf(k, n, 0.5) <= ALPHA / 2) k++;
  return { value, low: sorted[k - 1], high: sorted[n - k] };
}
