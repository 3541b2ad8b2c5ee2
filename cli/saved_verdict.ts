import type { Problem } from "../planner/model/problem.ts";
import { type Verdict, verifyPath, verifyTrajectories } from "../planner/verify/mod.ts";
import type { SavedMotion } from "../problems/result_file.ts";

export function isOmplPath(file: string): boolean {
  return /\.path$/i.test(file);
}

/** The verdict on what a file holds. OMPL's paths and other programs' tables are printed to few digits. */
export function verifySaved(problem: Problem, saved: SavedMotion, file: string, clearance: number): Verdict {
  const { path, times, trajectories } = saved;
  if (trajectories) return verifyTrajectories(problem, trajectories, { clearance, rounded: true });
  return verifyPath(problem, path, { clearance, times, rounded: isOmplPath(file) });
}
