import { existsSync } from "node:fs";
import { makeBundle, type PlannerSource } from "../../experiments/planners/bundle.ts";
import { OutsideRunner } from "../../outside/runner.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { ROOT } from "../support/cli.ts";

/** The system's Python, where there is one, starts far sooner than a version manager's. */
const PYTHON = existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
export const SCRIPTED = [PYTHON, "-S", `${ROOT}tests/outside/scripted.py`];

/** A disc must go round a block. Over the top at y = 8, its path has length 12. */
export const BLOCK: Problem = {
  format: 1,
  name: "block",
  space: "r2",
  bounds: { min: [0, 0], max: [10, 10] },
  clearance: 0.1,
  robots: [{ shape: { disc: 0.5 }, start: [2, 5], goal: [8, 5] }],
  obstacles: [{ box: { min: [4, 4], max: [6, 6] } }],
};

export async function runnerOf(source: PlannerSource, folder = ROOT) {
  const runner = new OutsideRunner(await makeBundle(source, folder));
  const keys = new Map<Problem, string>();
  return Object.assign(runner, {
    solve(parameters = {}, settings = {}, problem = BLOCK) {
      if (!keys.has(problem)) keys.set(problem, `p${keys.size}`);
      return runner.run({ problem, key: keys.get(problem)!, settings, parameters });
    },
  });
}

export function isAlive(pid: number) {
  try {
    return !/\) Z /.test(Deno.readTextFileSync(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

/** What scripted.py noted in a folder that it was given. */
export function traces(folder: string) {
  const [pid, cwd, token] = JSON.parse(Deno.readTextFileSync(`${folder}/planner`));
  return { pids: [pid, Number(Deno.readTextFileSync(`${folder}/daemon`))], cwd, token };
}
