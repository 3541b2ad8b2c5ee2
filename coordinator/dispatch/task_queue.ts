import type { TaskBlock } from "../../experiments/records.ts";
import { Random } from "../../planner/sampling/random.ts";
import { coversSeed, type SeedRange, seedRanges } from "../store/seed_ranges.ts";
import type { RunTable } from "../store/run_table.ts";
import type { Task } from "../store/task.ts";
import { SeedOrder } from "./seed_order.ts";

/** Outside planners' tasks wait apart, since not every worker may take them. */
interface Lane {
  order: SeedOrder<CellQueue>;
  returned: Task[];
  missing: number;
}

const emptyLane = (): Lane => ({ order: new SeedOrder(), returned: [], missing: 0 });

interface CellQueue {
  id: string;
  lane: Lane;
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
  #cells = new Map<string, CellQueue>();
  #builtIn = emptyLane();
  #outside = emptyLane();
  #random = new Random(1);

  constructor(private table: RunTable) {}

  /** Scheduled tasks with no result, whether or not they have been taken. */
  get missing(): number {
    return this.#builtIn.missing + this.#outside.missing;
  }

  get missingOutside(): number {
    return this.#outside.missing;
  }

  setBlocks(blocks: readonly TaskBlock[]): void {
    const blocksByCell = Map.groupBy(blocks, ({ cell }) => cell.id);
    const earlier = this.#cells;
    this.#cells = new Map();
    this.total = 0;
    for (const lane of [this.#builtIn, this.#outside]) [lane.order, lane.missing] = [new SeedOrder(), 0];
    for (const [id, ranges] of seedRanges(blocks)) {
      const own = blocksByCell.get(id)!.map((
        { firstSeed, seeds },
      ): SeedRange => [firstSeed, firstSeed + seeds]);
      const kept = earlier.get(id);
      const lane = blocksByCell.get(id)![0].cell.outside ? this.#outside : this.#builtIn;
      const cell = kept?.signature === own.join() ? kept : this.#startCell(id, lane, ranges, own);
      this.#cells.set(id, cell);
      this.total += cell.tasks;
      lane.missing += cell.missing;
      lane.order.add(cell, cell.next);
    }
  }

  isScheduled({ cellId, seed }: Task): boolean {
    return coversSeed(this.#cells.get(cellId)?.ranges, seed);
  }

  isOpen(task: Task): boolean {
    return this.isScheduled(task) && !this.table.has(task);
  }

  isOutside({ cellId }: Task): boolean {
    return this.#cells.get(cellId)?.lane === this.#outside;
  }

  /** The next open task. A new schedule may bring back one that was taken before. */
  take(outsideToo = true): Task | undefined {
    for (;;) {
      const task = (outsideToo ? this.#outside.returned.pop() : undefined) ?? this.#builtIn.returned.pop() ??
        this.#advance(outsideToo ? this.#nextLane() : this.#builtIn);
      if (!task || this.isOpen(task)) return task;
    }
  }

  /** Puts a task at the front. */
  giveBack(task: Task): void {
    this.#cells.get(task.cellId)?.lane.returned.push(task);
  }

  /** Counts a new result. True if it finished a block. */
  complete({ cellId, seed }: Task): boolean {
    const cell = this.#cells.get(cellId);
    if (!cell || !coversSeed(cell.ranges, seed)) return false;
    cell.missing--;
    cell.lane.missing--;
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

  #startCell(id: string, lane: Lane, ranges: SeedRange[], blocks: SeedRange[]): CellQueue {
    const missingIn = ([first, end]: SeedRange): number => end - first - this.table.count(id, first, end);
    const cell: CellQueue = {
      id,
      lane,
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

  /** Each cell at the lowest seed is as likely as any other to come next. */
  #nextLane(): Lane {
    const seed = Math.min(this.#builtIn.order.lowestSeed, this.#outside.order.lowestSeed);
    const outside = this.#outside.order.countAt(seed);
    const isOutside = outside > 0 &&
      this.#random.below(outside + this.#builtIn.order.countAt(seed)) < outside;
    return isOutside ? this.#outside : this.#builtIn;
  }

  #advance({ order }: Lane): Task | undefined {
    const cell = order.take(this.#random);
    if (!cell) return undefined;
    const seed = cell.next;
    order.add(cell, cell.next = this.#firstOpenSeed(cell, seed + 1));
    return { cellId: cell.id, seed };
  }
}
