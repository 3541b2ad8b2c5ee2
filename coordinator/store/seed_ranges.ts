import type { TaskBlock } from "../../experiments/records.ts";
import type { Task } from "./task.ts";

/** The seeds from `first` up to, and not including, `end`. */
export type SeedRange = [first: number, end: number];

/** Each cell's seeds as ascending ranges that do not overlap, however its blocks do. */
export function seedRanges(blocks: readonly TaskBlock[]): Map<string, SeedRange[]> {
  const cells = new Map<string, SeedRange[]>();
  for (const { cell, firstSeed, seeds } of blocks.toSorted((a, b) => a.firstSeed - b.firstSeed)) {
    const ranges = cells.get(cell.id) ?? [];
    cells.set(cell.id, ranges);
    const last = ranges.at(-1);
    if (last && firstSeed <= last[1]) last[1] = Math.max(last[1], firstSeed + seeds);
    else ranges.push([firstSeed, firstSeed + seeds]);
  }
  return cells;
}

export function coversSeed(ranges: readonly SeedRange[] | undefined, seed: number): boolean {
  return ranges?.some(([first, end]) => seed >= first && seed < end) ?? false;
}

export function withinBlocks<Item extends Task>(
  tasks: readonly Item[],
  blocks: readonly TaskBlock[],
): Item[] {
  const cells = seedRanges(blocks);
  return tasks.filter(({ cellId, seed }) => coversSeed(cells.get(cellId), seed));
}
