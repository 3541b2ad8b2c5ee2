import type { Settings } from "../model/settings.ts";
import type { Clock } from "../timing/clock.ts";

/** About what it takes to write a pose out and measure it. */
const POSE_SECONDS = 8e-7;

/** What shortening may spend: seconds, or else attempts, with which a run repeats exactly. It sets the clock's deadline. */
export class Allowance {
  attempts = 0;
  readonly #began: number;

  constructor(private clock: Clock, private settings: Settings) {
    this.#began = clock.read();
    this.reserve(0);
  }

  /** Keeps back the time to write out a path of so many poses. */
  reserve(poses: number): void {
    const { shorten, shortenAttempts } = this.settings,
      seconds = Math.max(shorten - POSE_SECONDS * poses, shorten / 2);
    this.clock.deadline = shortenAttempts === null ? this.#began + seconds : Infinity;
  }

  /** The share that is spent: 1 or more once all is. */
  get spent(): number {
    const { shortenAttempts } = this.settings, { seconds, deadline } = this.clock;
    return shortenAttempts === null
      ? (seconds - this.#began) / (deadline - this.#began)
      : this.attempts / shortenAttempts;
  }

  /** Whether work of about this many seconds is worth beginning. With attempts it always is. */
  affords(seconds: number): boolean {
    return this.clock.seconds + seconds < this.clock.deadline;
  }
}
