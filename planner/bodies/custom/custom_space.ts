/** The run's seeded generator. Drawing from anything else makes runs unrepeatable. */
export interface RandomSource {
  /** In (0, 1). */
  uniform(): number;
  normal(): number;
}

/**
 * A configuration space of your own, with your own collision test. A configuration and a direction are both
 * `dimension` numbers. The arrays passed in are lent for the call: do not keep them, and write only to `out`.
 * The optional methods default to those of a flat space, where a direction is a difference of configurations.
 */
export interface CustomSpace {
  readonly dimension: number;
  /**
   * Into how many equal, independent blocks a configuration falls; 1 if left out. `moveProbability`, admission
   * and partial shortcuts work block by block, and take the squared distance to be a sum over the blocks.
   */
  readonly robots?: number;
  /** Writes a uniformly random configuration, free or not. */
  sample(random: RandomSource, out: Float64Array): void;
  distance(a: Float64Array, b: Float64Array): number;
  /** Whether all of the edge, its ends included, is free and in bounds. Paths are as sound as this test. */
  edgeFree(from: Float64Array, to: Float64Array): boolean;
  /** Writes the point of the edge at a fraction from 0 to 1. */
  interpolate?(from: Float64Array, to: Float64Array, fraction: number, out: Float64Array): void;
  /** Writes a random direction of any length. */
  direction?(random: RandomSource, out: Float64Array): void;
  /** Writes the direction that reaches `to` in unit time. */
  directionTo?(from: Float64Array, to: Float64Array, out: Float64Array): void;
  move?(from: Float64Array, direction: Float64Array, time: number, out: Float64Array): void;
  /** When the ray first meets an obstacle or the bounds. By default it is found by bisection on `edgeFree`. */
  firstContact?(from: Float64Array, direction: Float64Array): number;
}
