import { threadCpuUsage } from "node:process";

const TICK_SECONDS = 0.1;
/** A busy machine delays a timer too, but seldom by this much. */
const LEAST_PAUSE_SECONDS = 0.4;

export const nowSeconds = (): number => performance.now() / 1000;

export function threadCpuSeconds(): number {
  const { user, system } = threadCpuUsage();
  return (user + system) / 1e6;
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
