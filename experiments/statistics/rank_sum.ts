import { normalTail } from "./distributions.ts";

/** Up to this many values in all, every way to split them is counted. */
const EXACT_UP_TO = 20;

export interface RankTest {
  /** Two-sided. */
  p: number;
  /** The chance that a value of the first sample is below one of the second, ties counting half. */
  firstBelow: number;
}

/**
 * The Wilcoxon-Mann-Whitney test on two sorted, non-empty samples; infinite values tie for last. Exact for
 * small samples, and otherwise normal with corrections for ties and continuity.
 */
export function rankTest(first: ArrayLike<number>, second: ArrayLike<number>): RankTest {
  const [n, m] = [first.length, second.length];
  const total = n + m;
  // Ranks are doubled so that the mid-ranks of ties stay whole.
  const ranks: number[] = [];
  let rankSum = 0;
  let tieTerm = 0;
  for (let i = 0, j = 0; i + j < total;) {
    const value = Math.min(first[i] ?? Infinity, second[j] ?? Infinity);
    const [firstBefore, before] = [i, i + j];
    while (first[i] === value) i++;
    while (second[j] === value) j++;
    const tied = i + j - before;
    const rank = 2 * before + tied + 1;
    rankSum += (i - firstBefore) * rank;
    tieTerm += tied ** 3 - tied;
    if (total <= EXACT_UP_TO) ranks.push(...Array(tied).fill(rank));
  }
  const excess = (rankSum - n * (total + 1)) / 2;
  const firstBelow = 0.5 - excess / (n * m);
  if (total <= EXACT_UP_TO) return { p: exactP(ranks, n, rankSum), firstBelow };
  const variance = n * m / 12 * (total + 1 - tieTerm / (total * (total - 1)));
  const distance = Math.abs(excess) - 0.5;
  return { p: distance > 0 ? 2 * normalTail(distance / Math.sqrt(variance)) : 1, firstBelow };
}

/** Twice the smaller tail of the sum of `count` ranks drawn without replacement. */
function exactP(ranks: number[], count: number, observed: number): number {
  const most = ranks.length * (ranks.length + 1);
  const ways = Array.from({ length: count + 1 }, () => new Float64Array(most + 1));
  ways[0][0] = 1;
  for (const rank of ranks) {
    for (let taken = count; taken >= 1; taken--) {
      for (let sum = rank; sum <= most; sum++) ways[taken][sum] += ways[taken - 1][sum - rank];
    }
  }
  const add = (from: number, to: number): number =>
    ways[count].subarray(from, to + 1).reduce((a, b) => a + b);
  return Math.min(1, 2 * Math.min(add(0, observed), add(observed, most)) / add(0, most));
}

/** Holm's step-down correction, which bounds the chance of any false finding in the family. */
export function holm(ps: readonly number[]): number[] {
  const adjusted = [...ps];
  let floor = 0;
  [...ps.keys()].sort((a, b) => ps[a] - ps[b]).forEach((index, position) => {
    adjusted[index] = floor = Math.max(floor, Math.min(1, ps[index] * (ps.length - position)));
  });
  return adjusted;
}
