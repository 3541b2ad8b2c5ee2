import type { Config } from "../kernels/arena.ts";
import type { Neighbors } from "./neighbors.ts";

/** Exact nearest neighbours among configurations that stay where they are in the arena. */
export interface NearestIndex {
  add(config: Config): void;
  /** Fills `found` with as many of the nearest as it holds. */
  search(query: Config, found: Neighbors): void;
}

/** The part of a space that an index needs. */
export interface Metric {
  distance(a: Config, b: Config, cutoff: number): number;
}
