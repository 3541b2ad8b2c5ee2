import assert from "node:assert/strict";
import { provesNoWay } from "../../planner/bodies/rigid/no_way.ts";
import { complete } from "../../planner/timing/work.ts";
import type { Problem, Shape } from "../../planner/model/problem.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { plan } from "../../planner/run/plan.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { boxMesh } from "../verify/support.ts";
import { box, disc, loadCase, rooms, run, solve, world } from "./support.ts";

/** Two robots that can never pass each other, though each has a way alone. */
const HEAD_ON = world([6, 1], [disc([0.5, 0.5], [5.5, 0.5]), disc([5.5, 0.5], [0.5, 0.5])]);

Deno.test("a sealed goal ends the run early, and names its robot", async () => {
  const { stop, stragglers, iterations } = run(await loadCase("sealed-goal"), { algorithm: "auto" });
  assert.deepEqual([stop, stragglers, iterations], [
    "no-way",
    [{ robot: 0, pose: [0.5, 0.5], alone: true }],
    0,
  ]);
});

function throughDoor(shape: Shape, width: number, pose: number[]): Problem {
  const robots = [{ shape, start: [1.5, 1.5, ...pose], goal: [6.5, 1.5, ...pose] }];
  if (pose.length < 5) return world([8, 6], robots, [box(4, -3, 4.1, 3), box(4, 3 + width, 4.1, 9)]);
  return world([8, 6, 2], robots, [box(4, -3, -3, 4.1, 3, 5), box(4, 3 + width, -3, 4.1, 9, 5)]);
}

const LEVEL = [1, 0, 0, 0, 1];
const WIDTH_OF_ONE: [string, Shape, number[]][] = [
  ["disc", { disc: 0.5 }, []],
  ["rectangle", { box: { min: [-1, -0.5], max: [1, 0.5] } }, [1]],
  ["polygon off its origin", { polygon: [[0, 0], [1, 0], [1, 1], [0, 1]] }, [1]],
  ["ball", { balls: [[0.2, 0, 0, 0.5]] }, LEVEL],
  ["closed mesh", boxMesh({ min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] }), LEVEL],
];

for (const [name, shape, pose] of WIDTH_OF_ONE) {
  Deno.test(`a ${name} is proved to have no way through a door too narrow, but not through one that it fits`, () => {
    const proves = (width: number) =>
      complete(provesNoWay(compileScene(throughDoor(shape, width, pose)), 0, 60_000));
    assert.deepEqual([proves(0.7), proves(1.003)], [true, false]);
  });
}

Deno.test("a run that fails says who was left and where, and blames nobody alone", () => {
  const { stop, stragglers, iterations } = run(HEAD_ON, { maxIterations: 700 });
  assert.deepEqual([stop, iterations], ["iteration-limit", 700]);
  assert(stragglers!.length > 0);
  for (const { robot, pose, alone } of stragglers!) {
    assert.equal(alone, undefined);
    assert.notDeepEqual(pose, HEAD_ON.robots[robot].goal);
  }
});

Deno.test("the limits of time and memory end a run", () => {
  assert.equal(run(HEAD_ON, { timeLimit: 0.05 }).stop, "time-limit");
  const parked = Array.from({ length: 60 }, (_, i) => [0.5 + i % 6, 2.5 + Math.floor(i / 6)]).map((at) =>
    disc(at, at)
  );
  const crowded = world([6, 12], [...HEAD_ON.robots, ...parked], [box(0, 1, 6, 2)]);
  assert.equal(run(crowded, { memoryLimit: 1, maxIterations: 20_000 }).stop, "memory-limit");
});

Deno.test("cancelling ends a search, and a shortening with its best path", async () => {
  const cancelIn = (problem: Problem, wanted: string) => {
    const stopper = new AbortController();
    const onProgress = ({ phase }: { phase: string }) => phase === wanted && stopper.abort();
    const settings = { algorithm: "crowd", timeLimit: 1e4, shorten: 1e4, objective: "flowtime" } as const;
    return plan(problem, settings, { signal: stopper.signal, onProgress });
  };
  assert.equal((await cancelIn(HEAD_ON, "search")).stop, "cancelled");
  const problem = rooms(4, 50), { path, times } = await cancelIn(problem, "shorten");
  assert.equal(verifyPath(problem, path, { times }).valid, true);
});

Deno.test("a seed repeats its run, and another seed does not", () => {
  const pathOf = (seed: number) =>
    solve(rooms(3, 20), { seed, objective: "flowtime", shortenAttempts: 60 }).path;
  assert.deepEqual(pathOf(4), pathOf(4));
  assert.notDeepEqual(pathOf(4), pathOf(5));
});

Deno.test("until: limit keeps the shortest of many marches", () => {
  const problem = rooms(3, 15),
    first = solve(problem),
    last = solve(problem, { until: "limit", maxIterations: 600 });
  assert.equal(last.stop, "iteration-limit");
  assert(last.length! < first.length!);
  assert.equal(last.lengthOverTime[0][1], first.length);
});
