import type { Pose, Robot } from "./problem.ts";

/** The goal as one pose. A region's is at its centre, turned as the start is; with no goal it is the start. */
export function nominalGoal({ start, goal }: Robot): Pose {
  if (goal === undefined) return start;
  return Array.isArray(goal) ? goal : [...goal.position, ...start.slice(goal.position.length)];
}

/** How far from its nominal goal a robot may end, in any orientation. Null if that pose itself is wanted. */
export function goalRadius({ goal }: Robot): number | null {
  if (goal === undefined) return Infinity;
  return Array.isArray(goal) ? null : goal.radius;
}
