import type { Box, Pose, SpaceName } from "../model/problem.ts";
import type { Geometry } from "./geometry.ts";

/** A problem made ready to plan. It can be posted to other threads, which then share its geometry. */
export interface Scene {
  space: SpaceName;
  bounds: Box;
  clearance: number;
  /** How far inside the bounds each robot's origin must stay. */
  insets: number[];
  start: Pose[];
  goal: Pose[];
  geometry: Geometry;
}
