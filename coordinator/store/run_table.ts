import type { Run } from "../../experiments/records.ts";
import { STOP_REASONS } from "../../planner/result.ts";
import { type Task, taskKey } from "../task.ts";

const SLAB_NUMBERS = 1 << 17;
const FIXED_NUMBERS = 11;

type Origin = Pick<Run, "worker" | "cpu" | "revision">;

interface CellRuns {
  /** Where each seed's numbers start. */
  rows: Map<number, number>;
  seconds: number;
  version: number;
}

const orNull = (value: number): number | null => Number.isNaN(value) ? null : value;

/** Every stored run, packed into Float64 slabs: a third of the memory of objects, and no work for the GC. */
export class RunTable {
  #cells = new Map<string, CellRuns>();
  #slabs: Float64Array[] = [];
  #used = SLAB_NUMBERS;
  #origins: Origin[] = [];
  #originNumbers = new Map<string, number>();
  #failures = new Map<string, Run>();
  #count = 0;
  #seconds = 0;

  has({ cellId, seed }: Task): boolean {
    return this.#cells.get(cellId)?.rows.has(seed) ?? false;
  }

  hasFailed(task: Task): boolean {
    return this.#failures.has(taskKey(task));
  }

  /** False, and no change, if the task has a run already. */
  add(run: Run): boolean {
    if (this.has(run)) return false;
    let cell = this.#cells.get(run.cellId);
    if (!cell) this.#cells.set(run.cellId, cell = { rows: new Map(), seconds: 0, version: 0 });
    cell.rows.set(run.seed, this.#pack(run));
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
    cell.rows.delete(task.seed);
    cell.version++;
    this.#count--;
  }

  runs(cellId: string): Run[] {
    const rows = this.#cells.get(cellId)?.rows ?? new Map<number, number>();
    return Array.from(rows, ([seed, row]) => {
      const run = this.#unpack(cellId, seed, row);
      return run.stop === "error" ? this.#failures.get(taskKey(run))! : run;
    });
  }

  /** How many runs the cell has with seeds in [first, end). */
  count(cellId: string, first: number, end: number): number {
    const rows = this.#cells.get(cellId)?.rows;
    if (!rows) return 0;
    let count = 0;
    if (end - first < rows.size) { for (let seed = first; seed < end; seed++) count += +rows.has(seed); }
    else for (const seed of rows.keys()) count += +(seed >= first && seed < end);
    return count;
  }

  /** Of the cell's runs or, while it has none, of all runs. */
  meanSeconds(cellId?: string): number | undefined {
    const cell = cellId === undefined ? undefined : this.#cells.get(cellId);
    if (cell?.rows.size) return cell.seconds / cell.rows.size;
    return this.#count > 0 ? this.#seconds / this.#count : undefined;
  }

  version(cellId: string): number {
    return this.#cells.get(cellId)?.version ?? 0;
  }

  failures(): Run[] {
    return [...this.#failures.values()];
  }

  #pack(run: Run): number {
    const size = FIXED_NUMBERS + 2 * run.lengthOverTime.length;
    if (this.#used + size > SLAB_NUMBERS) {
      this.#slabs.push(new Float64Array(SLAB_NUMBERS));
      this.#used = 0;
    }
    const slab = this.#slabs[this.#slabs.length - 1];
    const row = (this.#slabs.length - 1) * SLAB_NUMBERS + this.#used;
    let at = this.#used;
    slab[at++] = this.#originNumber(run);
    slab[at++] = +run.solved;
    slab[at++] = STOP_REASONS.indexOf(run.stop);
    slab[at++] = run.firstPathSeconds ?? NaN;
    slab[at++] = run.seconds;
    slab[at++] = run.iterations;
    slab[at++] = run.steered;
    slab[at++] = run.nodes;
    slab[at++] = run.rawLength ?? NaN;
    slab[at++] = run.length ?? NaN;
    slab[at++] = run.lengthOverTime.length;
    for (const point of run.lengthOverTime) {
      slab[at++] = point[0];
      slab[at++] = point[1];
    }
    this.#used = at;
    return row;
  }

  #unpack(cellId: string, seed: number, row: number): Run {
    const slab = this.#slabs[Math.floor(row / SLAB_NUMBERS)];
    let at = row % SLAB_NUMBERS;
    const { worker, cpu, revision } = this.#origins[slab[at++]];
    const run: Run = {
      cellId,
      seed,
      worker,
      cpu,
      revision,
      solved: slab[at++] === 1,
      stop: STOP_REASONS[slab[at++]],
      firstPathSeconds: orNull(slab[at++]),
      seconds: slab[at++],
      iterations: slab[at++],
      steered: slab[at++],
      nodes: slab[at++],
      rawLength: orNull(slab[at++]),
      length: orNull(slab[at++]),
      lengthOverTime: [],
    };
    for (let points = slab[at++]; points > 0; points--) run.lengthOverTime.push([slab[at++], slab[at++]]);
    return run;
  }

  #originNumber({ worker, cpu, revision }: Origin): number {
    const key = `${worker}\0${cpu}\0${revision}`;
    let number = this.#originNumbers.get(key);
    if (number === undefined) {
      number = this.#origins.push({ worker, cpu, revision }) - 1;
      this.#originNumbers.set(key, number);
    }
    return number;
  }
}
