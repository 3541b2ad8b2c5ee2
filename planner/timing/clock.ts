import { isCancelled, type RunControl } from "./control.ts";

const SLICE_SECONDS = 0.02;
const MAX_STRIDE = 64;
/** The first ration of long proofs, in polls of about a millisecond. */
const POLLS = 500;

/** A run's own time, and whether it has been cancelled. The time stands still while the run is paused. */
export class Clock {
  /** As of the last reading. */
  seconds = 0;
  cancelled = false;
  /** When the phase at hand must end. */
  deadline = Infinity;
  #origin = performance.now();
  #sliceEnd = SLICE_SECONDS;
  #stride = 1;
  #countdown = 1;
  #ration = POLLS;
  #polls = 0;

  constructor(private control?: RunControl) {
    this.read();
  }

  read(): number {
    this.cancelled = this.control !== undefined && isCancelled(this.control);
    return this.seconds = (performance.now() - this.#origin) / 1000;
  }

  /** Counts a step of work. Reading costs as much as a small step, so quick steps share one reading. */
  tick(): void {
    this.renewRation();
    if (--this.#countdown > 0) return;
    const before = this.seconds, quick = this.read() - before < 2e-4;
    this.#countdown = this.#stride = quick ? Math.min(2 * this.#stride, MAX_STRIDE) : 1;
  }

  get isOver(): boolean {
    return this.cancelled || this.seconds >= this.deadline;
  }

  /**
   * Whether a proof must give up. The long proofs of one step have a ration, so that the run gets to pause: a signal
   * on its own thread cannot arrive sooner. It grows each time that it runs out, so any proof is allowed in the end.
   */
  readonly stopsProof = (isLong: boolean): boolean =>
    isLong && ++this.#polls > this.#ration || this.read() >= this.deadline || this.cancelled;

  renewRation(): void {
    if (this.#polls > this.#ration) this.#ration += POLLS;
    this.#polls = 0;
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
