import assert from "node:assert/strict";
import { type CustomSpace, pathLength, plan, planInSpace, type PlanResult, verifyPath } from "../../mod.ts";
import { measure, pathOf } from "../../planner/geometry/trajectory.ts";
import { arrivals, earliestTimes } from "../../planner/model/schedule.ts";
import { PLANNERS } from "../../planner/planners/mod.ts";
import { Random } from "../../planner/sampling/random.ts";
import { complete } from "../../planner/timing/work.ts";
import { box, disc, rooms, world } from "../crowd/support.ts";
import { emptyFleet, model, randomPose } from "./scenes.ts";

const untimed = (result: PlanResult) => ({ ...result, seconds: 0, firstPathSeconds: 0, lengthOverTime: [] });

const ROUND_A_WALL = world([8, 6], [disc([1, 1], [7, 1]), disc([7, 2], [1, 2])], [box(3.5, 0, 4.5, 3)]);
/** Each has a way alone, so nothing can be proved. */
const HEAD_ON = world([6, 1], [disc([0.5, 0.5], [5.5, 0.5]), disc([5.5, 0.5], [0.5, 0.5])]);

for (const { name, hasVariants } of PLANNERS) {
  const algorithm = hasVariants ? `${name}-c` : name;
  Deno.test(`${algorithm} keeps the contract: a proved path that repeats, and an end at every limit`, async () => {
    const result = await plan(ROUND_A_WALL, { algorithm, shortenAttempts: 30, timeLimit: 600 });
    assert.deepEqual(verifyPath(ROUND_A_WALL, result.path, { times: result.times }), { valid: true });
    assert(Math.abs(result.length! - pathLength(result.path)) < 1e-9 && result.length! <= result.rawLength!);
    const again = await plan(ROUND_A_WALL, { ...result.settings, maxIterations: result.iterations });
    assert.deepEqual(again.path, result.path);
    assert.equal(new Set(result.path.flat()).size, result.path.flat().length, "waypoints share a pose");

    const limited = await plan(HEAD_ON, { algorithm, maxIterations: 50 });
    assert.deepEqual([limited.stop, limited.iterations, limited.stragglers!.length > 0], [
      "iteration-limit",
      50,
      true,
    ]);
    assert.equal((await plan(HEAD_ON, { algorithm, timeLimit: 0.03 })).stop, "time-limit");
    const stopper = new AbortController(),
      watch = { signal: stopper.signal, onProgress: () => stopper.abort() };
    assert.equal((await plan(HEAD_ON, { algorithm, timeLimit: 600 }, watch)).stop, "cancelled");
  });
}

Deno.test("a trajectory measures as its path does", () => {
  const random = new Random(3), metric = { rotationWeight: 2, metric: "l1" } as const;
  for (const space of ["r2", "se2", "se3"] as const) {
    const problem = emptyFleet(random, space, 5);
    const trajectory = problem.robots.map(({ start }, robot) => {
      const track = { times: [0], poses: [start] };
      for (let leg = 0; leg < 2 * robot; leg++) {
        track.times.push(track.times.at(-1)! + 1 + random.below(4));
        track.poses.push(leg % 3 === 1 ? track.poses.at(-1)! : randomPose(random, space, 9));
      }
      return track;
    });
    const path = complete(pathOf(trajectory)), measured = complete(measure(problem, trajectory, metric));
    const expected = { length: pathLength(path, metric), ...arrivals(path, earliestTimes(problem, path)) };
    for (const [key, value] of Object.entries(expected)) {
      assert(Math.abs(measured[key] / value - 1) < 1e-9, `${space} ${key}`);
    }
  }
});

Deno.test("auto's result is that of the planner that won, as if it had been named", async () => {
  for (
    const [name, winner] of [["discs-small", "hara-c"], ["discs-doorway", "crowd"], ["cradle-64", "hara-c"]]
  ) {
    const result = await plan(model(name), { shortenAttempts: 50 });
    assert.deepEqual(
      untimed(result),
      untimed(await plan(model(name), { algorithm: winner, shortenAttempts: 50 })),
      name,
    );
  }
});

Deno.test("auto slides parts that lock each other, and leaves parts with room to the others", async () => {
  const stack = (play: number) => {
    const level = (x: number, z: number) => [x, 4, z, 0, 0, 0, 1], wall = 0.5 + play;
    const robots = [0, 1].map((i) => ({
      shape: box(-0.5, -0.5, -0.5, 0.5, 0.5, 0.5),
      start: level(2, 0.6 + 1.1 * i),
      goal: level(6, 1.7 - 1.1 * i),
    }));
    const sides = [[0, 2, 2 - wall, 6], [2 + wall, 2, 4, 6], [0, 2, 4, 4 - wall], [0, 4 + wall, 4, 6]];
    return world([8, 8, 8], robots, [...sides.map(([x0, y0, x1, y1]) => box(x0, y0, -1, x1, y1, 5))]);
  };
  const winnerOn = async (play: number) =>
    (await plan(stack(play), { shorten: 0, timeLimit: 600 })).settings.algorithm;
  assert.equal(await winnerOn(0.01), "slide-c");
  assert.notEqual(await winnerOn(1.2), "slide-c");
});

Deno.test("a setting that only steers the trees does not change what auto tries", async () => {
  const problem = rooms(4, 40), usual = await plan(problem, { shorten: 0 });
  assert.equal(usual.settings.algorithm, "crowd");
  assert.deepEqual(
    (await plan(problem, { shorten: 0, informed: false, maxIterations: 2000 })).path,
    usual.path,
  );
});

Deno.test("a setting that cannot be honoured is refused by name", async () => {
  const line: CustomSpace = { dimension: 1, sample: () => {}, distance: () => 1, edgeFree: () => true };
  await assert.rejects(
    planInSpace(line, [0], [1], { algorithm: "crowd" }),
    /algorithm: crowd .* a space of your own/,
  );
  await assert.rejects(planInSpace(line, [0], [1], { objective: "makespan" }), /objective: applies to poses/);
  await assert.rejects(
    plan(ROUND_A_WALL, { algorithm: "crowd", coordination: true }),
    /crowd .* with coordination/,
  );
});

Deno.test("a result says when its path is another planner's", async () => {
  const problem = rooms(3, 12), settings = { algorithm: "hara-c", timeLimit: 600, shortenAttempts: 300 };
  assert.equal((await plan(problem, { ...settings, objective: "flowtime" })).pathBy, "crowd");
  assert(!("pathBy" in await plan(problem, settings)));
  assert(!("pathBy" in await plan(problem, { ...settings, algorithm: "crowd", objective: "flowtime" })));
  assert(!("pathBy" in await plan(model("cradle-9"), { ...settings, objective: "flowtime" })));
  assert.equal((await plan(model("cradle-9"), { algorithm: "crowd", shorten: 0 })).pathBy, "hara-c");
});
