import { type Path, type Pose, type Problem, type Robot, spatialPose } from "./problem.ts";
import type { MetricSettings } from "./settings.ts";
import { goalRadius, nominalGoal } from "./goal.ts";

/** The angle of the short arc between two poses. From the chord, because acos loses small angles to rounding. */
export function turnBetween(from: Pose, to: Pose): number {
  if (from.length < 7 && to.length < 7) {
    const turn = Math.abs((to[2] ?? 0) - (from[2] ?? 0)) % (2 * Math.PI);
    return Math.min(turn, 2 * Math.PI - turn);
  }
  const a = spatialPose(from), b = spatialPose(to);
  let apart = 0, opposite = 0;
  for (let i = 3; i < 7; i++) {
    apart += (a[i] - b[i]) ** 2;
    opposite += (a[i] + b[i]) ** 2;
  }
  return apart === 0 ? 0 : 4 * Math.asin(Math.sqrt(Math.min(apart, opposite)) / 2);
}

/** The square of one robot's distance. */
export function squaredDistance(
  from: Pose,
  to: Pose,
  { rotationWeight = 1, metric }: Partial<MetricSettings>,
): number {
  const shift = Math.hypot(
    from[0] - to[0],
    from[1] - to[1],
    (from.length === 7 ? from[2] : 0) - (to.length === 7 ? to[2] : 0),
  );
  const arc = rotationWeight * turnBetween(from, to);
  return metric === "l1" ? (shift + arc) ** 2 : shift ** 2 + arc ** 2;
}

function distance(from: Pose[], to: Pose[], settings: Partial<MetricSettings>): number {
  return Math.sqrt(
    from.reduce((sum, pose, robot) => sum + squaredDistance(pose, to[robot], settings), 0) / from.length,
  );
}

/** The sum over a path's edges of the root mean square of the robots' distances. */
export function pathLength(path: Path, settings: Partial<MetricSettings> = {}): number {
  return path.slice(1).reduce((sum, waypoint, i) => sum + distance(path[i], waypoint, settings), 0);
}

/** No path is shorter than this. */
export function startGoalDistance({ robots }: Problem): number {
  return pathLength([robots.map((robot) => robot.start), robots.map(nearestGoal)]);
}

/** The pose of the robot's goal that is nearest to its start, whatever stands there. */
export function nearestGoal(robot: Robot): Pose {
  const { start } = robot, goal = nominalGoal(robot), radius = goalRadius(robot);
  if (radius === null) return goal;
  const away = Math.hypot(...goal.map((value, axis) => value - start[axis]));
  return away <= radius ? start : goal.map((value, axis) => value + (start[axis] - value) * radius / away);
}
