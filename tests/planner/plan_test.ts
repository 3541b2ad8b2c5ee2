import assert from "node:assert/strict";
import { arm, gap, GOAL, START } from "../../docs/examples/arm.ts";
import * as harrier from "../../mod.ts";
import {
  type CustomSpace,
  InputError,
  plan,
  planInSpace,
  type PlanResult,
  type Problem,
  verifyPath,
} from "../../mod.ts";
import { model, problemOf } from "./scenes.ts";

const untimed = (result: PlanResult) => ({ ...result, seconds: 0, firstPathSeconds: 0, lengthOverTime: [] });

const WALLED_IN = problemOf({
  space: "r2",
  robots: [{ shape: { disc: 1 }, start: [-9, 0], goal: [9, 0] }, {
    shape: { disc: 1 },
    start: [-9, 9],
    goal: [-9, -9],
  }],
  obstacles: [{ box: { min: [0, -20], max: [0, 20] } }],
});

Deno.test("the library exports exactly what it promises to keep", () => {
  const promised = [
    "InputError",
    "loadProblem",
    "pathLength",
    "plan",
    "planInSpace",
    "readCampaign",
    "runCampaign",
    "startGoalDistance",
    "verifyPath",
  ];
  assert.deepEqual(Object.keys(harrier).sort(), promised);
});

Deno.test("a seed gives the same result whatever ran before or beside it, and another seed does not", async () => {
  const run = async (seed: number, name = "cradle-25-coarse") =>
    untimed(await plan(model(name), { algorithm: "harl-c", seed, shortenAttempts: 5000 }));
  const alone = await run(3);
  const [other, , again] = await Promise.all([run(4), run(3, "discs-small"), run(3)]);
  assert.deepEqual(again, alone);
  assert.notDeepEqual(other.path, alone.path);
});

Deno.test("a result's settings repeat its run", async () => {
  for (const algorithm of ["auto", "HARF-QC"]) {
    const first = await plan(model("discs-small"), { algorithm, shortenAttempts: 500 });
    assert.equal(first.settings.algorithm, algorithm === "auto" ? "hara-c" : "harf-quick-c");
    assert.deepEqual(untimed(await plan(model("discs-small"), first.settings)), untimed(first));
  }
});

Deno.test("a race reports the winning seed, which repeats the run on one thread", async () => {
  const settings = { algorithm: "harf-c", seed: 10, shortenAttempts: 2000 };
  const won = await plan(model("cradle-25-coarse"), settings, { threads: 3 });
  assert(won.solved && [10, 11, 12].includes(won.settings.seed));
  assert.deepEqual(untimed(await plan(model("cradle-25-coarse"), won.settings)), untimed(won));
});

Deno.test("a race to the limit keeps the shortest path", async () => {
  const settings = { algorithm: "harf-star-c", until: "limit", maxIterations: 3000, shorten: 0 } as const;
  const singles = await Promise.all([1, 2].map((seed) => plan(model("discs-small"), { ...settings, seed })));
  const { length } = await plan(model("discs-small"), settings, { threads: 2 });
  assert.equal(length, Math.min(...singles.map((result) => result.length ?? Infinity)));
});

for (const threads of [1, 2]) {
  Deno.test(`a signal cancels a run on ${threads} thread(s), after progress has been reported`, async () => {
    const controller = new AbortController();
    const onProgress = ({ iterations }: { iterations: number }) => iterations > 0 && controller.abort();
    const result = await plan(WALLED_IN, { algorithm: "hara-c", timeLimit: 600 }, {
      threads,
      signal: controller.signal,
      onProgress,
    });
    assert.deepEqual([result.solved, result.stop, result.path, result.length], [
      false,
      "cancelled",
      [],
      null,
    ]);
    assert.equal((await plan(WALLED_IN, {}, { threads, signal: AbortSignal.abort() })).iterations, 0);
  });
}

Deno.test("cancelling the shortening keeps a valid path", async () => {
  const controller = new AbortController(), problem = model("cradle-9");
  const onProgress = ({ phase }: { phase: string }) => phase === "shorten" && controller.abort();
  const { path, seconds } = await plan(problem, { shorten: 600 }, { signal: controller.signal, onProgress });
  assert(seconds < 600 && verifyPath(problem, path).valid);
});

Deno.test("each limit has its own stop reason", async () => {
  for (const algorithm of ["harg-c", "hara-c"]) {
    const stop = async (limit: object) => (await plan(WALLED_IN, { algorithm, ...limit })).stop;
    assert.equal(await stop({ timeLimit: 0.05 }), "time-limit");
    assert.equal(await stop({ maxIterations: 10 }), "iteration-limit");
    assert.equal(await stop({ memoryLimit: 1 }), "memory-limit");
  }
});

Deno.test("saved trees hold every node, with the path running through them", async () => {
  const settings = { algorithm: "rrt-star-c", shorten: 0 };
  const { trees, nodes, path } = await plan(model("cradle-9"), settings, { keepTrees: true });
  const saved = trees!.flatMap((tree) => tree.nodes.map(String));
  assert.equal(saved.length, nodes);
  assert(path.every((waypoint) => saved.includes(String(waypoint))));
  assert(trees!.every(({ parents }) => parents.lastIndexOf(-1) === 0));
});

