import type { End } from "../../model/contact.ts";
import type { Geometry } from "../../collision/geometry.ts";
import { Walls } from "../../geometry/walls.ts";
import type { Box, Pose, Problem, RotationFreedom, SpaceName } from "../../model/problem.ts";
import type { Work } from "../../timing/work.ts";
import { samePlace } from "../../model/schedule.ts";

/** A problem of rigid bodies made ready to plan. It can be posted to other threads, which then share its geometry. */
export interface Scene {
  readonly problem: Problem;
  readonly space: SpaceName;
  readonly bounds: Box;
  readonly clearance: number;
  /** How far inside the bounds each robot's origin must stay. */
  readonly insets: number[];
  readonly start: Pose[];
  readonly goal: Pose[];
  /** How far from its `goal` each robot may end, in any orientation: null for that pose alone, or Infinity. */
  readonly goalRadii: (number | null)[];
  /** How each robot may turn: `none` in r2, and `yaw` in se2. */
  readonly rotations: RotationFreedom[];
  /** The robots that lack the clearance at their starts, and at goals that are poses. */
  readonly crowded: Record<End, number[]>;
  readonly geometry: Geometry;
}

/** The part of a scene's problem that lies between free ends. Unless `isGoalOpen`, those poses alone will do. */
export function sceneBetween(scene: Scene, start: Pose[], goal: Pose[], isGoalOpen?: boolean): Scene {
  const goals = isGoalOpen ? {} : { goal, goalRadii: goal.map(() => null) };
  return { ...scene, start, ...goals, crowded: { start: [], goal: [] } };
}

const wallsOfGeometry = new WeakMap<Geometry, Walls>();

export function* wallsOf({ geometry, problem }: Scene): Work<Walls> {
  if (!wallsOfGeometry.has(geometry)) wallsOfGeometry.set(geometry, yield* Walls.of(problem.obstacles));
  return wallsOfGeometry.get(geometry)!;
}

export function inBounds(
  { bounds: { min, max }, insets }: Scene,
  robot: number,
  poses: ArrayLike<number>,
  at = 0,
): boolean {
  for (let axis = 0; axis < min.length; axis++) {
    const value = poses[at + axis];
    if (!(value >= min[axis] + insets[robot] && value <= max[axis] - insets[robot])) return false;
  }
  return true;
}

export function meetsGoal({ goal, goalRadii, bounds }: Scene, robot: number, pose: Pose): boolean {
  const radius = goalRadii[robot], wanted = goal[robot];
  if (radius === null) return samePlace(pose, wanted);
  return Math.hypot(...bounds.min.map((_, axis) => pose[axis] - wanted[axis])) <= radius;
}

/** Whether some goal is a region, or absent. */
export function isLoose({ goalRadii }: Scene): boolean {
  return goalRadii.some((radius) => radius !== null);
}

export const meetsGoals = (scene: Scene, poses: Pose[]): boolean =>
  poses.every((pose, robot) => meetsGoal(scene, robot, pose));
