import type { Command } from "../libraries/commander.ts";
import { parseDecimal } from "../files/text.ts";
import { loadProblem } from "../problems/load.ts";
import { readResultFile } from "../problems/result_file.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Path, Problem } from "../planner/model/problem.ts";
import { verifyPath } from "../planner/verify/mod.ts";

function parseClearance(text: string): number {
  const clearance = parseDecimal(text);
  if (clearance !== undefined && clearance >= 0) return clearance;
  throw new InputError(`--clearance: expected a number, 0 or more, got ${JSON.stringify(text)}`);
}

/** The problem in which each robot's goal keeps its position and is turned as the path leaves it. */
function withFinalRotations(problem: Problem, path: Path): Problem {
  const axes = problem.space === "se3" ? 3 : 2;
  const robots = problem.robots.map((robot, index) =>
    Array.isArray(robot.goal)
      ? { ...robot, goal: [...robot.goal.slice(0, axes), ...path[path.length - 1][index].slice(axes)] }
      : robot
  );
  return { ...problem, robots };
}

async function verify(problemName: string, file: string, flags: { clearance?: number }): Promise<void> {
  const problem = await loadProblem(problemName, { onWarning: (text) => console.error(`warning: ${text}`) });
  const { path } = await readResultFile(file, problem);
  const clearance = flags.clearance ?? problem.clearance;
  const fromOmpl = /\.path$/i.test(file);
  const options = { clearance, rounded: fromOmpl };
  const verdict = verifyPath(problem, path, options);
  if (verdict.valid) {
    const kept = clearance === 0 ? "free of contact" : `all bodies stay at least ${clearance / 2} apart`;
    return console.log(`valid: ${path.length} waypoints from start to goal, in bounds, ${kept}`);
  }
  // OMPL.app has sample paths that reach the goal's position in another orientation. Asked about contact,
  // we answer that, and say what is amiss.
  const turned = fromOmpl && clearance === 0 && path.length > 0 &&
    verifyPath(withFinalRotations(problem, path), path, options);
  if (turned && turned.valid) {
    return console.log(`free of contact and in bounds, but not a solution: ${verdict.reason}`);
  }
  console.log(`invalid: ${(turned || verdict).reason}`);
  Deno.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument("<problem>", "a built-in model, a problem file or an OMPL.app .cfg")
    .argument("<result>", "a result of plan, or an OMPL .path file")
    .option(
      "--clearance <distance>",
      "replaces the problem's clearance; 0 for free of contact",
      parseClearance,
    )
    .action(verify);
}
