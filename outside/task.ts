import type { Path, Pose, Problem } from "../planner/model/problem.ts";

/** What the default export of a planner's module is given. A configuration is one pose for each robot. */
export interface PlannerTask {
  problem: Problem;
  seed: number;
  /** In seconds. */
  timeLimit: number;
  parameters: Record<string, string | number | boolean>;
  /** Aborts at the time limit. `aborted` is right even in a loop that never awaits. */
  signal: AbortSignal;
  /** Free ends to join. If the problem's are in contact, these lie just outside it, and Harrier adds the way there. */
  start: Pose[];
  /** A robot with a goal region is at its centre, and one with no goal at its start, if those poses are free. */
  goal: Pose[];
  /** `start` and `goal`, then any others that will do: other ways out of contact, and other poses in regions. */
  starts?: Pose[][];
  goals?: Pose[][];
  /** Uniform in (0, 1), and the same for the same seed. */
  random(): number;
  /** A uniformly random configuration within the bounds, free or not. It draws from `random`. */
  sample(): Pose[];
  /** The metric in which paths are measured. */
  distance(a: Pose[], b: Pose[]): number;
  interpolate(from: Pose[], to: Pose[], fraction: number): Pose[];
  /** True if the motion from a free configuration is proved to keep clear, in bounds and within the tethers. */
  edgeFree(from: Pose[], to: Pose[]): boolean;
}

/** What a module returns, and what a command prints as one line of JSON. */
export interface PlannerAnswer {
  /** Null if it found none. */
  path: Path | null;
  /** A time for each waypoint. By default, the earliest that the robots' limits allow. */
  times?: number[];
  metrics?: Record<string, number>;
  /** Its own search time. It is kept beside Harrier's clock, and cannot exceed it. */
  seconds?: number;
}
