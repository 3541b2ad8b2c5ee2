import { generateCradle } from "../problems/generators/cradle.ts";
import { loadProblem } from "../problems/load.ts";
import { readResultFile } from "../problems/result_file.ts";
import { plan } from "../planner/run/plan.ts";
import type { Path, Problem } from "../planner/model/problem.ts";
import { type VerifyOptions, verifyPath } from "../planner/verify/mod.ts";
import { tableHeader, tableRow } from "./markdown.ts";

function report(name: string, problem: Problem, path: Path, options?: VerifyOptions): void {
  const began = performance.now();
  const verdict = verifyPath(problem, path, options);
  const seconds = ((performance.now() - began) / 1000).toFixed(2);
  const outcome = verdict.valid ? "valid" : verdict.reason;
  console.log(tableRow([name, problem.robots.length, path.length, seconds, outcome]));
}

/** How long `verify` takes on large fleets, large molecules and detailed meshes. */
export default async function (): Promise<void> {
  console.log(tableHeader(["path", "robots", "waypoints", "seconds", "verdict"]));
  const planned: [string, Problem][] = [
    ["cradle of 1,024", generateCradle({ grid: 32, spacing: 15, balls: 15 })],
    ["four molecules of 1,250 balls", generateCradle({ grid: 2, spacing: 18, balls: 1250 })],
    ["offices", await loadProblem("offices")],
  ];
  for (const [name, problem] of planned) report(name, problem, (await plan(problem)).path);

  const resources = Deno.env.get("OMPL_RESOURCES");
  for (const name of resources ? ["Apartment", "alpha-1.5"] : []) {
    const problem = await loadProblem(`${resources}/3D/${name}.cfg`);
    const { path } = await readResultFile(`${resources}/3D/${name}.path`, problem);
    report(`OMPL.app's ${name}.path`, problem, path, { clearance: 0, rounded: true });
  }
}
