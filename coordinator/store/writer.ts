import { isDeepStrictEqual } from "node:util";
import type { Cell, ModelInfo, ModelSource, Run, Schedule } from "../../experiments/records.ts";
import type { Upload } from "../protocol/mod.ts";
import { type Task, taskKey } from "./task.ts";
import { runEntry } from "./entries.ts";
import { type Location, type LocationOptions, openLocation } from "./location.ts";
import {
  hasPath,
  pathKey,
  problemKey,
  SCHEDULE_KEY,
  type StoredSchedule,
  StoreReader,
  supersededPathKey,
} from "./reader.ts";

/** Enough to share commits, and few enough for their paths to fit in memory. */
const SUPERSEDED_AT_ONCE = 200;

/** The one process that may change a campaign's store. A write resolves once it is durable. */
export class StoreWriter extends StoreReader implements AsyncDisposable {
  #writing = new Map<string, Promise<void>>();

  private constructor(private location: Location) {
    super(location);
  }

  /** Creates the folder and the store if need be. Throws InputError if another process is writing there. */
  static async open(dir: string, options: LocationOptions = {}): Promise<StoreWriter> {
    const location = await openLocation(dir, options);
    try {
      const store = new StoreWriter(location);
      store.refresh();
      await location.commits?.open();
      return store;
    } catch (error) {
      await location.close();
      throw error;
    }
  }

  /** Why results cannot be stored at present. */
  get error(): string | null {
    return this.journal.error;
  }

  /** Set once the store is too damaged ever to take a result. */
  get broken(): Error | undefined {
    return this.journal.broken;
  }

  async saveModel(info: ModelInfo, source?: ModelSource): Promise<void> {
    const key = problemKey(info.hash);
    if (source && !this.blobs.read(key)) await this.blobs.writeJson(key, source);
    if (!isDeepStrictEqual(this.modelsByHash.get(info.hash), info)) {
      await this.journal.write([["model", info]]);
    }
  }

  async saveCells(cells: readonly Cell[]): Promise<void> {
    const fresh = new Map(cells.filter(({ id }) => !this.cell(id)).map((cell) => [cell.id, cell]));
    await Promise.all(fresh.values().map((cell) => this.journal.write([["cell", cell]])));
  }

  async saveSchedule(name: string, { blocks, complete, laterTasks }: Schedule): Promise<void> {
    const schedule: StoredSchedule = {
      name,
      blocks: blocks.map(({ cell, stage, firstSeed, seeds }) => [cell.id, stage, firstSeed, seeds]),
      complete,
      laterTasks,
    };
    if (JSON.stringify(schedule) === JSON.stringify(this.schedule)) return;
    await this.saveCells(blocks.map(({ cell }) => cell));
    await this.blobs.writeJson(SCHEDULE_KEY, schedule);
    this.adopt(schedule);
  }

  /** Stores a run with its encoded or uploaded path. False if the task has a run already, which stands. */
  async addRun(run: Run, path?: Uint8Array | Upload): Promise<boolean> {
    const key = taskKey(run);
    // A second report is acknowledged only when the first is durable, and fails if that fails.
    const earlier = this.#writing.get(key);
    if (earlier) await earlier;
    if (earlier || this.table.has(run)) return false;
    const write = this.#writeRun(run, path).finally(() => this.#writing.delete(key));
    this.#writing.set(key, write);
    await write;
    return true;
  }

  /** Clears the tasks' errors, so that they can have a run again. */
  async clearFailures(tasks: readonly Task[]): Promise<void> {
    await Promise.all(tasks.map(({ cellId, seed }) => this.journal.write([["retry", { cellId, seed }]])));
  }

  /** Sets the tasks' present runs aside with their paths, so that they can have a run again. */
  async supersede(runs: readonly Run[]): Promise<void> {
    for (let at = 0; at < runs.length; at += SUPERSEDED_AT_ONCE) {
      await Promise.all(
        runs.slice(at, at + SUPERSEDED_AT_ONCE).map((run) =>
          this.addSuperseded(run, hasPath(run) ? this.blobs.read(pathKey(run)) : undefined)
        ),
      );
    }
  }

  async addSuperseded(run: Run, path?: Uint8Array): Promise<void> {
    const mutations = path ? [await this.blobs.stage(supersededPathKey(run), path)] : [];
    await this.journal.write([runEntry(run, "superseded")], mutations);
  }

  async addPathPiece(task: Task, upload: string, index: number, bytes: Uint8Array): Promise<void> {
    if (!this.table.has(task)) await this.blobs.writePiece(pathKey(task), upload, index, bytes);
  }

  readUpload(task: Task, upload: Upload): Uint8Array | undefined {
    return this.blobs.readUpload(pathKey(task), upload);
  }

  /** Frees the pieces sent by workers that died or came second. Call when no task is left. */
  removeAbandonedUploads(): Promise<void> {
    return this.blobs.removeUnused(["paths"]);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.journal.settled();
    await this.location.close();
  }

  async #writeRun(run: Run, path?: Uint8Array | Upload): Promise<void> {
    await this.journal.write([runEntry(run)], path ? [await this.blobs.stage(pathKey(run), path)] : []);
  }
}
