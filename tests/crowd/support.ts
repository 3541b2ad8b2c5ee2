import assert from "node:assert/strict";
import type { Obstacle, Problem, Robot } from "../../planner/model/problem.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { Random } from "../../planner/sampling/random.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { loadProblem } from "../../problems/load.ts";

export const box = (...sides: number[]): Obstacle => ({
  box: { min: sides.slice(0, sides.length / 2), max: sides.slice(sides.length / 2) },
});

export const disc = (start: number[], goal?: Robot["goal"], radius = 0.35): Robot => ({
  shape: { disc: radius },
  start,
  goal,
});

export function world(max: number[], robots: Robot[], obstacles: Obstacle[] = []): Problem {
  const space = ({ 2: "r2", 3: "se2", 7: "se3" } as const)[robots[0].start.length]!;
  return {
    format: 1,
    name: "test",
    space,
    bounds: { min: max.map(() => 0), max },
    clearance: 0.001,
    robots,
    obstacles,
  };
}

export const loadCase = (name: string) => loadProblem(`${import.meta.dirname}/cases/${name}.json`);

/** Rooms of 3 x 3 cells with a door of one cell in every wall, and discs between random cells. */
export function rooms(across: number, count: number, seed = 1): Problem {
  const random = new Random(seed), side = 4 * across - 1, obstacles: Obstacle[] = [], cells: number[][] = [];
  const doors = Array.from({ length: 2 * across ** 2 }, () => random.below(3));
  for (let x = 0; x < side; x++) {
    for (let y = 0; y < side; y++) {
      const room = 2 * ((x >> 2) * across + (y >> 2));
      const isWall = x % 4 === 3 && y % 4 !== doors[room] || y % 4 === 3 && x % 4 !== doors[room + 1];
      if (isWall) obstacles.push(box(x, y, x + 1, y + 1));
      else cells.push([x + 0.5, y + 0.5]);
    }
  }
  const [starts, goals] = [0, 1].map(() => (random.shuffle(cells), cells.slice(0, count)));
  return world([side, side], starts.map((start, i) => disc(start, goals[i])), obstacles);
}

/** The time limit is far off, so that no result depends on the machine's speed. */
export const run = (problem: Problem, settings: Partial<Settings> = {}) =>
  runScene(compileScene(problem), { algorithm: "crowd", timeLimit: 300, ...settings });

export function solve(problem: Problem, settings: Partial<Settings> = {}) {
  const result = run(problem, settings);
  assert.equal(result.solved, true, result.stop);
  const verdict = verifyPath(problem, result.path, { times: result.times });
  assert(verdict.valid, JSON.stringify(verdict));
  return result;
}
