import {
  cancel,
  createControl,
  heartbeat,
  resetControl,
  type RunControl,
} from "../planner/timing/control.ts";
import type { RunFigures } from "../planner/model/result.ts";
import type { Scene } from "../planner/collision/scene.ts";
import type { Settings } from "../planner/model/settings.ts";

export interface Job {
  modelHash: string;
  /** Sent with a thread's first job on the model. Its geometry is shared memory, so nothing is copied. */
  scene?: Scene;
  settings: Partial<Settings>;
  control: RunControl;
}

export interface Outcome {
  figures: RunFigures;
  path?: Uint8Array;
}

export interface ThreadOptions {
  /** Deno ends a thread only when it returns to its event loop, so a hung one may go on using a core. */
  onHang(): void;
  /** A run whose heartbeat stands still for this long is hung. */
  hangSeconds?: number;
  module?: URL;
}

const HANG_SECONDS = 60;
const CHECKS = 20;

/** A thread that runs one job at a time. If it crashes or hangs, the job fails and a new thread takes over. */
export class PlanningThread {
  #thread!: Worker;
  #control!: RunControl;
  #broken = false;
  #models = new Set<string>();
  #job?: PromiseWithResolvers<Outcome>;

  constructor(private options: ThreadOptions) {
    this.#start();
  }

  async run(modelHash: string, scene: Scene, settings: Partial<Settings>): Promise<Outcome> {
    if (this.#broken) this.#start();
    const control = this.#control;
    resetControl(control);
    const job: Job = { modelHash, scene: this.#models.has(modelHash) ? undefined : scene, settings, control };
    this.#thread.postMessage(job);
    this.#models.add(modelHash);
    this.#job = Promise.withResolvers();
    const watch = this.#watch(control);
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

  close(): void {
    this.#end("the worker is stopping");
  }

  #start(): void {
    const { module = new URL("./thread.ts", import.meta.url) } = this.options;
    [this.#broken, this.#control] = [false, createControl()];
    this.#models.clear();
    const thread = this.#thread = new Worker(module, { type: "module" });
    thread.onmessage = ({ data }: MessageEvent<Outcome>) =>
      thread === this.#thread && this.#job?.resolve(data);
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
  #watch(control: RunControl): ReturnType<typeof setInterval> {
    const { hangSeconds = HANG_SECONDS } = this.options;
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
