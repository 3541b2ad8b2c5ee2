import type { Run } from "../../experiments/records.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import type { WorkerInfo } from "../protocol/mod.ts";
import { type Task, taskKey } from "../store/task.ts";

const MAX_FAILURES = 3;
// A worker that vanishes was most likely preempted, so it takes many such losses to blame a task.
const SUSPECT_LOSSES = 3;
const MAX_LOSSES = 10;

/** Counts what went wrong with each open task, and says when to give up on it. */
export class Attempts {
  #failures = new Map<string, number>();
  #losses = new Map<string, number>();

  /** The error to record, if this failure is the task's last. */
  fail(task: Task, worker: WorkerInfo, message: string): Run | undefined {
    return increment(this.#failures, task) >= MAX_FAILURES ? errorRun(task, worker, message) : undefined;
  }

  /** The same, for a task whose worker fell silent. */
  lose(task: Task, worker: WorkerInfo): Run | undefined {
    if (increment(this.#losses, task) < MAX_LOSSES) return undefined;
    return errorRun(
      task,
      worker,
      `${MAX_LOSSES} workers died while they held this task; it may exhaust their memory`,
    );
  }

  /** True for a task that may be what kills its workers. */
  isSuspect(task: Task): boolean {
    return (this.#losses.get(taskKey(task)) ?? 0) >= SUSPECT_LOSSES;
  }

  forget(task: Task): void {
    this.#failures.delete(taskKey(task));
    this.#losses.delete(taskKey(task));
  }
}

function increment(counts: Map<string, number>, task: Task): number {
  const count = (counts.get(taskKey(task)) ?? 0) + 1;
  counts.set(taskKey(task), count);
  return count;
}

function errorRun({ cellId, seed }: Task, { name, cpu }: WorkerInfo, error: string): Run {
  return {
    cellId,
    seed,
    worker: name,
    cpu,
    revision: PLANNER_REVISION,
    solved: false,
    stop: "error",
    firstPathSeconds: null,
    seconds: 0,
    iterations: 0,
    steered: 0,
    nodes: 0,
    rawLength: null,
    length: null,
    lengthOverTime: [],
    error,
  };
}
