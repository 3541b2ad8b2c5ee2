const WINDOW_SECONDS = 60;

/** Results a second over the last minute. */
export class Throughput {
  #count = 0;
  #samples = [{ time: 0, count: 0 }];

  add(): void {
    this.#count++;
  }

  /** `time` is in seconds from the start. */
  sample(time: number): void {
    if (time - this.#samples.at(-1)!.time >= 1) this.#samples.push({ time, count: this.#count });
    while (this.#samples.length > 1 && time - this.#samples[0].time > WINDOW_SECONDS) this.#samples.shift();
  }

  perSecond(time: number): number {
    const oldest = this.#samples[0];
    return (this.#count - oldest.count) / Math.max(1, time - oldest.time);
  }
}
