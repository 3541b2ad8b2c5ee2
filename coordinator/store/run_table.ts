import type { Run } from "../../experiments/records.ts";
import { STOP_REASONS } from "../../planner/model/result.ts";
import { type Task, taskKey } from "./task.ts";
import { SeedIndex } from "./seed_index.ts";

// The system maps a block this large by itself, page by page as it fills, so slabs leave no holes in the heap.
const SLAB_NUMBERS = 1 << 22;
const FIXED_NUMBERS = 9;
// After its seed, a row has one number for its origin, its count of points, its stop reason and two flags.
const SOLVED = 1, FIRST_POINT_ONLY = 2, STOP_UNIT = 4, POINTS_UNIT = 2 ** 6, ORIGIN_UNIT = 2 ** 24;

type Origin = Pick<Run, "worker" | "cpu" | "revision">;

interface CellRuns {
  index: SeedIndex;
  seconds: number;
  version: number;
}

const orNull = (value: number): number | null => Number.isNaN(value) ? null : value;

/** Every stored run, packed into Float64 slabs: far smaller than objects, and no work for the GC. */
export class RunTable {
  #cells = new Map<string, CellRuns>();
  #slabs: Float64Array[] = [];
  #used = SLAB_NUMBERS;
  #origins: Origin[] = [];
  #originsByWorker = new Map<string, number[]>();
  #failures = new Map<string, Run>();
  #count = 0;
  #seconds = 0;
  #seedOf = (row: number): number => this.#slabs[Math.floor(row / SLAB_NUMBERS)][row % SLAB_NUMBERS];

  has({ cellId, seed }: Task): boolean {
    return this.#cells.get(cellId)?.index.has(seed) ?? false;
  }

  hasFailed(task: Task): boolean {
    return this.#failures.has(taskKey(task));
  }

  /** False, and no change, if the task has a run already. */
  add(run: Run): boolean {
    if (this.has(run)) return false;
    let cell = this.#cells.get(run.cellId);
    if (!cell) {
      this.#cells.set(run.cellId, cell = { index: new SeedIndex(this.#seedOf), seconds: 0, version: 0 });
    }
    cell.index.insert(run.seed, this.#pack(run));
    cell.seconds += run.seconds;
    cell.version++;
    this.#count++;
    this.#seconds += run.seconds;
    if (run.stop === "error") this.#failures.set(taskKey(run), run);
    return true;
  }

  removeFailure(task: Task): void {
    if (!this.#failures.delete(taskKey(task))) return;
    const cell = this.#cells.get(task.cellId)!;
    cell.index.remove(task.seed);
    cell.version++;
    this.#count--;
  }

  /** In order of seed. */
  runs(cellId: string): Run[] {
    return Array.from(this.#cells.get(cellId)?.index.rows() ?? [], (row) => {
      const run = this.#unpack(cellId, row);
      return run.stop === "error" ? this.#failures.get(taskKey(run))! : run;
    });
  }

  /** How many runs the cell has with seeds in [first, end). */
  count(cellId: string, first: number, end: number): number {
    const index = this.#cells.get(cellId)?.index;
    return index ? index.rank(end) - index.rank(first) : 0;
  }

  /** Of the cell's runs or, while it has none, of all runs. */
  meanSeconds(cellId?: string): number | undefined {
    const cell = cellId === undefined ? undefined : this.#cells.get(cellId);
    if (cell?.index.size) return cell.seconds / cell.index.size;
    return this.#count > 0 ? this.#seconds / this.#count : undefined;
  }

  version(cellId: string): number {
    return this.#cells.get(cellId)?.version ?? 0;
  }

  failures(): Run[] {
    return [...this.#failures.values()];
  }

  #pack(run: Run): number {
    // Most runs stop at their first path, whose one point repeats two other fields.
    const [first, second] = run.lengthOverTime;
    const firstOnly = first && !second && first[0] === run.firstPathSeconds && first[1] === run.rawLength;
    const points = firstOnly ? [] : run.lengthOverTime;
    const size = FIXED_NUMBERS + 2 * points.length;
    if (this.#used + size > SLAB_NUMBERS) {
      this.#slabs.push(new Float64Array(SLAB_NUMBERS));
      this.#used = 0;
    }
    const slab = this.#slabs[this.#slabs.length - 1];
    const row = (this.#slabs.length - 1) * SLAB_NUMBERS + this.#used;
    let at = this.#used;
    slab[at++] = run.seed;
    slab[at++] = ORIGIN_UNIT * this.#originNumber(run) + POINTS_UNIT * points.length +
      STOP_UNIT * STOP_REASONS.indexOf(run.stop) + (firstOnly ? FIRST_POINT_ONLY : 0) +
      (run.solved ? SOLVED : 0);
    slab[at++] = run.firstPathSeconds ?? NaN;
    slab[at++] = run.seconds;
    slab[at++] = run.iterations;
    slab[at++] = run.steered;
    slab[at++] = run.nodes;
    slab[at++] = run.rawLength ?? NaN;
    slab[at++] = run.length ?? NaN;
    for (const point of points) {
      slab[at++] = point[0];
      slab[at++] = point[1];
    }
    this.#used = at;
    return row;
  }

  #unpack(cellId: string, row: number): Run {
    const slab = this.#slabs[Math.floor(row / SLAB_NUMBERS)];
    let at = row % SLAB_NUMBERS;
    const seed = slab[at++];
    const head = slab[at++];
    const { worker, cpu, revision } = this.#origins[Math.floor(head / ORIGIN_UNIT)];
    const run: Run = {
      cellId,
      seed,
      worker,
      cpu,
      revision,
      solved: (head & SOLVED) !== 0,
      stop: STOP_REASONS[Math.floor(head % POINTS_UNIT / STOP_UNIT)],
      firstPathSeconds: orNull(slab[at++]),
      seconds: slab[at++],
      iterations: slab[at++],
      steered: slab[at++],
      nodes: slab[at++],
      rawLength: orNull(slab[at++]),
      length: orNull(slab[at++]),
      lengthOverTime: [],
    };
    if (head & FIRST_POINT_ONLY) run.lengthOverTime = [[run.firstPathSeconds!, run.rawLength!]];
    for (let points = Math.floor(head % ORIGIN_UNIT / POINTS_UNIT); points > 0; points--) {
      run.lengthOverTime.push([slab[at++], slab[at++]]);
    }
    return run;
  }

  #originNumber({ worker, cpu, revision }: Origin): number {
    const numbers = this.#originsByWorker.get(worker) ?? [];
    const known = numbers.find((i) => this.#origins[i].cpu === cpu && this.#origins[i].revision === revision);
    if (known !== undefined) return known;
    this.#originsByWorker.set(worker, [...numbers, this.#origins.length]);
    return this.#origins.push({ worker, cpu, revision }) - 1;
  }
}
