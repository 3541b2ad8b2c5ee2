import type { Campaign, Run } from "../../experiments/records.ts";
import { StoreError } from "../store/journal.ts";
import type { StoreWriter } from "../store/writer.ts";
import { resume, type ResumeOptions } from "./resume.ts";
import { describeStale, freshRuns, staleRuns } from "./stale.ts";
import { TaskQueue } from "./task_queue.ts";

// A schedule's cost grows with the campaign. Resting in proportion keeps its share of the time constant.
const REST_FACTOR = 10;

/** Keeps the queue and the store up to date with what the campaign wants run. */
export class Scheduler {
  readonly queue: TaskQueue;
  laterTasks = 0;
  /** Scheduled tasks whose result is an error. */
  failed = 0;
  #complete = false;
  #stale = true;
  #updating = false;
  #restUntil = 0;

  private constructor(
    private campaign: Campaign,
    private store: StoreWriter,
    private options: ResumeOptions,
  ) {
    this.queue = new TaskQueue(store.table);
  }

  static async start(
    campaign: Campaign,
    store: StoreWriter,
    options: ResumeOptions = {},
  ): Promise<Scheduler> {
    await resume(campaign, store, options);
    const scheduler = new Scheduler(campaign, store, options);
    await scheduler.#reschedule();
    const stale = staleRuns(store, store.blocks());
    if (stale.length > 0) options.log?.(describeStale(stale, false));
    return scheduler;
  }

  get finished(): boolean {
    return this.queue.missing === 0 && !this.#stale && !this.#updating;
  }

  /** Counts a run that has just been stored. */
  count(run: Run): void {
    if (run.stop === "error" && this.queue.isScheduled(run)) this.failed++;
    const finishedBlock = this.queue.complete(run);
    // While a schedule is being saved, a run may finish one of its blocks, which the queue has yet to see.
    if (this.#updating || (finishedBlock && !this.#complete)) this.#stale = true;
  }

  /** Asks the campaign for more, if a block has finished since it was last asked. */
  async update(): Promise<void> {
    if (!this.#stale || this.#updating) return;
    if (this.queue.missing > 0 && performance.now() < this.#restUntil) return;
    try {
      await this.#reschedule();
    } catch (error) {
      this.#stale = true;
      if (!(error instanceof StoreError)) throw error;
    }
  }

  async #reschedule(): Promise<void> {
    [this.#stale, this.#updating] = [false, true];
    const start = performance.now();
    try {
      const { rerunStale, log } = this.options;
      // Tuning anew may call for other cells, so stale runs are set aside as their tasks come up.
      const schedule = this.campaign.schedule(rerunStale ? freshRuns(this.store) : this.store.runs);
      await this.store.saveSchedule(this.campaign.name, schedule);
      const stale = rerunStale ? staleRuns(this.store, schedule.blocks) : [];
      await this.store.supersede(stale);
      if (stale.length > 0) log?.(describeStale(stale, true));
      this.queue.setBlocks(schedule.blocks);
      this.failed = this.store.failures().filter((run) => this.queue.isScheduled(run)).length;
      [this.#complete, this.laterTasks] = [schedule.complete, schedule.laterTasks];
    } finally {
      this.#updating = false;
      this.#restUntil = start + REST_FACTOR * (performance.now() - start);
    }
  }
}
