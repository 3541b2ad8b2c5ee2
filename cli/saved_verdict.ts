import { parseDecimal } from "../files/text.ts";
import type { Command } from "../libraries/commander.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { type Verdict, verifyPath, verifyTrajectories } from "../planner/verify/mod.ts";
import type { SavedMotion } from "../problems/result_file.ts";

function parseClearance(text: string): number {
  const clearance = parseDecimal(text);
  if (clearance !== undefined && clearance >= 0) return clearance;
  throw new InputError(`--clearance: expected a number, 0 or more, got ${JSON.stringify(text)}`);
}

export function addClearanceFlag(command: Command): Command {
  const help = "replaces the problem's clearance; 0 for free of contact";
  return command.option("--clearance <distance>", help, parseClearance);
}

export function isOmplPath(file: string): boolean {
  return /\.path$/i.test(file);
}

/** The verdict on what a file holds. OMPL's paths and other programs' tables are printed to few digits. */
export function verifySaved(problem: Problem, saved: SavedMotion, file: string, clearance: number): Verdict {
  const { path, times, trajectories } = saved;
  if (trajectories) return verifyTrajectories(problem, trajectories, { clearance, rounded: true });
  return verifyPath(problem, path, { clearance, times, rounded: isOmplPath(file) });
}
