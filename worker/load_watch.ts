import { LEAST_JUDGED_SECONDS, type TaskFigures, wasStarved } from "../experiments/records.ts";

/** So much planning is judged at a time, so that a moment's disturbance is not called load. */
const WINDOW_SECONDS = 2;

/** Says once that runs have had to wait for a core. */
export class LoadWatch {
  #window = { seconds: 0, cpuSeconds: 0 };
  #warned = false;

  constructor(private log: (line: string) => void) {}

  /** Takes the figures of a planner that never sleeps. */
  add({ seconds, cpuSeconds }: TaskFigures): void {
    if (this.#warned || cpuSeconds === undefined || seconds < LEAST_JUDGED_SECONDS) return;
    const window = this.#window;
    window.seconds += seconds;
    window.cpuSeconds += cpuSeconds;
    if (window.seconds < WINDOW_SECONDS) return;
    this.#window = { seconds: 0, cpuSeconds: 0 };
    if (!(this.#warned = wasStarved(window))) return;
    this.log(
      `Warning: this machine is too loaded to time on: tasks had a CPU for ` +
        `${
          Math.round(100 * window.cpuSeconds / window.seconds)
        }% of their time. Use fewer threads, or a quieter machine.`,
    );
  }
}
