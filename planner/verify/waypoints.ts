import type { Path, Pose, Problem, Robot } from "../model/problem.ts";
import { motionBetween } from "./motion.ts";
import { norm } from "./vector.ts";
import { figure, nameBody } from "../model/wording.ts";

const POSE_LENGTHS = { r2: 2, se2: 3, se3: 7 };

/** How far a number may stray: `position` as a fraction of the coordinate, `rotation` in radians. */
export interface Tolerance {
  position: number;
  rotation: number;
}

function findPoseFault(problem: Problem, pose: Pose, tolerance: Tolerance): string | undefined {
  const length = POSE_LENGTHS[problem.space];
  if (!Array.isArray(pose) || pose.length !== length) return `needs ${length} numbers in ${problem.space}`;
  if (pose.findIndex((value) => !Number.isFinite(value)) >= 0) {
    return "has a value that is not a finite number";
  }
  const size = length === 7 ? Math.hypot(pose[3], pose[4], pose[5], pose[6]) : 1;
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
    const [min, max] = [problem.bounds.min[axis] + inset, problem.bounds.max[axis] - inset];
    const slack = tolerance.position * (Math.abs(pose[axis]) + inset + 1e-3 * (max - min));
    if (pose[axis] < min - slack || pose[axis] > max + slack) {
      return `is out of bounds: ${"xyz"[axis]} = ${pose[axis]} is not between ${min} and ${max}`;
    }
  }
}

function findEndFault(
  pose: Pose,
  robot: Robot,
  end: "start" | "goal",
  tolerance: Tolerance,
): string | undefined {
  const { from, velocity, spin } = motionBetween(robot[end], pose);
  if (norm(velocity) > tolerance.position * Math.max(1e-3, norm(from.origin))) {
    return `is ${figure(norm(velocity))} away from its ${end}`;
  }
  if (norm(spin) > tolerance.rotation) {
    return `is turned ${figure(norm(spin) * 180 / Math.PI)} degrees from its ${end}`;
  }
}

/** Describes the first waypoint that is malformed, out of bounds, or not the start or goal that it should be. */
export function findWaypointFault(problem: Problem, path: Path, tolerance: Tolerance): string | undefined {
  if (!Array.isArray(path) || path.length === 0) return "the path has no waypoints";
  for (const [step, waypoint] of path.entries()) {
    if (!Array.isArray(waypoint) || waypoint.length !== problem.robots.length) {
      return `waypoint ${step} must have one pose for each robot, ${problem.robots.length} in all`;
    }
    for (const [index, robot] of problem.robots.entries()) {
      const pose = waypoint[index];
      let fault = findPoseFault(problem, pose, tolerance);
      if (step === 0) fault ??= findEndFault(pose, robot, "start", tolerance);
      if (step === path.length - 1) fault ??= findEndFault(pose, robot, "goal", tolerance);
      fault ??= findBoundsFault(problem, robot, pose, tolerance);
      if (fault) return `at waypoint ${step}, ${nameBody("robot", index, robot.name)} ${fault}`;
    }
  }
}
