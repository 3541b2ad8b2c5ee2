import { generateCradle } from "../problems/generators/cradle.ts";
import { loadProblem } from "../problems/load.ts";
import { readResultFile } from "../problems/result_file.ts";
import { plan } from "../planner/run/plan.ts";
import type { Path, Problem } from "../planner/model/problem.ts";
import { earliestTimes } from "../planner/model/schedule.ts";
import { type VerifyOptions, verifyPath } from "../planner/verify/mod.ts";
import { tableHeader, tableRow } from "./markdown.ts";

function report(name: string, problem: Problem, path: Path, options?: VerifyOptions): void {
  const began = performance.now();
  const verdict = verifyPath(problem, path, options);
  const seconds = ((performance.now() - began) / 1000).toFixed(2);
  const outcome = verdict.valid ? "valid" : verdict.reason;
  console.log(tableRow([name, problem.robots.length, path.length, seconds, outcome]));
}

/**
 * Discs that drive down the aisles of a square of shelves, in ranks that start one after another. Each step of the
 * clock is a waypoint, at which most stand or go straight on. `turn` is the angle of the whole map.
 */
function aisles(robots: number, shelves: number, waypoints: number, turn: number): [Problem, Path] {
  const side = Math.round(Math.sqrt(shelves)), width = 2 * side, ranks = Math.ceil(robots / side);
  const turned = (x: number, y: number): number[] => [
    x * Math.cos(turn) - y * Math.sin(turn),
    x * Math.sin(turn) + y * Math.cos(turn),
  ];
  const path: Path = [];
  for (let step = 0; step < waypoints; step++) {
    path.push(Array.from({ length: robots }, (_, robot) => {
      const rank = Math.floor(robot / side),
        progress = 1.5 * step / waypoints - (rank + robot % side / side) / ranks / 2;
      if (step > 0 && (progress <= 0 || progress > 1.01)) return path[step - 1][robot];
      return turned(
        ranks - rank + Math.min(1, Math.max(0, progress)) * (width - ranks),
        2 * (robot % side) + 1.5,
      );
    }));
  }
  const obstacles = Array.from({ length: side * side }, (_, shelf) => {
    const [x, y] = [2 * (shelf % side), 2 * Math.floor(shelf / side)];
    return { box: { min: [x, y], max: [x + 1, y + 1] }, ...turn !== 0 && { pose: [0, 0, turn] } };
  });
  return [{
    format: 1,
    name: "aisles",
    space: "r2",
    bounds: { min: [-2 * width, -2 * width], max: [2 * width, 2 * width] },
    clearance: 0.01,
    robots: path[0].map((start, robot) => ({ shape: { disc: 0.35 }, start, goal: path.at(-1)![robot] })),
    obstacles,
  }, path];
}

/** How long `verify` takes on large fleets, crowds on maps, large molecules and detailed meshes. */
export default async function (): Promise<void> {
  console.log(tableHeader(["path", "robots", "waypoints", "seconds", "verdict"]));
  const planned: [string, Problem][] = [
    ["cradle of 1,024", generateCradle({ grid: 32, spacing: 15, balls: 15 })],
    ["cradle of 10,000", generateCradle({ grid: 100, spacing: 15, balls: 15 })],
    ["four molecules of 1,250 balls", generateCradle({ grid: 2, spacing: 18, balls: 1250 })],
    ["offices", await loadProblem("offices")],
  ];
  for (const [name, problem] of planned) report(name, problem, (await plan(problem)).path);

  for (const [name, turn] of [["aisles among 100,000 boxes", 0], ["the same, turned", 0.4]] as const) {
    const [problem, path] = aisles(1000, 100_000, 3000, turn);
    report(name, problem, path, { times: earliestTimes(problem, path) });
  }

  const resources = Deno.env.get("OMPL_RESOURCES");
  for (const name of resources ? ["Apartment", "alpha-1.5"] : []) {
    const problem = await loadProblem(`${resources}/3D/${name}.cfg`);
    const { path } = await readResultFile(`${resources}/3D/${name}.path`, problem);
    report(`OMPL.app's ${name}.path`, problem, path, { clearance: 0, rounded: true });
  }
}
