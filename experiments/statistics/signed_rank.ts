import { normalTail } from "./distributions.ts";
import { ascending } from "./estimates.ts";
import type { RankTest } from "./rank_sum.ts";

/** Up to this many pairs, every choice of signs is counted. The counts stay below 2^53, so they are exact. */
const EXACT_UP_TO = 50;

/**
 * Wilcoxon's signed-rank test on the differences of pairs, first less second. Zeros are dropped, and infinite
 * differences tie for the top rank. Exact for few pairs, ties included, and otherwise normal with corrections
 * for ties and continuity. `firstBelow` is the negative differences' share of the ranks.
 */
export function signedRankTest(differences: readonly number[]): RankTest {
  const sizes = ascending(differences.filter((value) => value !== 0).map(Math.abs));
  const negatives = ascending(differences.filter((value) => value < 0).map(Math.abs));
  const n = sizes.length;
  if (n === 0) return { p: 1, firstBelow: 0.5 };
  // Ranks are doubled so that the mid-ranks of ties stay whole.
  const ranks = new Float64Array(n);
  let below = 0;
  for (let from = 0, to = 0, negative = 0; from < n; from = to) {
    while (sizes[to] === sizes[from]) to++;
    ranks.fill(from + to + 1, from, to);
    for (; negatives[negative] === sizes[from]; negative++) below += ranks[from];
  }
  const total = n * (n + 1);
  const firstBelow = below / total;
  if (n <= EXACT_UP_TO) return { p: exactP(ranks, Math.min(below, total - below)), firstBelow };
  const deviation = Math.sqrt(ranks.reduce((sum, rank) => sum + rank * rank, 0)) / 2;
  const distance = Math.abs(below - total / 2) - 1;
  return { p: distance > 0 ? 2 * normalTail(distance / deviation) : 1, firstBelow };
}

/** Twice the chance that the ranks which fair coins pick sum to at most `observed`. */
function exactP(ranks: Float64Array, observed: number): number {
  const ways = new Float64Array(observed + 1);
  ways[0] = 1;
  for (const rank of ranks) {
    for (let sum = observed; sum >= rank; sum--) ways[sum] += ways[sum - rank];
  }
  return Math.min(1, 2 * ways.reduce((a, b) => a + b) / 2 ** ranks.length);
}
