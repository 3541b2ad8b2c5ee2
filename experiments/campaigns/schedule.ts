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

/** Joins the blocks of one key whose seeds overlap or follow on. They keep the order of their keys. */
export function mergeBlocks(
  blocks: TaskBlock[],
  keyOf = (block: TaskBlock): string => `${block.cell.id} ${block.stage}`,
): TaskBlock[] {
  return [...Map.groupBy(blocks, keyOf).values()].flatMap((alike) => {
    const merged: TaskBlock[] = [];
    for (const block of alike.sort((a, b) => a.firstSeed - b.firstSeed)) {
      const last = merged.at(-1);
      if (!last || block.firstSeed > last.firstSeed + last.seeds) merged.push({ ...block });
      else last.seeds = Math.max(last.seeds, block.firstSeed + block.seeds - last.firstSeed);
    }
    return merged;
  });
}

export function countTasks(blocks: TaskBlock[]): number {
  return blocks.reduce((sum, block) => sum + block.seeds, 0);
}
