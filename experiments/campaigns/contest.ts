import { type Cell, type Run, type RunLookup, type Stage, type TaskBlock, timeLimitOf } from "../records.ts";
import { FIRST_TUNING_SEED } from "./stages.ts";

/** One stage of tuning for one model and algorithm: cells that differ in the tuned setting alone. */
export interface Contest {
  stage: Stage;
  candidates: Cell[];
  seeds: number;
}

/** The blocks that a contest has called for so far, and the winner's index once they have decided it. */
export interface Outcome {
  blocks: TaskBlock[];
  winner?: number;
}

/** An unsolved or failed run costs this many time limits, so giving up never beats finishing late. */
const TIMEOUT_PENALTY = 2;

export function tuningBlock(cell: Cell, stage: Stage, seeds: number): TaskBlock {
  return { cell, stage, firstSeed: FIRST_TUNING_SEED, seeds };
}

/** The costs of a cell's first tuning seeds, in their order; undefined until every one has a result. */
export function costsOf(cell: Cell, seeds: number, lookup: RunLookup): number[] | undefined {
  const runs = lookup(cell.id).filter(({ seed }) =>
    seed >= FIRST_TUNING_SEED && seed < FIRST_TUNING_SEED + seeds
  );
  if (runs.length < seeds) return undefined;
  const cost = (run: Run): number => run.firstPathSeconds ?? TIMEOUT_PENALTY * timeLimitOf(cell);
  return runs.sort((a, b) => a.seed - b.seed).map(cost);
}

/** The index of the least score. Of several, the middle one: with no evidence, avoid the ends of the range. */
export function indexOfLeast(scores: number[]): number {
  const least = Math.min(...scores);
  const tied = [...scores.keys()].filter((index) => scores[index] === least);
  return tied[Math.floor((tied.length - 1) / 2)];
}

/** The paper's rule: every candidate runs every seed, and the least mean time wins. */
export function exhaust({ stage, candidates, seeds }: Contest, lookup: RunLookup): Outcome {
  const blocks = candidates.map((cell) => tuningBlock(cell, stage, seeds));
  const totals = [];
  for (const cell of candidates) {
    const costs = costsOf(cell, seeds, lookup);
    if (!costs) return { blocks };
    totals.push(costs.reduce((sum, cost) => sum + cost));
  }
  return { blocks, winner: indexOfLeast(totals) };
}
