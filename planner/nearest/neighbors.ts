import type { Config } from "../kernels/arena.ts";

/** The nearest configurations offered so far, nearest first. */
export class Neighbors {
  readonly configs: Int32Array;
  readonly distances: Float64Array;
  count = 0;

  constructor(capacity: number) {
    this.configs = new Int32Array(capacity);
    this.distances = new Float64Array(capacity);
  }

  /** The distance that a newcomer has to beat. */
  get cutoff(): number {
    return this.count < this.configs.length ? Infinity : this.distances[this.count - 1];
  }

  offer(config: Config, distance: number): void {
    if (distance >= this.cutoff) return;
    const { configs, distances } = this;
    let at = this.count < configs.length ? this.count++ : this.count - 1;
    for (; at > 0 && distances[at - 1] > distance; at--) {
      configs[at] = configs[at - 1];
      distances[at] = distances[at - 1];
    }
    configs[at] = config;
    distances[at] = distance;
  }
}
