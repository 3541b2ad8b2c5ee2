import type { Run } from "../../experiments/records.ts";
import { RunRows } from "./run_rows.ts";
import { SeedIndex } from "./seed_index.ts";
import { type Task, taskKey } from "./task.ts";

interface CellRuns {
  index: SeedIndex;
  /** The runs that were set aside, by their revision. */
  superseded?: Map<string, SeedIndex>;
  seconds: number;
  version: number;
}

/** Every stored run, by cell and seed. A task has one run at most, and one superseded run a revision. */
export class RunTable {
  /** Of every run that it has held. */
  readonly revisions: Set<string> = new Set();
  #cells = new Map<string, CellRuns>();
  #rows = new RunRows();
  #failures = new Map<string, Run>();
  #count = 0;
  #seconds = 0;

  has({ cellId, seed }: Task): boolean {
    return this.#cells.get(cellId)?.index.has(seed) ?? false;
  }

  get({ cellId, seed }: Task): Run | undefined {
    const index = this.#cells.get(cellId)?.index;
    return index?.has(seed) ? this.#rows.unpack(cellId, index.rows()[index.rank(seed)]) : undefined;
  }

  hasFailed(task: Task): boolean {
    return this.#failures.has(taskKey(task));
  }

  hasSuperseded({ cellId, seed, revision }: Run): boolean {
    return this.#cells.get(cellId)?.superseded?.get(revision)?.has(seed) ?? false;
  }

  /** False, and no change, if the task has a run already. */
  add(run: Run): boolean {
    if (this.has(run)) return false;
    const cell = this.#cell(run.cellId);
    cell.index.insert(run.seed, this.#rows.pack(run));
    cell.seconds += run.seconds;
    cell.version++;
    this.revisions.add(run.revision);
    this.#count++;
    this.#seconds += run.seconds;
    if (run.stop === "error") this.#failures.set(taskKey(run), run);
    return true;
  }

  removeFailure(task: Task): void {
    const failure = this.#failures.get(taskKey(task));
    if (failure) this.#remove(failure);
  }

  /** Keeps the run apart. If it is its task's present run, the task is open again. */
  supersede(run: Run): void {
    if (this.get(run)?.revision === run.revision) this.#remove(run);
    if (this.hasSuperseded(run)) return;
    const cell = this.#cell(run.cellId), revisions = cell.superseded ??= new Map();
    if (!revisions.has(run.revision)) revisions.set(run.revision, new SeedIndex(this.#rows.seedOf));
    revisions.get(run.revision).insert(run.seed, this.#rows.pack(run));
    cell.version++;
  }

  /** In order of seed. */
  runs(cellId: string): Run[] {
    return this.#unpack(cellId, this.#cells.get(cellId)?.index);
  }

  superseded(cellId: string): Run[] {
    return [...this.#cells.get(cellId)?.superseded?.values() ?? []].flatMap((index) =>
      this.#unpack(cellId, index)
    );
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

  #cell(cellId: string): CellRuns {
    let cell = this.#cells.get(cellId);
    if (!cell) {
      this.#cells.set(cellId, cell = { index: new SeedIndex(this.#rows.seedOf), seconds: 0, version: 0 });
    }
    return cell;
  }

  #remove(run: Run): void {
    const cell = this.#cell(run.cellId);
    this.#failures.delete(taskKey(run));
    cell.index.remove(run.seed);
    cell.seconds = Math.max(0, cell.seconds - run.seconds);
    cell.version++;
    this.#count--;
    this.#seconds = Math.max(0, this.#seconds - run.seconds);
  }

  #unpack(cellId: string, index?: SeedIndex): Run[] {
    return Array.from(index?.rows() ?? [], (row) => this.#rows.unpack(cellId, row));
  }
}
