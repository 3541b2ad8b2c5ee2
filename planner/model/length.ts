import { type Path, type Pose, type Problem, spatialPose } from "./problem.ts";
import type { MetricSettings } from "./settings.ts";

function distance(from: Pose[], to: Pose[], { rotationWeight = 1, metric }: Partial<MetricSettings>): number {
  const sum = from.reduce((total, pose, robot) => {
    const a = spatialPose(pose), b = spatialPose(to[robot]);
    const shift = Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    const chord = (sign: number): number => Math.hypot(...[3, 4, 5, 6].map((i) => a[i] - sign * b[i]));
    const arc = rotationWeight * 4 * Math.asin(Math.min(chord(1), chord(-1)) / 2);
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
