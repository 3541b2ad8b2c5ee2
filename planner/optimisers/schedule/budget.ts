import type { Settings } from "../../model/settings.ts";
import type { Clock } from "../../timing/clock.ts";

/** About what it takes to write a pose out and measure it. */
export const POSE_SECONDS = 8e-7;

/** What shortening may spend: seconds, or else attempts, with which a run repeats exactly. */
export class Budget {
  attempts = 0;
  /** Seconds that are kept back for writing the result out. */
  reserve = 0;
  readonly #clock: Clock;
  readonly #settings: Settings;

  constructor(clock: Clock, settings: Settings) {
    this.#clock = clock;
    this.#settings = settings;
  }

  /** The share that is spent: 1 or more once all is, or when the run is cancelled. */
  get spent(): number {
    const { shorten, shortenAttempts } = this.#settings;
    if (this.#clock.cancelled) return Infinity;
    if (shortenAttempts !== null) return this.attempts / shortenAttempts;
    return this.#clock.seconds / Math.max(shorten - this.reserve, shorten / 2);
  }

  /** Whether work of about this many seconds is worth beginning. With attempts it always is. */
  affords(seconds: number): boolean {
    const { shorten, shortenAttempts } = this.#settings;
    return shortenAttempts !== null || this.#clock.seconds + seconds < shorten - this.reserve;
  }

  /** Whether work must be dropped where it stands. An attempt that has begun is not, or the run would not repeat. */
  get isOver(): boolean {
    return this.#clock.cancelled || this.#settings.shortenAttempts === null && this.spent >= 1;
  }
}
