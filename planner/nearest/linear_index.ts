import type { Config } from "../kernels/arena.ts";
import type { Metric, NearestIndex } from "./index.ts";
import type { Neighbors } from "./neighbors.ts";

/** Measures every distance: all that can be done in a space of unknown shape. */
export class LinearIndex implements NearestIndex {
  readonly #configs: Config[] = [];

  constructor(private metric: Metric) {}

  add(config: Config): void {
    this.#configs.push(config);
  }

  search(query: Config, found: Neighbors): void {
    found.count = 0;
    for (const config of this.#configs) {
      found.offer(config, this.metric.distance(query, config, found.cutoff));
    }
  }
}
