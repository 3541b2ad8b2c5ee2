import { type Path, type Pose, spatialPose } from "../../planner/model/problem.ts";
import { originOf, poseBetween } from "../../planner/geometry/poses.ts";
import { norm, subtract } from "../../planner/geometry/vector.ts";
import { turnBetween } from "../../planner/model/length.ts";

/** A path at an even pace. */
export interface PacedPath {
  /**
   * While the share grows by s, no point within a robot's reach of its origin moves more than s times this.
   */
  travel: number;
  /** Every robot's pose after a share of the way, from 0 to 1. */
  at(share: number): Pose[];
}

export function pacePath(path: Path, reaches: number[]): PacedPath {
  let travel = 0;
  const edges = (path.length > 1 ? path.slice(1) : path).map((waypoint, edge) => {
    const from = path[edge];
    const length = Math.max(
      ...waypoint.map((to, robot) =>
        norm(subtract(originOf(to), originOf(from[robot]))) + turnBetween(from[robot], to) * reaches[robot]
      ),
    );
    return { from, waypoint, length, begins: (travel += length) - length };
  });
  return {
    travel,
    at(share: number): Pose[] {
      const { from, waypoint, length, begins } = edges.findLast(({ begins }) => begins < share * travel) ??
        edges[0];
      const time = Math.min(1, (share * travel - begins) / length || 0);
      return waypoint.map((to, robot) => poseBetween(spatialPose(from[robot]), spatialPose(to), time));
    },
  };
}

/** Poses at even steps of at most `step`, ends included, unless that would take more than `most` of them. */
export function evenSteps({ travel, at }: PacedPath, step: number, most: number): Path {
  const steps = Math.max(1, Math.min(most - 1, Math.ceil(travel / step)));
  return Array.from({ length: steps + 1 }, (_, frame) => at(frame / steps));
}
