import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { type GeneralProblem, loadProblem, pathLength, plan, verifyPath } from "../../mod.ts";
import { problemOf } from "./scenes.ts";

const QUICK = { shortenAttempts: 100, timeLimit: 600, maxIterations: 300_000 };
const read = (name: string) =>
  loadProblem<GeneralProblem>(fileURLToPath(new URL(`cases/${name}.json`, import.meta.url)));

async function solved(problem: GeneralProblem, settings = {}) {
  const result = await plan(problem, { ...QUICK, ...settings });
  assert(result.solved);
  assert.deepEqual(verifyPath(problem, result.path, { times: result.times }), { valid: true });
  assert(Math.abs(result.length! - pathLength(result.path)) < 1e-9);
  return result;
}

const plane = (parts: Partial<GeneralProblem>) =>
  problemOf({ space: "r2", bounds: { min: [0, 0], max: [10, 4] }, clearance: 0.01, robots: [], ...parts });

for (const algorithm of ["auto", "rrt-c", "harg-c", "harf-star-c", "hara-c"]) {
  Deno.test(`${algorithm} ends in a region, and lets a robot without a goal end anywhere`, async () => {
    const [x, y] = (await solved(await read("goal-any-heading"), { algorithm })).path.at(-1)![0];
    assert(Math.hypot(x - 3.5, y - 2.5) <= 0.1);
    await solved(await read("robot-without-goal"), { algorithm });
  });
}

Deno.test("drones that may only yaw stay level", async () => {
  const { path } = await solved(await read("drones-stay-level"));
  assert(path.flat().every((pose) => Math.hypot(pose[3], pose[4]) < 1e-9));
});

Deno.test("a region's nearest part may be walled off, and the same seed finds the same other part", async () => {
  const walls = [[4, 1, 4.1, 3], [5.4, 1, 5.5, 3], [4, 1, 5.5, 1.1], [4, 2.9, 5.5, 3]];
  const problem = plane({
    robots: [{ shape: { disc: 0.2 }, start: [1, 2], goal: { position: [6, 2], radius: 1.2 } }],
    obstacles: walls.map((wall) => ({ box: { min: wall.slice(0, 2), max: wall.slice(2) } })),
  });
  const result = await solved(problem, { algorithm: "rrt-c" });
  assert(result.settings.maxIterations === QUICK.maxIterations);
  assert.deepEqual((await plan(problem, result.settings)).path, result.path);
});

Deno.test("a robot without a goal is driven ahead through a corridor", async () => {
  const robots = [{ shape: { disc: 0.4 }, start: [0.5, 0.5], goal: [7, 0.5] }, {
    shape: { disc: 0.4 },
    start: [3, 0.5],
  }];
  const { path } = await solved(plane({ bounds: { min: [0, 0], max: [10, 1] }, robots }), {
    algorithm: "hara-c",
  });
  assert(path.at(-1)![1][0] > 7.7);
});

Deno.test("a robot without a goal is towed by its tether", async () => {
  const robots = [{ shape: { disc: 0.3 }, start: [2, 2], goal: [9, 2] }, {
    shape: { disc: 0.3 },
    start: [1, 2],
  }];
  await solved(plane({ robots, tethers: [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 1.2 }] }));
});

Deno.test("refining to a limit works with a region", async () => {
  const settings = { algorithm: "rrt-star-c", until: "limit", maxIterations: 300 };
  const { stop, iterations } = await solved(await read("goal-any-heading"), settings);
  assert.deepEqual([stop, iterations], ["iteration-limit", 300]);
});

Deno.test("coordination refuses a region by name, and a region inside a wall is refused", async () => {
  const problem = await read("goal-any-heading");
  await assert.rejects(
    plan(problem, { algorithm: "rrt-c", coordination: true }),
    /coordination: .*must be a pose/,
  );
  const obstacles = [{ box: { min: [3, 2], max: [4, 3] } }];
  await assert.rejects(plan({ ...problem, obstacles }), /no free pose for robot 0 to end in/);
});

Deno.test("a failed tree search names the robots that it left, and where", async () => {
  const robots = [{ shape: { disc: 0.3 }, start: [1, 2], goal: [9, 2] }, {
    shape: { disc: 0.3 },
    start: [1, 1],
  }];
  const problem = plane({ robots, obstacles: [{ box: { min: [5, 0], max: [5.1, 4] } }] });
  const { stop, stragglers, times } = await plan(problem, { algorithm: "rrt-c", maxIterations: 3000 });
  assert.deepEqual([stop, times, stragglers!.map(({ robot }) => robot)], ["iteration-limit", [], [0]]);
  assert(stragglers![0].pose[0] > 3 && stragglers![0].pose[0] < 4.7);
});

Deno.test("one robot whose goal is sealed off is told so long before the limit", async () => {
  const robots = [{ shape: { disc: 0.3 }, start: [1, 2], goal: [9, 2] }];
  const obstacles = [{ box: { min: [5, 0], max: [5.1, 1.8] } }, { box: { min: [5, 2.2], max: [5.1, 4] } }];
  const { stop, stragglers } = await plan(plane({ robots, obstacles }));
  assert.deepEqual([stop, stragglers], ["no-way", [{ robot: 0, pose: [1, 2], alone: true }]]);
});
