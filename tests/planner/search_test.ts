import assert from "node:assert/strict";
import { Arena } from "../../planner/kernels/arena.ts";
import { generateDiscs } from "../../problems/generators/discs.ts";
import { pathLength, startGoalDistance } from "../../planner/model/length.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { completeSettings } from "../../planner/run/settings.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { findFault, model, problemOf, randomShape, SHAPE_KINDS, spaceOf } from "./scenes.ts";
import { parseAlgorithm } from "../../planner/planners/mod.ts";
import { TreeSearch } from "../../planner/planners/trees/tree_search.ts";

const variants = (rules: string[], endings: string[]) =>
  rules.flatMap((rule) => ["", "-star", "-quick"].flatMap((kind) => endings.map((end) => rule + kind + end)));
const RULES = ["rrt", "harg", "harl", "harf", "hara"];

function assertSolves(problem: Problem, settings: Partial<Settings>) {
  const result = runScene(compileScene(problem), { timeLimit: 300, ...settings }),
    label = JSON.stringify(settings);
  assert(result.solved, label);
  assert.deepEqual(verifyPath(problem, result.path), { valid: true }, label);
  if (!settings.coordination) {
    assert(Math.abs(pathLength(result.path, settings) - result.length!) < 1e-7, label);
  }
  assert(result.length! <= result.rawLength!);
  return result;
}

for (const algorithm of variants(RULES, ["", "-c"])) {
  Deno.test(`${algorithm} gives a verified path on discs-small`, () => {
    assertSolves(model("discs-small"), { algorithm, delta: 10, moveProbability: 0.5 });
  });
}

for (const algorithm of variants(RULES, ["-c"])) {
  Deno.test(`${algorithm} gives a verified path on cradle-9`, () => {
    assertSolves(model("cradle-9"), { algorithm, delta: 15 });
  });
}

for (const name of ["discs-big", "discs-doorway", "cradle-25-tight", "cradle-64"]) {
  Deno.test(`hara-c gives verified paths on ${name}, raw and shortened`, () => {
    for (const seed of [1, 2]) {
      assertSolves(model(name), { algorithm: "hara-c", seed, shortenAttempts: (seed - 1) * 10_000 });
    }
  });
}

Deno.test("every setting off its default changes the run and still gives a verified path", () => {
  const changes: Partial<Settings>[] = [
    { kappa: 50 },
    { metric: "l1" },
    { rotationWeight: 4 },
    { orthogonal: "joint" },
    { orthogonal: "robot" },
    { chainSteps: 3 },
    { deltaDistribution: "exponential" },
    { algorithm: "rrt-c" },
    { algorithm: "rrt-c", randomRotations: true },
    {},
  ];
  const lengths = changes.map((change) =>
    assertSolves(model("cradle-9"), { algorithm: "harg-c", ...change }).length
  );
  assert.equal(new Set(lengths).size, changes.length);
});

Deno.test("chained steps go on from the newest node", () => {
  const scene = compileScene(model("discs-big"));
  const share = (chainSteps: number) => {
    const settings = { algorithm: "harg", chainSteps, maxIterations: 600 };
    const { parents } = runScene(scene, settings, { keepTrees: true }).trees![0];
    return parents.filter((parent, i) => parent === i - 1).length / parents.length;
  };
  assert(share(0) < 0.15 && Math.abs(share(3) - 0.75) < 0.1, `${share(0)}, ${share(3)}`);
});

for (const space of ["r2", "se2", "se3"] as const) {
  Deno.test(`a fleet of every shape crosses over in ${space}, by admission and by rays (seed 1)`, () => {
    const random = new Random(1), rest = space === "r2" ? [] : space === "se2" ? [0] : [0, 0, 0, 0, 1];
    const corners = [[-14, -14], [14, -14], [14, 14], [-14, 14]];
    const robots = SHAPE_KINDS.map((kind, i) => ({
      shape: randomShape(random, kind),
      start: [...corners[i], ...rest],
      goal: [...corners[(i + 2) % 4], ...rest],
    }));
    const problem = problemOf({
      space,
      robots,
      obstacles: SHAPE_KINDS.map((kind) => randomShape(random, kind)),
    });
    for (const algorithm of ["hara-c", "harg-c"]) assertSolves(problem, { algorithm, shortenAttempts: 3000 });
  });
}

