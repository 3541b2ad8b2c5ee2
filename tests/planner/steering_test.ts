import assert from "node:assert/strict";
import { quat } from "../../libraries/gl_matrix.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import { Random } from "../../planner/sampling/random.ts";
import { runScene } from "../../planner/run/run_scene.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { completeSettings } from "../../planner/run/settings.ts";
import { sameRobot } from "../../planner/bodies/space.ts";
import { HitAndRunSteering } from "../../planner/planners/trees/steering/hit_and_run_steering.ts";
import { RrtSteering } from "../../planner/planners/trees/steering/rrt_steering.ts";
import { emptyFleet, mean, model, spaceOf } from "./scenes.ts";

const DELTA = 3;

/** Takes 2,000 steps from one node of a six-robot fleet and measures each. */
function steps<T>(
  rule: "rrt" | "harl" | "harf",
  given: Partial<Settings>,
  measure: (step: ReturnType<typeof spaceOf> & { out: number; sample: number }) => T,
  name: "r2" | "se2" | "se3" = "se3",
) {
  using arena = Arena.borrow();
  const random = new Random(1), settings = { ...completeSettings(given), delta: DELTA };
  const fleet = spaceOf(arena, emptyFleet(random, name, 6), settings.rotationWeight, settings.metric);
  const { space, start, goal: parent } = fleet,
    out = arena.allocate(space.size),
    sample = arena.allocate(space.size);
  const steering = rule === "rrt"
    ? new RrtSteering(space, random, settings)
    : new HitAndRunSteering(space, random, settings, rule);
  return Array.from({ length: 2000 }).flatMap(() => {
    space.sample(random, sample);
    return steering.steer(start, parent, sample, out) === "failed"
      ? []
      : [measure({ ...fleet, out, sample })];
  });
}

const lengths = (rule: "rrt" | "harl" | "harf", settings: Partial<Settings> = {}, name?: "r2" | "se2") =>
  steps(rule, settings, ({ space, start, out }) => space.distance(start, out, Infinity), name);

Deno.test("HARF and RRT steps are exactly delta long, in every space and metric", () => {
  for (const rule of ["harf", "rrt"] as const) {
    const all = [
      lengths(rule),
      lengths(rule, { metric: "l1", rotationWeight: 2 }),
      lengths(rule, {}, "r2"),
      lengths(rule, {}, "se2"),
    ];
    assert(all.flat().every((length) => Math.abs(length - DELTA) < 1e-9));
  }
});

Deno.test("a HARL step is a uniform share of delta, and an exponential range has mean delta", () => {
  assert(Math.abs(mean(lengths("harl")) - DELTA / 2) < 0.08);
  const drawn = lengths("harf", { deltaDistribution: "exponential" }, "r2");
  assert(Math.abs(mean(drawn) - DELTA) < 0.25);
  assert(Math.abs(mean(drawn.map((length) => Number(length > DELTA))) - Math.exp(-1)) < 0.04);
});

Deno.test("a robot moves with probability p_r, the others do not make up for it, and a step with none fails", () => {
  for (const rule of ["harf", "rrt"] as const) {
    const movers = steps(
      rule,
      { moveProbability: 0.25 },
      ({ space, start, out }) =>
        [0, 1, 2, 3, 4, 5].filter((robot) => !sameRobot(space, robot, start, out)).length,
    );
    assert(Math.abs(movers.length / 2000 - (1 - 0.75 ** 6)) < 0.03 && Math.min(...movers) === 1);
    assert(Math.abs(mean(movers) * movers.length / 2000 - 1.5) < 0.08);
    assert(
      Math.abs(mean(lengths(rule, { moveProbability: 0.25 }).map((x) => x * x)) - 0.25 * DELTA ** 2 / 0.822) <
        0.2,
    );
  }
});

