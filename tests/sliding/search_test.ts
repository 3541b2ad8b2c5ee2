import assert from "node:assert/strict";
import { pathLength } from "../../planner/model/length.ts";
import type { Problem, Robot } from "../../planner/model/problem.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { planInSpace } from "../../planner/run/plan_in_space.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { Random } from "../../planner/sampling/random.ts";
import { Shortener } from "../../planner/optimisers/shortcuts/shortener.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { loadProblem } from "../../problems/load.ts";
import { model, problemOf, spaceOf } from "../planner/scenes.ts";
import { lacks } from "../support/needs.ts";
import { box, PEG } from "./support.ts";

function assertSolves(problem: Problem, settings: Partial<Settings> = {}) {
  const result = runScene(compileScene(problem), {
    algorithm: "slide-c",
    timeLimit: 600,
    maxIterations: 20_000,
    ...settings,
  });
  assert(result.solved, JSON.stringify(settings));
  assert.deepEqual(verifyPath(problem, result.path), { valid: true });
  assert(Math.abs(pathLength(result.path, settings) / result.length! - 1) < 1e-9);
  return result;
}

/** Three bolts in slots with a fiftieth of play. Each bars the way of the one before it. */
const LOCK = problemOf({
  space: "se2",
  clearance: 0.01,
  robots: [
    [[-8, 0, 0], [-12, 15, 0]],
    [[-3.4, -2.5, Math.PI / 2], [0, 15, 0]],
    [[-1, 2.1, 0], [12, 15, 0]],
  ].map(([start, goal]): Robot => ({ shape: box([-3.98, -0.48], [3.98, 0.48]), start, goal })),
  obstacles: [
    box([-13, -8], [-12.1, 4]),
    box([-12.1, -8], [-3.9, -0.5]),
    box([-12.1, 0.5], [-3.9, 1.6]),
    box([-12.1, 1.6], [-5.1, 4]),
    box([-3.9, -8], [-2.9, -6.6]),
    box([-2.9, -8], [2, -0.5]),
    box([-2.9, 0.5], [2, 1.6]),
    box([-5.1, 2.6], [-3.9, 4]),
    box([-2.9, 2.6], [2, 4]),
  ],
});

for (const algorithm of ["slide", "slide-c", "slide-star", "slide-star-c", "slide-quick", "slide-quick-c"]) {
  Deno.test(`${algorithm} pulls a peg out of its hole, and passes discs by each other`, () => {
    assertSolves(PEG, { algorithm });
    assertSolves(model("discs-small"), { algorithm });
  });
}

Deno.test("auto slides one robot, with no delta, and gets locked parts apart", () => {
  const { settings } = assertSolves(PEG, { algorithm: "auto" });
  assert.deepEqual([settings.algorithm, settings.delta], ["slide-c", null]);
  assertSolves(LOCK, { algorithm: "auto", maxIterations: null });
});

Deno.test("a seed repeats its run whatever ran before", () => {
  const scene = compileScene(LOCK),
    run = (seed: number) => runScene(scene, { algorithm: "slide-c", seed, shortenAttempts: 300 });
  const first = run(1), other = run(2);
  assert.deepEqual(run(1).path, first.path);
  assert.notDeepEqual(other.path, first.path);
});

Deno.test("bolts that lock each other come out last first, and go back in the reverse order", () => {
  const back = {
    ...LOCK,
    robots: LOCK.robots.map((robot) => ({ ...robot, start: robot.goal, goal: robot.start })),
  };
  for (const seed of [1, 2, 3]) {
    for (const path of [assertSolves(LOCK, { seed }).path, assertSolves(back, { seed }).path.toReversed()]) {
      const leaves = LOCK.robots.map(({ start }, i) =>
        path.findIndex((poses) => Math.hypot(poses[i][0] - start[0], poses[i][1] - start[1]) > 2)
      );
      assert(leaves[2] <= leaves[1] && leaves[1] <= leaves[0], `seed ${seed}: ${leaves}`);
    }
  }
});