Deno.test("a box with no height leaves the robots free to move in its plane", () => {
  const robots = [{ shape: { disc: 1 }, start: [-5, 0, 2, 0, 0, 0, 1], goal: [5, 0, 2, 0, 0, 0, 1] }];
  const bounds = { min: [-9, -9, 2], max: [9, 9, 2] }, obstacles = [{ balls: [[0, 0, 2, 2]] }];
  for (const rule of RULES) {
    assertSolves(problemOf({ space: "se3", robots, bounds, obstacles }), { algorithm: `${rule}-c` });
  }
});

Deno.test("in the coordination space robots keep to their lines and take turns at the crossing", () => {
  const robots = [
    { shape: { disc: 2 }, start: [-10, 0, 0], goal: [10, 0, 2] },
    { shape: { box: { min: [-3, -1], max: [3, 1] } }, start: [0, -10, 1], goal: [0, 10, -1] },
  ];
  for (const algorithm of variants(RULES, ["-c"])) {
    const settings = { algorithm, coordination: true, shortenAttempts: 500 };
    const { path, length } = assertSolves(problemOf({ space: "se2", robots }), settings);
    assert(length! > 1.01 && path.every(([first, second]) => first[1] === 0 && second[0] === 0));
  }
});

Deno.test("a start that is the goal is solved at once", () => {
  const robots = [{ shape: { disc: 1 }, start: [1, 2], goal: [1, 2] }];
  const { length, iterations } = assertSolves(problemOf({ space: "r2", robots }), { until: "limit" });
  assert.deepEqual([length, iterations], [0, 0]);
});

for (const algorithm of ["rrt-star", "harl-star-c", "harf-quick", "harg-quick-c", "hara-quick-c"]) {
  Deno.test(`${algorithm}: after every rewiring each cost is the sum along its parents (seed 5)`, () => {
    using arena = Arena.borrow();
    const problem = model("discs-small");
    const { space, start, goal } = spaceOf(arena, { ...problem, robots: problem.robots.slice(4, 7) });
    const settings = { ...completeSettings({ algorithm, neighbors: 10, informed: false }), delta: 10 };
    const variant = parseAlgorithm(algorithm), random = new Random(5);
    const search = new TreeSearch({ space, start, goal, settings, variant, random }, variant.planner.name),
      { forest } = search;
    const firstParents = new Map<number, number>();
    let rewired = 0, best = Infinity;
    const along = (nodes: number[]) =>
      nodes.slice(1).reduce((sum, node, i) => sum + space.distance(nodes[i], node, Infinity), 0);
    while (forest.nodes < 300) {
      search.iterate();
      for (const tree of [forest.start, forest.goal]) {
        for (const node of tree.nodes()) {
          assert(Math.abs(tree.cost(node) - along(tree.branch(node))) < 1e-9);
          if (!firstParents.has(node)) firstParents.set(node, tree.parent(node));
          else if (firstParents.get(node) !== tree.parent(node)) rewired++;
        }
      }
      assert(forest.length <= best);
      best = forest.length;
      if (best < Infinity) assert(Math.abs(best - along(forest.path())) < 1e-9);
    }
    assert(rewired > 0 && best < Infinity);
  });
}

/** A disc of radius 1 goes round a 6 by 8 box, by two tangents, two arcs and one side. */
const ROUND_A_BOX = problemOf({
  space: "r2",
  clearance: 0.001,
  robots: [{ shape: { disc: 1 }, start: [-10, 0], goal: [10, 0] }],
  obstacles: [{ box: { min: [-3, -4], max: [3, 4] } }],
});
const SHORTEST = 6 + 2 * (8 + Math.atan2(4, 7) + Math.asin(1 / Math.sqrt(65)));

