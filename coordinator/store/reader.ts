import { instanceOf } from "../../experiments/campaigns/recipe.ts";
import {
  type Cell,
  isOlder,
  type ModelInfo,
  type ModelSource,
  type Run,
  type Stage,
  type TaskBlock,
} from "../../experiments/records.ts";
import type { Path, Problem } from "../../planner/model/problem.ts";
import { earliestTimes } from "../../planner/model/schedule.ts";
import { decodeMotion, type Motion } from "../protocol/path_codec.ts";
import { seedRanges, withinBlocks } from "./seed_ranges.ts";
import type { Task } from "./task.ts";
import type { CampaignProgress, CampaignView } from "./view.ts";
import { Blobs } from "./blobs.ts";
import { type Entry, readRun } from "./entries.ts";
import { type Database, Journal } from "./journal.ts";
import { RunTable } from "./run_table.ts";

export interface StoredSchedule {
  name: string;
  blocks: [cellId: string, stage: Stage, firstSeed: number, seeds: number][];
  complete: boolean;
  laterTasks: number;
}

export const SCHEDULE_KEY = ["schedule"];

// The seed comes first because tasks finish seed by seed: neighbouring writes then share disk pages.
export const pathKey = ({ cellId, seed }: Task): Deno.KvKey => ["paths", seed, cellId];
export const supersededPathKey = (
  { cellId, seed, revision }: Run,
): Deno.KvKey => ["superseded", revision, seed, cellId];
export const problemKey = (modelHash: string): Deno.KvKey => ["problems", modelHash];

/** A task's key may still hold the path of a run that was superseded. */
export const hasPath = (run: Run): boolean => run.solved || run.fault !== undefined;

/** A stored campaign. Its figures are in memory; problems and paths are read when asked for. */
export class StoreReader implements CampaignView {
  readonly table: RunTable = new RunTable();
  /** Called as each new run becomes durable. */
  onRun?: (run: Run) => void;
  /** A running coordinator's own account, which takes the place of the one worked out from the store. */
  liveProgress?: () => CampaignProgress | undefined;
  protected readonly journal: Journal;
  protected readonly blobs: Blobs;
  protected readonly modelsByHash: Map<string, ModelInfo> = new Map();
  protected schedule: StoredSchedule = { name: "", blocks: [], complete: true, laterTasks: 0 };
  #cells = new Map<string, Cell>();
  #blocks: TaskBlock[] = [];
  #scheduleVersion?: number;
  #version = 0;
  #progress?: { version: number; value: CampaignProgress };

  constructor(database: Database) {
    this.journal = new Journal(database, (entry) => this.#apply(entry));
    this.blobs = new Blobs(this.journal);
  }

  /** Reads what has been stored since the last call. Throws DamageError, as any read may. */
  refresh(): void {
    this.blobs.catchUp(() => {
      const version = this.blobs.version(SCHEDULE_KEY);
      if (version !== undefined && version === this.#scheduleVersion) return;
      const schedule = this.blobs.readJson<StoredSchedule>(SCHEDULE_KEY);
      if (schedule) this.adopt(schedule);
      this.#scheduleVersion = version;
    });
  }

  get name(): string {
    return this.schedule.name;
  }

  runs = (cellId: string): Run[] => this.table.runs(cellId);

  superseded = (cellId: string): Run[] => this.table.superseded(cellId);

  models(): ModelInfo[] {
    return [...this.modelsByHash.values()];
  }

  model(hash: string): ModelInfo | undefined {
    return this.modelsByHash.get(hash);
  }

  cells(): Cell[] {
    return [...this.#cells.values()];
  }

  cell(id: string): Cell | undefined {
    return this.#cells.get(id);
  }

  blocks(): readonly TaskBlock[] {
    return this.#blocks;
  }

  failures(): Run[] {
    return this.table.failures();
  }

  cellVersion(cellId: string): number {
    return this.table.version(cellId);
  }

  version(): number {
    return this.#version;
  }

  source(modelHash: string): Promise<ModelSource | undefined> {
    return Promise.try(() =>
      this.modelsByHash.has(modelHash) ? this.blobs.readJson(problemKey(modelHash)) : undefined
    );
  }

  async problem(modelHash: string, seed = 1): Promise<Problem | undefined> {
    const source = await this.source(modelHash);
    return source && instanceOf(source, seed);
  }

  async motion(run: Run | undefined): Promise<Motion | undefined> {
    if (!run || !hasPath(run)) return undefined;
    const bytes = await this.blobs.read(
      this.table.hasSuperseded(run) ? supersededPathKey(run) : pathKey(run),
    );
    return bytes && decodeMotion(bytes);
  }

  async path(cellId: string, seed: number): Promise<Path | undefined> {
    return (await this.motion(this.table.get({ cellId, seed })))?.path;
  }

  async times(cellId: string, seed: number): Promise<number[] | undefined> {
    const motion = await this.motion(this.table.get({ cellId, seed }));
    if (!motion || motion.times) return motion?.times;
    const problem = await this.problem(this.#cells.get(cellId)!.modelHash, seed);
    return problem && earliestTimes(problem, motion.path);
  }

  progress(): CampaignProgress {
    const live = this.liveProgress?.();
    if (live) return live;
    if (this.#progress?.version !== this.#version || this.#progress.value.storeError !== this.journal.error) {
      this.#progress = { version: this.#version, value: this.#storedProgress() };
    }
    return this.#progress.value;
  }

  protected adopt(schedule: StoredSchedule): void {
    this.schedule = schedule;
    this.#blocks = schedule.blocks.map(([cellId, stage, firstSeed, seeds]) => (
      { cell: this.#cells.get(cellId)!, stage, firstSeed, seeds }
    ));
    this.#version++;
  }

  #apply(entry: Entry): void {
    this.#version++;
    if (entry[0] === "model") this.modelsByHash.set(entry[1].hash, entry[1]);
    else if (entry[0] === "cell") this.#cells.set(entry[1].id, entry[1]);
    else if (entry[0] === "retry") this.table.removeFailure(entry[1]);
    else if (entry[0] === "superseded") this.table.supersede(readRun(entry[1]));
    else {
      const run = readRun(entry[1]), earlier = this.table.get(run);
      // A repaired journal may lack the line that set the earlier run aside.
      if (earlier && isOlder(earlier.revision, run.revision)) this.table.supersede(earlier);
      if (this.table.add(run)) this.onRun?.(run);
    }
  }

  #storedProgress(): CampaignProgress {
    let [total, done] = [0, 0];
    for (const [cellId, ranges] of seedRanges(this.#blocks)) {
      for (const [first, end] of ranges) {
        total += end - first;
        done += this.table.count(cellId, first, end);
      }
    }
    return {
      state: done === total && this.schedule.complete ? "finished" : "stored",
      total,
      laterTasks: this.schedule.laterTasks,
      done,
      failed: withinBlocks(this.failures(), this.#blocks).length,
      leased: 0,
      resultsPerSecond: 0,
      etaSeconds: null,
      workers: [],
      storeError: this.journal.error,
    };
  }
}
