import { autoInAnySpace } from "../model/algorithm.ts";
import type { Problem } from "../model/problem.ts";

/** The planner that a name stands for on this problem. It is cheap, and depends on nothing else. */
export function resolveAlgorithm(name: string, problem: Problem): string {
  if (name !== "auto") return name;
  // Admission moves a robot at a time, which a short tether all but forbids.
  if (problem.tethers?.length) return "rrt-c";
  return autoInAnySpace(problem.robots.length);
}
