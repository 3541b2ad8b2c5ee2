import type { Arena, Config } from "../kernels/arena.ts";
import type { NearestIndex } from "../nearest/index.ts";
import type { Random } from "../sampling/random.ts";
import type { Path, Pose } from "../model/problem.ts";

export type { Config };

/**
 * The offset of a tangent vector, again a block for each robot, translation first. Rotation is multiplied by
 * its weight, so that the plain dot product is the paper's inner product.
 */
export type Direction = number;

/** What {@link Space.blocker} returns when no body is to blame. */
export const FREE = -1, OUT_OF_BOUNDS = -2, UNKNOWN_BODY = -3;

/**
 * A kind of robot's coordinates, its motion between two configurations, and the proof of that motion. It is all that
 * the tree planners and the shortcuts know. Outputs go to the `out` offsets.
 */
export interface Space {
  readonly arena: Arena;
  readonly robots: number;
  /** Numbers in a configuration, in a direction, and in the translation of one robot's direction. */
  readonly size: number;
  readonly directionSize: number;
  readonly translationSize: number;
  /** The distance across the whole space. */
  readonly diameter: number;

  /** Writes a pose for each robot, by default in new room, and returns where. */
  store(waypoint: Pose[], config?: Config): Config;
  load(config: Config): Pose[];
  createIndex(): NearestIndex;

  sample(random: Random, out: Config): void;
  /** Draws from a superset of the configurations that a path shorter than `length` can visit. */
  sampleInformed(random: Random, start: Config, goal: Config, length: number, out: Config): void;
  randomizeRotations(random: Random, config: Config): void;
  /** Exact below `cutoff`; beyond it, any value no less than `cutoff`. */
  distance(a: Config, b: Config, cutoff: number): number;
  interpolate(a: Config, b: Config, fraction: number, out: Config): void;

  /** The paper's unbiased direction for the range `delta`, of any length. */
  randomDirection(random: Random, delta: number, out: Direction): void;
  /** Drops the parts of a direction along which the space has no thickness. */
  flatten(direction: Direction): void;
  directionTo(from: Config, to: Config, out: Direction): void;
  /** The length travelled along the direction in unit time. */
  speed(from: Config, direction: Direction): number;
  move(from: Config, direction: Direction, time: number, out: Config): void;

  /** Proves the edge, which must start from a valid configuration, free and in bounds. */
  edgeFree(from: Config, to: Config): boolean;
  /** The time up to which the ray is proved free and in bounds. */
  firstContact(from: Config, direction: Direction): number;
  /** Whether the edge to the ray's point at that time is the ray itself, so that its proof carries over. */
  rayIsEdge(direction: Direction, time: number): boolean;

  // One robot at a time, for admission and partial shortcuts. Only that robot's block is read or written.

  robotRadius(robot: number): number;
  /** The square of `distance` is the mean of these over the robots. */
  robotDistanceSquared(robot: number, a: Config, b: Config): number;
  interpolateRobot(robot: number, a: Config, b: Config, fraction: number, out: Config): void;
  /** Moves by `length` in a random direction and turns by `angle` about a random axis. */
  displaceRobot(
    random: Random,
    robot: number,
    from: Config,
    length: number,
    angle: number,
    out: Config,
  ): void;
  /** Keeps a joint motion in a numbered slot, for `blocker` to test against. */
  holdEdge(slot: number, from: Config, to: Config): void;
  holdRobot(slot: number, robot: number, from: Config, to: Config): void;
  /** What stops the robot from taking this motion in place of its own in the slot: a body, robots first. */
  blocker(slot: number, robot: number, from: Config, to: Config): number;
}

export function copyRobot(space: Space, robot: number, from: Config, to: Config): void {
  const block = space.size / space.robots | 0;
  space.arena.copy(from + robot * block, to + robot * block, block);
}

export function loadPath(space: Space, waypoints: Float64Array[]): Path {
  const config = space.arena.allocate(space.size);
  return waypoints.map((waypoint) => (space.arena.f64.set(waypoint, config), space.load(config)));
}

export function sameRobot(space: Space, robot: number, a: Config, b: Config): boolean {
  const block = space.size / space.robots | 0, data = space.arena.f64;
  for (let i = robot * block; i < (robot + 1) * block; i++) if (data[a + i] !== data[b + i]) return false;
  return true;
}
