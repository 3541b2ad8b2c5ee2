import type { EndContact } from "../../model/contact.ts";
import type { Box, Path, Pose, Problem, RotationFreedom, SpaceName } from "../../model/problem.ts";
import type { Geometry } from "../../collision/geometry.ts";

/** The edges that lead out of contact at one end, from that end's own poses. */
export interface Departure {
  path: Path;
  contacts: EndContact[];
}

/** A problem made ready to plan. It can be posted to other threads, which then share its geometry. */
export interface Scene {
  /** For its shapes, speed limits and tethers. A planner takes its ends from `start` and `goal` below. */
  problem: Problem;
  space: SpaceName;
  bounds: Box;
  clearance: number;
  /** How far inside the bounds each robot's origin must stay. */
  insets: number[];
  start: Pose[];
  goal: Pose[];
  /** How far from its `goal` each robot may end, in any orientation: null for that pose alone, or Infinity. */
  goalRadii: (number | null)[];
  /** How each robot may turn: `none` in r2, and `yaw` in se2. */
  rotations: RotationFreedom[];
  /** If some goals are regions or absent: free poses that meet them all. */
  freeGoal?: Pose[];
  /** Where an end is in contact. `start` and `goal` are then the poses that these lead to. */
  departure?: Departure;
  arrival?: Departure;
  geometry: Geometry;
}