Deno.test("a faulty problem or setting is refused, naming the cause", async () => {
  const [first, second] = WALLED_IN.robots;
  const faults: [Partial<Problem>, object, RegExp][] = [
    [
      { robots: [first, { ...second, start: [-9, 1.95], name: "b" }] },
      {},
      /start is in collision: robot 0 and robot 1 \("b"\)/,
    ],
    [{ robots: [{ ...first, goal: [0.5, 0] }] }, {}, /goal is in collision: robot 0 and obstacle 0/],
    [{ robots: [{ ...first, goal: [19.5, 0] }] }, {}, /goal of robot 0 is out of bounds: the whole disc/],
    [{ robots: [{ ...first, goal: [NaN, 0] }] }, {}, /robots\[0\]\.goal/],
    [
      { obstacles: [{ mesh: { vertices: [0, 0, 0], triangles: [0, 0, 1] } }] },
      {},
      /obstacles\[0\]\.mesh\.triangles/,
    ],
    [{ obstacles: [{ disc: 1, pose: [0, 0, 0, 0, 0, 0, 2] }] }, {}, /unit quaternion/],
    [{ clearance: 1e-12 }, {}, /clearance: 1e-12 is too small/],
    [{}, { moveProbability: 0 }, /moveProbability: expected a number in \(0, 1\]/],
    [{}, { algorithm: "rrt-x" }, /algorithm: unknown name/],
    [{}, { detla: 3 }, /unknown setting "detla"/],
  ];
  for (const [change, settings, message] of faults) {
    const refused = (error: unknown) => error instanceof InputError && message.test(error.message);
    await assert.rejects(plan({ ...WALLED_IN, ...change }, settings), refused);
  }
});

for (const algorithm of ["rrt-c", "harg-c", "harl-star-c", "harf-quick", "hara-c"]) {
  Deno.test(`${algorithm} moves the example's arm round its post`, async () => {
    const { path, length, rawLength } = await planInSpace(arm, START, GOAL, {
      algorithm,
      shortenAttempts: 300,
    });
    assert.deepEqual([path[0], path.at(-1)], [START, GOAL]);
    assert(path.length > 2 && length! < rawLength!);
    path.slice(1).forEach((to, i) => {
      for (let t = 0; t <= 1; t += 0.002) {
        assert(gap(to.map((angle, joint) => path[i][joint] * (1 - t) + angle * t)) > 0);
      }
    });
  });
}

Deno.test("a user's space of several robots gets admission and partial shortcuts", async () => {
  // Three points of the unit square that must stay 0.2 apart.
  const apart = (from: Float64Array, to: Float64Array, i: number, j: number) => {
    const x = from[i] - from[j],
      y = from[i + 1] - from[j + 1],
      u = to[i] - to[j] - x,
      v = to[i + 1] - to[j + 1] - y;
    const t = Math.min(Math.max(-(x * u + y * v) / (u * u + v * v) || 0, 0), 1);
    return Math.hypot(x + t * u, y + t * v);
  };
  const least = (from: Float64Array, to: Float64Array) =>
    Math.min(apart(from, to, 0, 2), apart(from, to, 0, 4), apart(from, to, 2, 4));
  const points: CustomSpace = {
    dimension: 6,
    robots: 3,
    sample: (random, out) => out.forEach((_, i) => out[i] = random.uniform()),
    distance: (a, b) => Math.hypot(...a.map((x, i) => x - b[i])),
    edgeFree: (from, to) => to.every((x) => x >= 0 && x <= 1) && least(from, to) >= 0.2,
  };
  const start = [0, 0.5, 0.5, 0.5, 1, 0.5], goal = [1, 0.5, 0.5, 0.5, 0, 0.5];
  const result = await planInSpace(points, start, goal, { shortenAttempts: 3000 });
  const path = result.path.map((waypoint) => Float64Array.from(waypoint));
  assert.equal(result.settings.algorithm, "hara-c");
  assert(path.slice(1).every((to, i) => least(path[i], to) > 0.2 - 1e-9));
  assert(
    Math.abs(path.slice(1).reduce((sum, to, i) => sum + points.distance(path[i], to), 0) - result.length!) <
      1e-9,
  );
  assert(result.length! < 1.15 * Math.SQRT2);
  await assert.rejects(planInSpace(points, start.with(0, 0.4), goal), /start is in collision/);
  await assert.rejects(
    planInSpace(points, start, goal, { coordination: true }),
    /coordination: applies to poses/,
  );
});

Deno.test("parallel seeds that refine to a limit are judged by the objective", async () => {
  const problem = model("discs-small");
  const settings = {
    algorithm: "hara-c",
    until: "limit",
    maxIterations: 50,
    shorten: 0,
    objective: "flowtime",
  } as const;
  let differing = 0;
  for (let seed = 1; seed < 12 && differing === 0; seed++) {
    const [a, b] = [
      await plan(problem, { ...settings, seed }),
      await plan(problem, { ...settings, seed: seed + 1 }),
    ];
    if (a.length! < b.length! === a.flowtime! < b.flowtime!) continue;
    differing++;
    const winner = await plan(problem, { ...settings, seed }, { threads: 2 });
    assert.equal(winner.flowtime, Math.min(a.flowtime!, b.flowtime!));
  }
  assert.equal(differing, 1);
});
