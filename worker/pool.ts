import type { Assignment } from "../coordinator/protocol/mod.ts";
import type { Problem } from "../planner/model/problem.ts";
import { compileScene } from "../planner/run/compile_scene.ts";
import type { Scene } from "../planner/collision/scene.ts";
import { type Outcome, PlanningThread, type ThreadOptions } from "./planning_thread.ts";

export interface PoolOptions extends ThreadOptions {
  threads: number;
  fetchProblem(modelHash: string): Promise<Problem>;
  /** Called once for each task that was not dropped, when its thread has moved on. */
  onEnd(task: Assignment, outcome: Outcome | Error): void;
}

/** Runs tasks in order on threads that share one copy of each model's geometry. */
export class Pool {
  queued: Assignment[] = [];
  #running = new Map<Assignment, PlanningThread>();
  #threads: PlanningThread[];
  #free: PlanningThread[];
  #scenes = new Map<string, Promise<Scene>>();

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
  close(): void {
    this.queued = [];
    this.#running.clear();
    for (const thread of this.#threads) thread.close();
  }

  #fill(): void {
    while (this.#free.length > 0 && this.queued.length > 0) {
      this.#run(this.queued.shift()!, this.#free.pop()!);
    }
  }

  async #run(task: Assignment, thread: PlanningThread): Promise<void> {
    this.#running.set(task, thread);
    const { modelHash, settings, seed } = task;
    const outcome = await this.#scene(modelHash)
      .then((scene) =>
        this.#running.has(task) ? thread.run(modelHash, scene, { ...settings, seed }) : undefined
      )
      .catch((error: Error) => error);
    const wanted = this.#running.delete(task);
    this.#free.push(thread);
    this.#fill();
    if (wanted) this.options.onEnd(task, outcome!);
  }

  #scene(modelHash: string): Promise<Scene> {
    let scene = this.#scenes.get(modelHash);
    if (!scene) {
      scene = this.options.fetchProblem(modelHash).then((problem) => compileScene(problem));
      this.#scenes.set(modelHash, scene);
      scene.catch(() => this.#scenes.delete(modelHash));
    }
    return scene;
  }
}
