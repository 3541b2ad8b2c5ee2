import type { Path } from "../planner/model/problem.ts";
import { motionBetween, type Placement, placementAt } from "../planner/verify/motion.ts";
import { norm } from "../planner/verify/vector.ts";

/**
 * Placements of every robot along a path, ends included, at an even pace: no point within a robot's `reach`
 * moves more than `step` from one frame to the next, unless that would take more than `most` frames.
 */
export function evenFrames(path: Path, reaches: number[], step: number, most: number): Placement[][] {
  const edges = (path.length > 1 ? path.slice(1) : path).map((waypoint, edge) => {
    const motions = waypoint.map((pose, robot) => motionBetween(path[edge][robot], pose));
    const travels = motions.map(({ velocity, spin }, robot) => norm(velocity) + norm(spin) * reaches[robot]);
    return { motions, travel: Math.max(...travels) };
  });
  const total = edges.reduce((sum, { travel }) => sum + travel, 0);
  const steps = Math.max(1, Math.min(most - 1, Math.ceil(total / step)));
  let edge = 0;
  let behind = 0;
  return Array.from({ length: steps + 1 }, (_, frame) => {
    const travelled = total * frame / steps;
    while (edge < edges.length - 1 && behind + edges[edge].travel < travelled) behind += edges[edge++].travel;
    const time = Math.min(1, (travelled - behind) / edges[edge].travel || 0);
    return edges[edge].motions.map((motion) => placementAt(motion, time));
  });
}
