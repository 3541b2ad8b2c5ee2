// A second opinion on a path. Nothing in this folder may use the planner's geometry or collision code.
import { InputError } from "../model/input_error.ts";
import type { Path, Problem } from "../model/problem.ts";
import { findContactFault } from "./contacts.ts";
import { findWaypointFault, type Tolerance } from "./waypoints.ts";
import { checkProblem } from "../model/problem_check.ts";

export type Verdict = { valid: true } | { valid: false; reason: string };

export interface VerifyOptions {
  /** Replaces the problem's clearance. With 0 the bodies need only be free of contact. */
  clearance?: number;
  /** The path was printed to six digits, as OMPL prints it, and need match its ends and bounds only so well. */
  rounded?: boolean;
}

const EXACT: Tolerance = { position: 1e-9, rotation: 1e-6 };
const ROUNDED: Tolerance = { position: 1e-5, rotation: 2e-5 };

/**
 * Proves that a path leads from the start to the goal, stays in bounds, and keeps half the clearance
 * between all bodies at every instant. Otherwise it says which robots fail, on which edge and when.
 */
export function verifyPath(problem: Problem, path: Path, options: VerifyOptions = {}): Verdict {
  // Unlike a search, a check can do with no clearance at all.
  checkProblem(problem?.clearance === 0 ? { ...problem, clearance: 1 } : problem);
  const clearance = options.clearance ?? problem.clearance;
  if (!Number.isFinite(clearance) || clearance < 0) {
    throw new InputError(`clearance must be a number, 0 or more, not ${clearance}`);
  }
  const reason = findWaypointFault(problem, path, options.rounded ? ROUNDED : EXACT) ??
    findContactFault(problem, path, clearance);
  return reason === undefined ? { valid: true } : { valid: false, reason };
}