Deno.test("the search does not depend on the unit of length, on the origin of a part, or on the metric", () => {
  const scaled = (numbers: number[], factor: number) =>
    numbers.map((value, i) => i < 3 ? factor * value : value);
  const resized = ({ box: { min, max } }, factor: number) => box(scaled(min, factor), scaled(max, factor));
  const [peg] = PEG.robots, budget = { maxIterations: 3000 };
  for (const factor of [1e-3, 1e3]) {
    assertSolves({
      ...PEG,
      bounds: resized({ box: PEG.bounds }, factor).box,
      clearance: factor * PEG.clearance,
      robots: [{
        shape: resized(peg.shape, factor),
        start: scaled(peg.start, factor),
        goal: scaled(peg.goal, factor),
      }],
      obstacles: PEG.obstacles.map((obstacle) => resized(obstacle, factor)),
    }, budget);
  }
  const robots = [{
    shape: box([195, -5, -20], [205, 5, 20]),
    start: peg.start.with(0, -200),
    goal: peg.goal.with(0, -155),
  }];
  assertSolves({ ...PEG, bounds: { min: [-300, -300, -300], max: [300, 300, 300] }, robots }, budget);
  assertSolves(PEG, { ...budget, rotationWeight: 40, metric: "l1" });
});

Deno.test("with until: limit, Star goes on to a shorter path", () => {
  const robots = [{ shape: box([-2, -0.5], [2, 0.5]), start: [-15, 0, 0], goal: [15, 0, 0] }];
  const problem = problemOf({ space: "se2", robots, obstacles: [box([-1, -12], [1, 9])] });
  const { lengthOverTime } = assertSolves(problem, {
    algorithm: "slide-star-c",
    until: "limit",
    maxIterations: 3000,
  });
  assert(lengthOverTime.at(-1)![1] < Math.min(lengthOverTime[0][1], 41), String(lengthOverTime));
});

Deno.test("sliding is refused by name where there are no bodies to slide on", async () => {
  const line = { dimension: 1, sample: () => {}, distance: () => 1, edgeFree: () => true };
  await assert.rejects(
    planInSpace(line, [0], [1], { algorithm: "slide-c" }),
    /slide-c .* a space of your own/,
  );
  const scene = compileScene(model("discs-small"));
  assert.throws(
    () => runScene(scene, { algorithm: "slide", coordination: true }),
    /slide .* with coordination/,
  );
});

Deno.test("a path of thousands of steps is shortened in a few hundred attempts", () => {
  const robots = [{ shape: { disc: 1 }, start: [-10, 0], goal: [10, 0] }];
  const problem = problemOf({ space: "r2", robots, obstacles: [{ disc: 5 }] });
  const zigzag = Array.from({ length: 5001 }, (_, i) => {
    const angle = Math.PI * i / 5000, radius = 10 + (i % 2) * 0.1;
    return [[-radius * Math.cos(angle), radius * Math.sin(angle)]];
  });
  using arena = Arena.borrow();
  const raw = zigzag.map(([pose]) => Float64Array.from(pose));
  const shortener = new Shortener(
    spaceOf(arena, problem).space,
    new Random(1),
    raw,
    pathLength(zigzag),
    true,
  );
  for (let attempt = 1; attempt <= 600; attempt++) {
    shortener.attempt();
    if (attempt % 10 && attempt > 10) continue;
    const path = shortener.path().map((pose) => [Array.from(pose)]);
    assert(Math.abs(pathLength(path) - shortener.length) < 1e-8, `attempt ${attempt}`);
    if (attempt === 600) assert.deepEqual(verifyPath(problem, path), { valid: true });
  }
  // Two tangents and the arc between them.
  assert(shortener.length < 1.03 * (2 * 8 + 12 * Math.asin(0.6)), String(shortener.length));
});

Deno.test(
  "OMPL.app's narrow passages are solved at default settings",
  { ignore: lacks("ompl-resources") },
  async () => {
    for (const name of ["3D/Twistycooler", "3D/alpha-1.2", "2D/Maze_planar"]) {
      assertSolves(await loadProblem(`${Deno.env.get("OMPL_RESOURCES")}/${name}.cfg`));
    }
  },
);
