import assert from "node:assert/strict";
import { cartsInRooms, dronesInOffices, offTheGrid } from "../../bench/crowds/scenes.ts";
import type { Robot } from "../../planner/model/problem.ts";
import { box, disc, loadCase, rooms, solve, world } from "./support.ts";

Deno.test("four robots back out of a dead end and enter it in reverse", async () => {
  const problem = await loadCase("junction-give-way");
  for (let seed = 1; seed <= 5; seed++) solve(problem, { algorithm: "auto", seed, maxIterations: 1000 });
});

Deno.test("a disc goes round a solid polygon", async () => {
  solve(await loadCase("polygon-obstacle"), { maxIterations: 20 });
});

Deno.test("a robot without a goal stays if it can, and steps aside if it must", async () => {
  solve(await loadCase("robot-without-goal"), { algorithm: "auto" });
  const robots = [disc([0.5, 0.5], [6.5, 0.5]), disc([2.5, 0.5]), disc([4.5, 2.5])];
  const { path } = solve(world([7, 3], robots, [box(0, 1, 4, 3), box(5, 1, 7, 3)]), { maxIterations: 200 });
  assert.notDeepEqual(path.at(-1)![1], robots[1].start);
  assert(path.every((waypoint) => waypoint[2][1] === 2.5));
});

Deno.test("robots share one goal region", () => {
  const problem = rooms(3, 6), goal = { position: [5.5, 5.5], radius: 1.6 };
  solve({ ...problem, robots: problem.robots.map((robot) => ({ ...robot, goal })) }, { maxIterations: 2000 });
});

Deno.test("a third of the cells of a map of rooms can be robots", () => {
  for (let seed = 1; seed <= 3; seed++) solve(rooms(4, 55, seed), { seed, maxIterations: 3000 });
});

for (const scale of [1e-3, 1, 1e4]) {
  Deno.test(`unequal robots off the cells' centres cross a turned map, at a scale of ${scale}`, () => {
    solve(offTheGrid(rooms(4, 35), 0.7 + scale, scale, 2), { maxIterations: 5000 });
  });
}

Deno.test("discs pass a thin door with 1% of play in a hall 300 discs wide", () => {
  const robots = [0, 1, 2].flatMap((
    i,
  ) => [disc([20, 20 + i], [180, 50 + i]), disc([180, 20 + i], [20, 50 + i])]);
  solve(world([200, 100], robots, [box(100, 0, 100.05, 71.3), box(100, 72.007, 100.05, 100)]), {
    maxIterations: 5000,
  });
});

Deno.test("robots of very different sizes take the doors that they fit", () => {
  const small = [0, 1, 2, 3, 4, 5].map((i) => disc([9, 1 + i / 2], [1, 1 + i / 2], 0.1));
  const robots = [disc([2, 2], [8, 2], 0.8), disc([8, 6], [2, 6], 0.8), ...small];
  solve(world([10, 8], robots, [box(5, 0, 5.2, 1), box(5, 1.3, 5.2, 5), box(5, 6.8, 5.2, 8)]), {
    maxIterations: 5000,
  });
});

Deno.test("carts turn to pass doors, wherever their origin is", () => {
  const problem = cartsInRooms(12, 2, 1), shape = { box: { min: [-0.1, -0.3], max: [1.3, 0.3] } };
  solve(problem, { maxIterations: 3000 });
  const atAxle = ([x, y, angle]: number[]) => [x - 0.6 * Math.cos(angle), y - 0.6 * Math.sin(angle), angle];
  const robots = problem.robots.map(({ start, goal }) => ({
    shape,
    start: atAxle(start),
    goal: atAxle(goal as number[]),
  }));
  solve({ ...problem, robots }, { maxIterations: 3000 });
});

Deno.test("level drones fly through the doors of offices", async () => {
  solve(await dronesInOffices(8, 1));
});

Deno.test("a plate that has to roll to pass a slot is given a way by sampling", () => {
  const shape = { box: { min: [-0.5, -0.5, -0.05], max: [0.5, 0.5, 0.05] } },
    at = (x: number, y: number) => [x, y, 1, 0, 0, 0, 1];
  const robots: Robot[] = [{ shape, start: at(1, 1), goal: at(5, 1) }, {
    shape,
    start: at(5, 3),
    goal: at(1, 3),
  }];
  solve(world([6, 4, 2], robots, [box(3, -2, -2, 3.1, 1.75, 4), box(3, 2.25, -2, 3.1, 6, 4)]));
});

Deno.test("tethered robots keep their tether", () => {
  const problem = world([8, 6], [disc([1, 1], [7, 1]), disc([1, 2], [7, 2])], [box(3, 0, 4, 3)]);
  const tethers = [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 1.5 }];
  const { settings, pathBy } = solve({ ...problem, tethers }, {
    objective: "makespan",
    shortenAttempts: 200,
  });
  assert.deepEqual([settings.algorithm, pathBy], ["crowd", "slide-c"]);
});

Deno.test("robots that are at their goals already have a path", () => {
  const { makespan } = solve(world([3, 3], [disc([1, 1], [1, 1]), disc([2, 2], [2, 2])]), {
    shortenAttempts: 10,
  });
  assert.equal(makespan, 0);
});
