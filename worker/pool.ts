import type { Assignment } from "../coordinator/protocol/mod.ts";
import { bundleHash } from "../experiments/campaigns/ids.ts";
import { isRecipe, type ModelSource, type PlannerBundle } from "../experiments/records.ts";
import { PauseWatch } from "../outside/time_keeping.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import { type Model, type Outcome, PlanningThread, type ThreadOptions } from "./planning_thread.ts";

/** A scheduler that slices time may never leave a long task in peace. */
const MAX_PAUSED_RUNS = 4;
/** A run that lost less than this to a pause had ended by then, or not begun. */
const LEAST_LOSS_SECONDS = 0.25;

export interface PoolOptions extends ThreadOptions {
  threads: number;
  fetchModel(modelHash: string): Promise<ModelSource>;
  /** Absent if this worker may run no outside planner. */
  fetchPlanner?(hash: string): Promise<PlannerBundle>;
  /** Called once for each task that was not dropped, when its thread has moved on. */
  onEnd(task: Assignment, outcome: Outcome | Error): void;
  log(line: string): void;
}

/** Runs tasks in order on threads that share one copy of each model's geometry. */
export class Pool {
  queued: Assignment[] = [];
  #running = new Map<Assignment, PlanningThread>();
  #threads: PlanningThread[];
  #free: PlanningThread[];
  #models = new Map<string, Promise<Model>>();
  #planners = new Map<string, Promise<PlannerBundle>>();
  #closing?: Promise<unknown>;
  #pauses = new PauseWatch();

  constructor(private options: PoolOptions) {
    this.#threads = Array.from({ length: options.threads }, () => new PlanningThread(options));
    this.#free = [...this.#threads];
  }

  get running(): Assignment[] {
    return [...this.#running.keys()];
  }

  get idle(): number {
    return this.#free.length;
  }

  add(tasks: Assignment[]): void {
    this.queued.push(...tasks);
    this.#fill();
  }

  drop(leases: ReadonlySet<string>): void {
    this.queued = this.queued.filter(({ lease }) => !leases.has(lease));
    for (const [task, thread] of this.#running) {
      if (!leases.has(task.lease)) continue;
      this.#running.delete(task);
      thread.cancel();
    }
  }

  /** Drops every task and ends the threads. */
  close(): Promise<unknown> {
    this.queued = [];
    this.#running.clear();
    this.#pauses[Symbol.dispose]();
    return this.#closing ??= Promise.all(this.#threads.map((thread) => thread.close()));
  }

  #fill(): void {
    while (this.#free.length > 0 && this.queued.length > 0) {
      this.#run(this.queued.shift()!, this.#free.pop()!);
    }
  }

  async #run(task: Assignment, thread: PlanningThread): Promise<void> {
    this.#running.set(task, thread);
    const outcome = await this.#runUnpaused(task, thread).catch((error: Error) => error);
    const wanted = this.#running.delete(task);
    this.#free.push(thread);
    this.#fill();
    if (wanted) this.options.onEnd(task, outcome!);
  }

  /** Undefined if the task is dropped before it begins. */
  async #runUnpaused(task: Assignment, thread: PlanningThread): Promise<Outcome | undefined> {
    const { modelHash, settings, seed } = task;
    const model = await once(this.#models, modelHash, () => this.#loadModel(modelHash));
    const outside = task.outside &&
      {
        ...task.outside,
        bundle: await once(this.#planners, task.outside.hash, (hash) => this.#loadPlanner(hash)),
      };
    for (let runs = 1; this.#running.has(task); runs++) {
      const before = this.#pauses.read();
      const outcome = await thread.run(modelHash, model, { ...settings, seed }, outside);
      const { seconds, cpuSeconds = seconds, solved } = outcome.figures;
      const paused = outcome.paused ??
        (this.#pauses.read() > before && seconds - cpuSeconds > LEAST_LOSS_SECONDS);
      if (!paused || (solved && runs === MAX_PAUSED_RUNS)) return outcome;
      if (runs === MAX_PAUSED_RUNS) throw new Error(`its worker was suspended during each of ${runs} runs`);
      if (this.#running.has(task)) {
        this.options.log("This worker was suspended during a task, which runs again.");
      }
    }
  }

  async #loadModel(modelHash: string): Promise<Model> {
    const source = await this.options.fetchModel(modelHash);
    return isRecipe(source) ? { recipe: source } : { scene: compileScene(source) };
  }

  async #loadPlanner(hash: string): Promise<PlannerBundle> {
    if (!this.options.fetchPlanner) {
      throw new Error("this worker runs no outside planner without --allow-planners");
    }
    const bundle = await this.options.fetchPlanner(hash);
    if (bundleHash(bundle) !== hash) throw new Error("the planner's files do not match their hash");
    return bundle;
  }
}

/** Loads each key once, unless that fails. */
function once<Value>(
  known: Map<string, Promise<Value>>,
  key: string,
  load: (key: string) => Promise<Value>,
): Promise<Value> {
  let value = known.get(key);
  if (!value) {
    known.set(key, value = load(key));
    value.catch(() => known.delete(key));
  }
  return value;
}