for (const algorithm of variants(RULES, ["", "-c"]).filter((name) => /star|quick/.test(name))) {
  Deno.test(`${algorithm} comes within 1% of the shortest path round a box`, () => {
    const settings = { algorithm, until: "limit", maxIterations: 5000, delta: 2 } as const;
    const { length, lengthOverTime, firstPathSeconds, stop } = assertSolves(ROUND_A_BOX, settings);
    assert(length! > SHORTEST && length! < 1.01 * SHORTEST, `${length! / SHORTEST}`);
    assert.deepEqual([stop, lengthOverTime[0][0], lengthOverTime.at(-1)![1]], [
      "iteration-limit",
      firstPathSeconds,
      length,
    ]);
    assert(
      lengthOverTime.length <= 64 &&
        lengthOverTime.slice(1).every(([, next], i) => next < lengthOverTime[i][1]),
    );
  });
}

Deno.test("shortening alone comes within 0.1% of that path, and more attempts never lengthen it", () => {
  const lengths = [0, 10, 100, 20_000].map((shortenAttempts) =>
    assertSolves(ROUND_A_BOX, { shortenAttempts }).length!
  );
  assert(lengths.slice(1).every((length, i) => length <= lengths[i] + 1e-9));
  assert(lengths[3] < 1.001 * SHORTEST, `${lengths[3] / SHORTEST}`);
});

Deno.test("shortening re-times robots that took turns into moving together", () => {
  const problem = model("cradle-64"),
    { length, rawLength } = assertSolves(problem, { shortenAttempts: 30_000 });
  assert(rawLength! > 2 * startGoalDistance(problem) && length! < 1.1 * startGoalDistance(problem));
});

Deno.test("discs that fill the bounds' width still move along it", () => {
  const robots = [0, 1].map((i) => ({
    shape: { disc: 0.5 },
    start: [1 + 2 * i, 0.5],
    goal: [6 + 2 * i, 0.5],
  }));
  const problem = problemOf({ space: "r2", robots, bounds: { min: [0, 0], max: [10, 1] } });
  for (const rule of RULES) assertSolves(problem, { algorithm: `${rule}-c`, maxIterations: 1000 });
});

Deno.test("a quaternion slightly off unit length does not shrink a large obstacle", () => {
  const q = 0.7071067818, far = 1e4;
  const robots = [{ shape: { disc: 1 }, start: [0, 0, 1 + 2e-6, 0, 0, 0, 1], goal: [5, 0, 3, 0, 0, 0, 1] }];
  for (const part of [q, Math.SQRT2 - q]) {
    const obstacles = [{
      box: { min: [-far, -2 * far, -far], max: [far, 0, far] },
      pose: [0, 0, 0, part, 0, 0, part],
    }];
    using arena = Arena.borrow();
    const { space, start } = spaceOf(arena, problemOf({ space: "se3", robots, obstacles, clearance: 3e-6 }));
    assert.deepEqual(findFault(space, start), { robot: 0, blocker: 1 });
  }
});

Deno.test("each round of HARA's connection is an iteration, so limits can stop it", () => {
  const { stop, nodes } = runScene(compileScene(generateDiscs({ count: 300 })), {
    algorithm: "hara-c",
    maxIterations: 5,
  });
  assert(stop === "iteration-limit" && nodes <= 8, `${stop}, ${nodes} nodes`);
});

Deno.test("hundreds of discs get a raw path of a few times the direct one", () => {
  const problem = generateDiscs({ count: 300 });
  assert(assertSolves(problem, {}).length! < 12 * startGoalDistance(problem));
});

Deno.test("a path longer than the shortening's window is shortened piece by piece, and stays valid", () => {
  const settings = { algorithm: "rrt-c", delta: 0.015 };
  const problem = { ...ROUND_A_BOX, obstacles: [{ box: { min: [-8, -17], max: [8, 17] } }] };
  const raw = assertSolves(problem, settings);
  assert(raw.path.length > 1100, `${raw.path.length} waypoints`);
  const [some, more] = [30, 3000].map((shortenAttempts) =>
    assertSolves(problem, { ...settings, shortenAttempts })
  );
  assert(
    some.path.length > 512 && more.path.length < 100 && more.length! < some.length! &&
      some.length! < raw.length!,
  );
});
