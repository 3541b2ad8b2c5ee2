import type { GoalRegion, Pose, Problem, Robot, SpaceName } from "../model/problem.ts";
import { figure } from "../model/wording.ts";
import { motionBetween, originOf } from "./motion.ts";
import type { Track } from "../model/trajectory.ts";
import { norm, subtract, vectorAt } from "./vector.ts";
import { earliest, type Flaw } from "./verdict.ts";

const POSE_LENGTHS = { r2: 2, se2: 3, se3: 7 };

/** How far a number may stray: `position` as a fraction of the coordinate, `rotation` in radians. */
export interface Tolerance {
  position: number;
  rotation: number;
  /** A coordinate that is larger may stray no more than one of this size. */
  largest?: number;
  /** Likewise for a time. */
  latest?: number;
}

/** How far a position with a coordinate of this size may stray. */
export function slackAt(size: number, { position, largest = Infinity }: Tolerance): number {
  return position * Math.min(size, largest);
}

/** Why this is no pose of the space, if it is not. It may be anything. */
export function findPoseFault(space: SpaceName, pose: Pose, tolerance: Tolerance): string | undefined {
  const length = POSE_LENGTHS[space];
  if (!Array.isArray(pose) || pose.length !== length) return `needs ${length} numbers in ${space}`;
  for (let at = 0; at < length; at++) {
    if (!Number.isFinite(pose[at])) return "has a value that is not a finite number";
  }
  const size = length === 7 ? Math.sqrt(pose[3] ** 2 + pose[4] ** 2 + pose[5] ** 2 + pose[6] ** 2) : 1;
  if (Math.abs(size - 1) > tolerance.rotation) return `has a quaternion of length ${figure(size, 7)}, not 1`;
}

/** The bounds are convex and origins move in straight lines, so the waypoints decide for the edges too. */
function findBoundsFault(
  problem: Problem,
  robot: Robot,
  pose: Pose,
  tolerance: Tolerance,
): string | undefined {
  const inset = problem.space === "r2" && "disc" in robot.shape ? robot.shape.disc : 0;
  for (let axis = 0; axis < (problem.space === "se3" ? 3 : 2); axis++) {
    const min = problem.bounds.min[axis] + inset, max = problem.bounds.max[axis] - inset;
    const slack = slackAt(Math.abs(pose[axis]) + inset + 1e-3 * (max - min), tolerance);
    if (pose[axis] < min - slack || pose[axis] > max + slack) {
      return `is out of bounds: ${"xyz"[axis]} = ${pose[axis]} is not between ${min} and ${max}`;
    }
  }
}

function degrees(angle: number): string {
  return `${figure(angle * 180 / Math.PI)} degrees`;
}

/** The short arc between two turns about z is a turn about z, so here too the waypoints decide. */
function findRotationFault(
  { start, rotation = "free" }: Robot,
  pose: Pose,
  tolerance: Tolerance,
): string | undefined {
  if (rotation === "free") return undefined;
  const { spin } = motionBetween(start, pose), angle = norm(spin);
  const tilt = angle && 2 * Math.asin(Math.min(1, Math.sin(angle / 2) * Math.hypot(spin.x, spin.y) / angle));
  const [verb, forbidden] = rotation === "yaw" ? ["tilted", tilt] : ["turned", angle];
  if (forbidden > tolerance.rotation) {
    return `is ${verb} ${degrees(forbidden)} from its start, though its rotation is ${rotation}`;
  }
}

function findEndFault(
  pose: Pose,
  wanted: Pose | GoalRegion | undefined,
  end: "start" | "goal",
  tolerance: Tolerance,
): string | undefined {
  if (wanted === undefined) return undefined;
  const isPose = Array.isArray(wanted);
  const centre = isPose ? originOf(wanted) : vectorAt(wanted.position), radius = isPose ? 0 : wanted.radius;
  const away = norm(subtract(originOf(pose), centre)) - radius;
  if (away > slackAt(Math.max(1e-3, norm(centre) + radius), tolerance)) {
    return `is ${figure(away)} away from its ${end}${isPose ? "" : " region"}`;
  }
  const turn = isPose ? norm(motionBetween(wanted, pose).spin) : 0;
  if (turn > tolerance.rotation) return `is turned ${degrees(turn)} from its ${end}`;
}

/** The first pose that is out of bounds, turned as its robot may not, or not the start or goal that it should be. */
export function findWaypointFlaw(problem: Problem, tracks: Track[], tolerance: Tolerance): Flaw | undefined {
  return earliest(problem.robots.map((robot, index) => {
    const { times, poses } = tracks[index];
    for (let at = 0; at < poses.length; at++) {
      const pose = poses[at];
      let what = at === 0 ? findEndFault(pose, robot.start, "start", tolerance) : undefined;
      if (at === poses.length - 1) what ??= findEndFault(pose, robot.goal, "goal", tolerance);
      what ??= findBoundsFault(problem, robot, pose, tolerance) ?? findRotationFault(robot, pose, tolerance);
      if (what) return { time: times[at], bodies: [index], what, atWaypoint: true };
    }
  }));
}
