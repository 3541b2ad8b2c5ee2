import assert from "node:assert/strict";
import { cartsInRooms } from "../../bench/crowds/scenes.ts";
import { pathLength } from "../../planner/model/length.ts";
import { arrivalTimes } from "../../planner/model/schedule.ts";
import { componentsInOrder } from "../../planner/optimisers/schedule/cycles.ts";
import { loadProblem } from "../../problems/load.ts";
import { box, disc, rooms, solve, world } from "./support.ts";

for (const objective of ["flowtime", "makespan", "length"] as const) {
  Deno.test(`shortening improves a crowd's ${objective} by a fifth or more`, () => {
    const problem = rooms(4, 30),
      first = solve(problem),
      shortened = solve(problem, { objective, shortenAttempts: 600 });
    assert(shortened[objective]! < 0.8 * first[objective]!, `${first[objective]} to ${shortened[objective]}`);
    assert.equal(shortened.rawLength, first.length);
    assert(Math.abs(shortened.length! / pathLength(shortened.path) - 1) < 1e-9);
  });
}

Deno.test("robots do not wait on each other's waypoints", () => {
  const robots = [
    { ...disc([1, 1], [9, 1]), maxSpeed: 4 },
    { ...disc([1, 3], [9, 3]), maxSpeed: 0.5 },
    disc([1, 5], [3, 5]),
  ];
  for (const algorithm of ["crowd", "rrt-c", "hara-c"]) {
    const { path, times } = solve(world([10, 6], robots), {
      algorithm,
      objective: "flowtime",
      shortenAttempts: 300,
    });
    const late = arrivalTimes(path, times!).map((time, robot) => time / [2, 16, 2][robot]);
    assert(late.every((share) => share > 0.999 && share < 1.03), `${algorithm}: ${late}`);
  }
});

for (
  const [model, algorithm] of [["discs-doorway", "hara-c"], ["cradle-9", "harf-c"], ["drones", "hara-c"]]
) {
  Deno.test(`the objectives improve the path of ${algorithm} on ${model}`, async () => {
    const problem = await loadProblem(model), first = solve(problem, { algorithm });
    for (const objective of ["flowtime", "makespan"] as const) {
      assert(
        solve(problem, { algorithm, objective, shortenAttempts: 40 })[objective]! < first[objective]!,
        objective,
      );
    }
  });
}

Deno.test("turning robots are scheduled within their turn rates", () => {
  const carts = cartsInRooms(14, 2, 3),
    problem = { ...carts, robots: carts.robots.map((robot, i) => ({ ...robot, maxTurnRate: 0.3 + i / 5 })) };
  assert(
    solve(problem, { objective: "flowtime", shortenAttempts: 30 }).flowtime! < 0.7 * solve(problem).flowtime!,
  );
});

Deno.test("a single attempt never makes the objective worse", () => {
  const lone = world([6, 4], [disc([1, 1], [5, 1])], [box(2.5, 0, 3.5, 2)]);
  for (const problem of [lone, rooms(2, 5)]) {
    for (const objective of ["flowtime", "makespan", "length"] as const) {
      assert(solve(problem, { objective, shortenAttempts: 1 })[objective]! <= solve(problem)[objective]!);
    }
  }
});

Deno.test("with coordination the robots are retimed and keep to their lines", () => {
  const problem = world([10, 10], [disc([1, 5], [9, 5]), disc([5, 1], [5, 9]), disc([1, 1], [2, 1])]);
  const settings = { algorithm: "rrt-c", coordination: true };
  const { path, flowtime } = solve(problem, { ...settings, objective: "flowtime", shortenAttempts: 50 });
  assert(flowtime! < solve(problem, settings).flowtime!);
  assert(path.every(([across, up]) => across[1] === 5 && up[0] === 5));
});

Deno.test("a cycle of waits is one group, which comes after all that it waits for", () => {
  const groups = componentsInOrder([[1], [2], [0, 3], [4], [], [5, 0]]);
  assert.deepEqual(groups.map((group) => group.toSorted()), [[4], [3], [0, 1, 2], [5]]);
});
