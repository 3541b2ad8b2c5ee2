import { threadCpuUsage } from "node:process";

const TICK_SECONDS = 0.1;
/** A busy machine delays a timer too, but seldom by this much. */
const LEAST_PAUSE_SECONDS = 0.4;
/** Less than a tick of the CPU clock. */
export const FRESH_SECONDS = 0.004;

export const nowSeconds = (): number => performance.now() / 1000;

function threadCpuSeconds(): number {
  const { user, system } = threadCpuUsage();
  return (user + system) / 1e6;
}

/** Times spans of this thread's CPU. A reading costs as much as a tiny task, so spans that follow on share one. */
export class ThreadStopwatch {
  #cpu = 0;
  #readAt = -Infinity;

  start(): void {
    if (nowSeconds() - this.#readAt > FRESH_SECONDS) this.stop();
  }

  stop(): number {
    const before = this.#cpu;
    [this.#cpu, this.#readAt] = [threadCpuSeconds(), nowSeconds()];
    return Math.round(1e6 * (this.#cpu - before)) / 1e6;
  }
}

/**
 * Notices that this process stood still: stopped by a signal, frozen by a scheduler, or in a virtual machine
 * that was paused. The clock goes on meanwhile, so whatever was being timed has a false time.
 */
export class PauseWatch implements Disposable {
  #paused = 0;
  #wall = nowSeconds();
  #cpu = threadCpuSeconds();
  #timer = setInterval(() => this.read(), 1000 * TICK_SECONDS);

  /** The seconds of all pauses so far. */
  read(): number {
    const wall = nowSeconds();
    if (wall - this.#wall < TICK_SECONDS / 2) return this.#paused;
    const cpu = threadCpuSeconds(), absent = (wall - this.#wall) - (cpu - this.#cpu) - TICK_SECONDS;
    [this.#wall, this.#cpu] = [wall, cpu];
    return this.#paused += absent > LEAST_PAUSE_SECONDS ? absent : 0;
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer);
  }
}
