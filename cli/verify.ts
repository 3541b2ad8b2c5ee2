import type { Command } from "../libraries/commander.ts";
import { loadProblem } from "../problems/load.ts";
import { readResultFile, type SavedMotion } from "../problems/result_file.ts";
import type { Path, Problem } from "../planner/model/problem.ts";
import { type Arrivals, arrivals } from "../planner/model/schedule.ts";
import { trackArrivals } from "../planner/model/trajectory.ts";
import { addClearanceFlag, isOmplPath, verifySaved } from "./saved_verdict.ts";
import { describeProof } from "./verify_report.ts";

/** A figure printed to six digits is still the same. */
const SAME_FIGURE = 1e-5;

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

function measureArrivals({ path, times, trajectories }: SavedMotion): Arrivals | undefined {
  return trajectories ? trackArrivals(trajectories) : times && arrivals(path, times);
}

/** Why the figures that a file gives are not those of its own path and times, if they are not. */
function findFalseClaim(saved: SavedMotion, measured: Arrivals): string | undefined {
  const key = (["makespan", "flowtime"] as const).find((key) =>
    Math.abs((saved[key] ?? measured[key]) - measured[key]) > SAME_FIGURE * measured[key]
  );
  return key && `the file gives a ${key} of ${saved[key]}, but its path and times give ${measured[key]}`;
}

function reject(reason: string): void {
  console.log(`invalid: ${reason}`);
  Deno.exitCode = 1;
}

async function verify(problemName: string, file: string, flags: { clearance?: number }): Promise<void> {
  const problem = await loadProblem(problemName, { onWarning: (text) => console.error(`warning: ${text}`) });
  const saved = await readResultFile(file, problem), { path } = saved;
  const clearance = flags.clearance ?? problem.clearance;
  const verdict = verifySaved(problem, saved, file, clearance);
  if (verdict.valid) {
    const measured = measureArrivals(saved), falseClaim = measured && findFalseClaim(saved, measured);
    if (falseClaim) return reject(falseClaim);
    return console.log(describeProof(problem, saved, clearance, verdict.contacts ?? [], measured).join("\n"));
  }
  // OMPL.app has sample paths that reach the goal's position in another orientation. Asked about contact,
  // we answer that, and say what is amiss.
  const turned = isOmplPath(file) && clearance === 0 && path.length > 0 &&
    verifySaved(withFinalRotations(problem, path), saved, file, clearance);
  if (turned && turned.valid) {
    return console.log(`free of contact and in bounds, but not a solution: ${verdict.reason}`);
  }
  reject((turned || verdict).reason);
}

export function define(command: Command): void {
  addClearanceFlag(command)
    .argument("<problem>", "a built-in model, a problem file or an OMPL.app .cfg")
    .argument("<result>", "a result of plan, a .csv of trajectories, or an OMPL .path file")
    .action(verify);
}
