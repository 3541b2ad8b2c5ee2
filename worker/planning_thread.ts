import {
  cancel,
  createControl,
  heartbeat,
  resetControl,
  type RunControl,
} from "../planner/timing/control.ts";
import type { ParameterValue, PlannerBundle, Recipe, TaskFigures } from "../experiments/records.ts";
import type { Scene } from "../planner/bodies/rigid/scene.ts";
import type { Settings } from "../planner/model/settings.ts";

/** A scene's geometry is shared memory, so nothing is copied. A recipe's instances are made on the thread. */
export interface Model {
  scene?: Scene;
  recipe?: Recipe;
}

/** The model goes with a thread's first job on it, and so does a planner's bundle. */
export interface Job extends Model {
  modelHash: string;
  settings: Partial<Settings>;
  outside?: { hash: string; parameters: Record<string, ParameterValue>; bundle?: PlannerBundle };
  control: RunControl;
}

export interface Outcome {
  figures: TaskFigures;
  path?: Uint8Array;
  /** For an outside planner, whether the process that timed it stood still. */
  paused?: boolean;
}

export type ThreadReply = Outcome | { failure: string };

/** Asks a thread to end its outside planners. It answers with the same. */
export const CLOSE = "close";

export interface ThreadOptions {
  /** Deno ends a thread only when it returns to its event loop, so a hung one may go on using a core. */
  onHang(): void;
  /** A run whose heartbeat stands still for this long is hung. */
  hangSeconds?: number;
  module?: URL;
}

const HANG_SECONDS = 60;
/** An outside task has no heartbeat: its supervisor holds the limits, and a long path is slow to verify. */
const VERIFYING_SECONDS = 1800;
const CLOSING_MS = 3000;
const CHECKS = 20;

/** A thread that runs one job at a time. If it crashes or hangs, the job fails and a new thread takes over. */
export class PlanningThread {
  #thread!: Worker;
  #control!: RunControl;
  #broken = false;
  #hasPlanners = false;
  #sent = new Set<string>();
  #job?: PromiseWithResolvers<Outcome>;

  constructor(private options: ThreadOptions) {
    this.#start();
  }

  async run(
    modelHash: string,
    model: Model,
    settings: Partial<Settings>,
    outside?: Job["outside"],
  ): Promise<Outcome> {
    if (this.#broken) this.#start();
    const control = this.#control;
    resetControl(control);
    const job: Job = { modelHash, ...!this.#sent.has(modelHash) && model, settings, control };
    if (outside) job.outside = this.#sent.has(outside.hash) ? { ...outside, bundle: undefined } : outside;
    this.#hasPlanners ||= outside !== undefined;
    this.#thread.postMessage(job);
    this.#sent.add(modelHash).add(outside?.hash ?? modelHash);
    this.#job = Promise.withResolvers();
    const watch = this.#watch(
      control,
      outside ? (settings.timeLimit ?? 0) * 4 + VERIFYING_SECONDS : undefined,
    );
    try {
      return await this.#job.promise;
    } finally {
      clearInterval(watch);
      this.#job = undefined;
    }
  }

  /** The running job ends soon, with `cancelled` as its stop reason. */
  cancel(): void {
    cancel(this.#control);
  }

  /** Planners get a moment to be cleared away, since a scheduler kills their supervisors once the worker is gone. */
  async close(): Promise<void> {
    if (this.#hasPlanners && !this.#broken) {
      const { promise, resolve } = Promise.withResolvers<unknown>();
      const timer = setTimeout(resolve, CLOSING_MS);
      this.cancel();
      this.#thread.onmessage = ({ data }) => data === CLOSE && resolve(data);
      this.#thread.postMessage(CLOSE);
      await promise;
      clearTimeout(timer);
    }
    this.#end("the worker is stopping");
  }

  #start(): void {
    const { module = new URL("./thread.ts", import.meta.url) } = this.options;
    [this.#broken, this.#control] = [false, createControl()];
    this.#sent.clear();
    const thread = this.#thread = new Worker(module, { type: "module" });
    thread.onmessage = ({ data }: MessageEvent<ThreadReply>) => {
      if (thread !== this.#thread) return;
      if ("failure" in data) this.#job?.reject(new Error(data.failure));
      else this.#job?.resolve(data);
    };
    thread.onerror = (event) => {
      event.preventDefault();
      if (thread === this.#thread) {
        this.#end(event.message.replace(/^Uncaught (\(in promise\) )?(Error: )?/, ""));
      }
    };
  }

  #end(message: string): void {
    this.#broken = true;
    this.cancel();
    this.#thread.terminate();
    this.#job?.reject(new Error(message));
  }

  /** Counts checks and not time, so that a process that was suspended does not find its threads hung. */
  #watch(
    control: RunControl,
    hangSeconds = this.options.hangSeconds ?? HANG_SECONDS,
  ): ReturnType<typeof setInterval> {
    let [last, still] = [heartbeat(control), 0];
    return setInterval(() => {
      const beat = heartbeat(control);
      [last, still] = [beat, beat === last ? still + 1 : 0];
      if (still < CHECKS) return;
      this.#end(`the planning thread hung: no sign of life for ${hangSeconds} s`);
      this.options.onHang();
    }, 1000 * hangSeconds / CHECKS);
  }
}
