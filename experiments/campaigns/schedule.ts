import type { Run, RunLookup, Schedule, TaskBlock } from "../records.ts";
import { followLane, type Lane } from "./tuning.ts";

export interface ForecastSchedule extends Schedule {
  /** What `laterTasks` counts: blocks like those that tuning will add, at settings not yet chosen. */
  later: TaskBlock[];
}

export function makeSchedule(fixed: TaskBlock[], lanes: Lane[], runs: RunLookup): ForecastSchedule {
  // Twins and stages share cells, and a look-up may be costly.
  const seen = new Map<string, readonly Run[]>();
  const lookup: RunLookup = (id) => seen.get(id) ?? seen.set(id, runs(id)).get(id)!;
  const progress = lanes.map((lane) => followLane(lane, lookup));
  const blocks = mergeBlocks([...fixed, ...progress.flatMap((lane) => lane.blocks)]);
  const later = mergeBlocks(progress.flatMap((lane) => lane.later));
  return { blocks, later, complete: later.length === 0, laterTasks: countTasks(later) };
}

/** One block for each cell and stage. All of a stage's blocks start at the same seed, so the longest will do. */
function mergeBlocks(blocks: TaskBlock[]): TaskBlock[] {
  return longestOfEach(blocks, (block) => `${block.cell.id} ${block.stage}`);
}

export function longestOfEach(blocks: TaskBlock[], keyOf: (block: TaskBlock) => string): TaskBlock[] {
  const longest = new Map<string, TaskBlock>();
  for (const block of blocks) {
    const key = keyOf(block);
    if (block.seeds > (longest.get(key)?.seeds ?? 0)) longest.set(key, block);
  }
  return [...longest.values()];
}

export function countTasks(blocks: TaskBlock[]): number {
  return blocks.reduce((sum, block) => sum + block.seeds, 0);
}
