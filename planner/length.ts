import { type Path, type Pose, type Problem, spatialPose } from "./problem.ts";
import { angleBetween } from "./spaces/quaternion.ts";
import type { MetricSettings } from "./spaces/fleet_metric.ts";

const pair = new Float64Array(14);

function distance(from: Pose[], to: Pose[], { rotationWeight = 1, metric }: Partial<MetricSettings>): number {
  const sum = from.reduce((total, pose, robot) => {
    pair.set(spatialPose(pose));
    pair.set(spatialPose(to[robot]), 7);
    const shift = Math.hypot(pair[0] - pair[7], pair[1] - pair[8], pair[2] - pair[9]);
    const arc = rotationWeight * angleBetween(pair, 3, 10);
    return total + (metric === "l1" ? (shift + arc) ** 2 : shift ** 2 + arc ** 2);
  }, 0);
  return Math.sqrt(sum / from.length);
}

/** The sum over a path's edges of the root mean square of the robots' distances. */
export function pathLength(path: Path, settings: Partial<MetricSettings> = {}): number {
  return path.slice(1).reduce((sum, waypoint, i) => sum + distance(path[i], waypoint, settings), 0);
}

/** No path is shorter than this. */
export function startGoalDistance({ robots }: Problem): number {
  return pathLength([robots.map((robot) => robot.start), robots.map((robot) => robot.goal)]);
}
