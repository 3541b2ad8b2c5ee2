import type { Pose, Tether } from "../../../planner/model/problem.ts";
import { placePoint } from "../../../planner/geometry/poses.ts";

/** A line from a point of one body to a point of another, each in its body's frame. A tether has a length. */
export type Link = Omit<Tether, "length"> & { length?: number };

export function linkEnds({ robots, points }: Link, poses: Pose[]): number[][] {
  return points.map(([x, y, z = 0], end) => placePoint(poses[robots[end]], [x, y, z]));
}
