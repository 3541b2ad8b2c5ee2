import { isCancelled, type RunControl } from "./control.ts";

const SLICE_SECONDS = 0.02;
const MAX_STRIDE = 64;

/** A run's own time, and whether it has been cancelled. The time stands still while the run is paused. */
export class Clock {
  /** As of the last reading. */
  seconds = 0;
  cancelled = false;
  readonly #control: RunControl | undefined;
  #origin = performance.now();
  #sliceEnd = SLICE_SECONDS;
  #stride = 1;
  #countdown = 1;

  constructor(control?: RunControl) {
    this.#control = control;
    this.read();
  }

  read(): number {
    this.cancelled = this.#control !== undefined && isCancelled(this.#control);
    return this.seconds = (performance.now() - this.#origin) / 1000;
  }

  /** Counts a step of work. Reading costs as much as a small step, so quick steps share one reading. */
  tick(): void {
    if (--this.#countdown > 0) return;
    const before = this.seconds, quick = this.read() - before < 2e-4;
    this.#countdown = this.#stride = quick ? Math.min(2 * this.#stride, MAX_STRIDE) : 1;
  }

  /** Whether it is time to report progress and let other work run. */
  get sliceOver(): boolean {
    return this.seconds >= this.#sliceEnd;
  }

  /** Goes on from the last reading, after a pause. */
  resume(): void {
    this.#origin = performance.now() - 1000 * this.seconds;
    this.#sliceEnd = this.seconds + SLICE_SECONDS;
    this.read();
  }
}
