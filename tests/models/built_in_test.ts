import assert from "node:assert/strict";
import { builtInPath } from "../../problems/built_in.ts";
import { generateNails } from "../../problems/generators/nails.ts";
import { loadProblem } from "../../problems/load.ts";
import { plan } from "../../planner/run/plan.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import { verifyPath } from "../../planner/verify/mod.ts";

Deno.test("offices, drones and discs-corridor cannot be solved by a straight move", async () => {
  for (const name of ["offices", "drones", "discs-corridor"]) {
    const problem = await loadProblem(name, { onWarning: assert.fail });
    const straight = [problem.robots.map(({ start }) => start), problem.robots.map(({ goal }) => goal)];
    assert.match(JSON.stringify(verifyPath(problem, straight)), /collide|come within/, name);
  }
});

for (const name of ["offices", "drones"]) {
  Deno.test(`rrt-c solves ${name} with a path that verifies`, async () => {
    const problem = await loadProblem(name);
    const { path } = await plan(problem, { algorithm: "rrt-c", shorten: 0, timeLimit: 600 });
    assert.deepEqual(verifyPath(problem, path), { valid: true });
  });
}

Deno.test("the warehouse's crowd gets through at default settings, by a path that verifies", async () => {
  const problem = await loadProblem("warehouse");
  const { path, times } = await plan(problem, { shorten: 0, timeLimit: 600 });
  assert.deepEqual(verifyPath(problem, path, { times }), { valid: true });
});

Deno.test("a drone and a tree have the sizes of the paper's scene", async () => {
  const { robots, obstacles } = await loadProblem("drones");
  const size = (shape: unknown) =>
    [0, 1, 2].map((axis) => {
      const values = (shape as { mesh: Mesh }).mesh.vertices.filter((_, k) => k % 3 === axis);
      return (Math.max(...values) - Math.min(...values)).toFixed(2);
    });
  assert.deepEqual(size(robots[0].shape), ["0.14", "0.30", "0.17"]);
  assert.equal(size(obstacles[1])[2], "3.20");
});

Deno.test("discs-corridor is solved by shunting the discs through the bay", async () => {
  const problem = await loadProblem("discs-corridor");
  const path = [problem.robots.map(({ start }) => start)];
  const move = (disc: number, ...places: number[][]) =>
    places.forEach((place) => path.push(path.at(-1)!.with(disc, place)));
  const junction = [50, 5];
  const park = (discs: number[]) => discs.forEach((disc, k) => move(disc, junction, [50, 28 - 7 * k]));
  const leave = (discs: number[], xs: number[]) =>
    discs.forEach((disc, k) => move(disc, junction, [xs[k], 5]));
  // Three discs that go into the bay and come out on the side they came from keep their order. Coming out
  // on the other side reverses it.
  park([2, 1, 0]);
  leave([3, 4, 5], [5, 13, 21]);
  leave([0, 1, 2], [95, 87, 79]);
  park([5, 4, 3]);
  leave([3, 4, 5], [72, 65, 58]);
  for (const disc of [5, 4, 3]) move(disc, problem.robots[disc].goal);
  assert.deepEqual(verifyPath(problem, path), { valid: true });
});

Deno.test("nails is what its generator gives, comes apart at default settings, and needs a twist", async () => {
  const problem = await loadProblem("nails", { onWarning: assert.fail });
  assert.deepEqual(JSON.parse(await Deno.readTextFile(await builtInPath("nails"))), generateNails());
  const { path } = await plan(problem, { shorten: 0, timeLimit: 600 });
  assert.deepEqual(verifyPath(problem, path), { valid: true });
  const [nail] = problem.robots, goal = [45, 0, 0, ...nail.start.slice(3)];
  const unturned = { ...problem, robots: [{ ...nail, goal, rotation: "none" as const }] };
  assert.equal((await plan(unturned, { maxIterations: 1300, timeLimit: 600 })).stop, "iteration-limit");
});