Deno.test("at kappa = 1e9 a HARF step is RRT's", () => {
  const misses = steps("harf", { kappa: 1e9, rotationWeight: 2 }, ({ space, start, sample, out }) => {
    space.interpolate(start, sample, DELTA / space.distance(start, sample, Infinity), sample);
    return space.distance(sample, out, Infinity);
  });
  assert(Math.max(...misses) < 2e-3);
});

Deno.test("orthogonal rays are at right angles to the last, jointly or for each robot's centre", () => {
  const products = (orthogonal: Settings["orthogonal"], count: number) =>
    Math.max(...steps("harf", { orthogonal }, ({ space, start, goal: parent, out, sample }) => {
      space.directionTo(parent, start, sample);
      const last = space.arena.f64.slice(sample, sample + count);
      space.directionTo(start, out, sample);
      return Math.abs(last.reduce((sum, x, i) => sum + x * space.arena.f64[sample + i], 0));
    }, "r2"));
  assert(products("joint", 12) < 1e-9 && products("robot", 2) < 1e-9);
  assert(products("off", 12) > 1 && products("joint", 2) > 1);
});

Deno.test("random rotations turn a steered RRT node by Haar's mean angle", () => {
  const turn = (randomRotations: boolean) =>
    mean(steps("rrt", { randomRotations }, ({ space, start, out }) => {
      const [from, to] = [start, out].map((config) => space.load(config)[0].slice(3));
      return quat.getAngle(from as never, to as never);
    }));
  assert(Math.abs(turn(true) - (Math.PI / 2 + 2 / Math.PI)) < 0.05 && turn(false) < 0.5);
});

function steeringRate(name: string, settings: Partial<Settings>, seeds: number) {
  const scene = compileScene(model(name));
  const runs = Array.from({ length: seeds }, (_, i) => runScene(scene, { ...settings, seed: i + 1 }));
  return mean(runs.map((run) => run.steered)) / mean(runs.map((run) => run.iterations));
}

/** Rates of an independent C++ implementation of the same rules, pooled up to the first path. */
const REFERENCE_RATES = [
  ["cradle-9", "harf-c", 15, 0.49],
  ["cradle-9", "rrt-c", 15, 0.35],
  ["cradle-9", "harl-c", 15, 0.62],
  ["cradle-9", "harg-c", 15, 0.97],
  ["cradle-25-coarse", "harf-c", 35, 0.25],
  ["cradle-25-coarse", "rrt-c", 35, 0.11],
  ["cradle-25-coarse", "harl-c", 40, 0.39],
  ["cradle-25-coarse", "harg-c", 25, 0.98],
] as const;

for (const [name, algorithm, delta, expected] of REFERENCE_RATES) {
  Deno.test(`${algorithm} steers on ${name} at the reference rate`, () => {
    const rate = steeringRate(name, { algorithm, delta }, name === "cradle-9" ? 50 : 8);
    assert(Math.abs(rate - expected) < 0.08, `${rate}`);
  });
}

Deno.test("on discs-big HARF's steering rate moves to RRT's as kappa grows", () => {
  const rate = (settings: Partial<Settings>) =>
    steeringRate("discs-big", { delta: 7, maxIterations: 10_000, ...settings }, 6);
  const rrt = rate({ algorithm: "rrt-c" });
  const gaps = [0, 10, 100, 1e9].map((kappa) => Math.abs(rate({ algorithm: "harf-c", kappa }) - rrt));
  assert(gaps[0] > gaps[1] && gaps[1] > gaps[2] && gaps[3] < gaps[0] / 10, `${gaps} from ${rrt}`);
});

Deno.test("on the tight cradle harf-c never leaves its roots in mass start, and solves at p_r = 0.25", () => {
  const scene = compileScene(model("cradle-25-tight")),
    settings = { algorithm: "harf-c", delta: 25, timeLimit: 600 };
  assert.equal(runScene(scene, { ...settings, maxIterations: 50_000 }).nodes, 2);
  assert(runScene(scene, { ...settings, moveProbability: 0.25, maxIterations: 200_000 }).solved);
});
