import type { TaskBlock } from "../../experiments/records.ts";
import { Random } from "../../planner/sampling/random.ts";
import { coversSeed, type SeedRange, seedRanges } from "../store/seed_ranges.ts";
import type { RunTable } from "../store/run_table.ts";
import type { Task } from "../store/task.ts";

interface CellQueue {
  id: string;
  ranges: SeedRange[];
  /** The lowest seed that has not been taken, or Infinity. */
  next: number;
  tasks: number;
  missing: number;
  blocks: { range: SeedRange; missing: number }[];
  /** The blocks' ranges, to tell whether a new schedule changes this cell. */
  signature: string;
}

/**
 * The scheduled tasks that have no result, in the order they go out: seed by seed, shuffled within a seed.
 * It keeps a cursor a cell, never a list of tasks, so its size does not depend on the number of seeds.
 */
export class TaskQueue {
  total = 0;
  /** Scheduled tasks with no result, whether or not they have been taken. */
  missing = 0;
  #cells = new Map<string, CellQueue>();
  #cellsBySeed = new Map<number, CellQueue[]>();
  #lowestSeed = Infinity;
  #returned: Task[] = [];
  #random = new Random(1);

  constructor(private table: RunTable) {}

  setBlocks(blocks: readonly TaskBlock[]): void {
    const blocksByCell = Map.groupBy(blocks, ({ cell }) => cell.id);
    const earlier = this.#cells;
    this.#cells = new Map();
    this.#cellsBySeed.clear();
    [this.total, this.missing, this.#lowestSeed] = [0, 0, Infinity];
    for (const [id, ranges] of seedRanges(blocks)) {
      const own = blocksByCell.get(id)!.map((
        { firstSeed, seeds },
      ): SeedRange => [firstSeed, firstSeed + seeds]);
      const kept = earlier.get(id);
      const cell = kept?.signature === own.join() ? kept : this.#startCell(id, ranges, own);
      this.#cells.set(id, cell);
      this.total += cell.tasks;
      this.missing += cell.missing;
      this.#enqueue(cell);
    }
  }

  isScheduled({ cellId, seed }: Task): boolean {
    return coversSeed(this.#cells.get(cellId)?.ranges, seed);
  }

  isOpen(task: Task): boolean {
    return this.isScheduled(task) && !this.table.has(task);
  }

  /** The next open task. A new schedule may bring back one that was taken before. */
  take(): Task | undefined {
    for (;;) {
      const task = this.#returned.pop() ?? this.#advance();
      if (!task || this.isOpen(task)) return task;
    }
  }

  /** Puts a task at the front. */
  giveBack(task: Task): void {
    this.#returned.push(task);
  }

  /** Counts a new result. True if it finished a block. */
  complete({ cellId, seed }: Task): boolean {
    const cell = this.#cells.get(cellId);
    if (!cell || !coversSeed(cell.ranges, seed)) return false;
    cell.missing--;
    this.missing--;
    let finished = false;
    for (const block of cell.blocks) {
      if (coversSeed([block.range], seed) && --block.missing === 0) finished = true;
    }
    return finished;
  }

  /** Each cell's number of tasks with no result. */
  *missingByCell(): Generator<[cellId: string, missing: number]> {
    for (const { id, missing } of this.#cells.values()) if (missing > 0) yield [id, missing];
  }

  #startCell(id: string, ranges: SeedRange[], blocks: SeedRange[]): CellQueue {
    const missingIn = ([first, end]: SeedRange): number => end - first - this.table.count(id, first, end);
    const cell: CellQueue = {
      id,
      ranges,
      next: Infinity,
      tasks: ranges.reduce((sum, [first, end]) => sum + end - first, 0),
      missing: ranges.reduce((sum, range) => sum + missingIn(range), 0),
      blocks: blocks.map((range) => ({ range, missing: missingIn(range) })),
      signature: blocks.join(),
    };
    if (cell.missing > 0) cell.next = this.#firstOpenSeed(cell, 0);
    return cell;
  }

  #firstOpenSeed({ id: cellId, ranges }: CellQueue, from: number): number {
    for (const [first, end] of ranges) {
      for (let seed = Math.max(first, from); seed < end; seed++) {
        if (!this.table.has({ cellId, seed })) return seed;
      }
    }
    return Infinity;
  }

  #enqueue(cell: CellQueue): void {
    if (cell.next === Infinity) return;
    const peers = this.#cellsBySeed.get(cell.next);
    if (peers) peers.push(cell);
    else this.#cellsBySeed.set(cell.next, [cell]);
    this.#lowestSeed = Math.min(this.#lowestSeed, cell.next);
  }

  #advance(): Task | undefined {
    const seed = this.#lowestSeed;
    const peers = this.#cellsBySeed.get(seed);
    if (!peers) return undefined;
    const pick = this.#random.below(peers.length);
    const cell = peers[pick];
    peers[pick] = peers[peers.length - 1];
    peers.pop();
    if (peers.length === 0) {
      this.#cellsBySeed.delete(seed);
      this.#lowestSeed = this.#cellsBySeed.keys().reduce((a, b) => Math.min(a, b), Infinity);
    }
    cell.next = this.#firstOpenSeed(cell, seed + 1);
    this.#enqueue(cell);
    return { cellId: cell.id, seed };
  }
}
