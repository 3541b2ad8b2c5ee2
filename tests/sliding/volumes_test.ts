import assert from "node:assert/strict";
import { Collider } from "../../planner/collision/collider.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import { interruptibly } from "../../planner/kernels/mod.ts";
import type { Problem, Shape } from "../../planner/model/problem.ts";
import { plan } from "../../planner/run/plan.ts";
import { Random } from "../../planner/sampling/random.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { problemOf, randomPose, spaceOf } from "../planner/scenes.ts";
import { placePoint, poseBetween } from "../support/shape_distance.ts";
import { sheet } from "./support.ts";

const wave = (random: Random) => {
  const [a, b, c] = [0, 0, 0].map(() => 3 * random.normal());
  return (u: number, v: number) => Math.sin(a * u + b * v + c);
};

/** Shapes with deep hierarchies, off their origins. */
const SHAPES: Record<string, (random: Random) => Shape> = {
  "a tube of slivers": (random) => {
    const x = wave(random), y = wave(random), turn = 2 * Math.PI;
    return {
      mesh: sheet(
        4,
        12,
        (u, v) => [x(u, 0) + 0.2 * Math.cos(turn * v), y(u, 0) + 0.2 * Math.sin(turn * v), 6 * u - 2],
      ),
    };
  },
  "a crumpled sheet": (random) => {
    const z = wave(random);
    return { mesh: sheet(7, 7, (u, v) => [3 * u - 1, 3 * v - 2, z(u, v)]) };
  },
  "a chain of balls": (random) => {
    const x = wave(random), y = wave(random);
    return { balls: Array.from({ length: 60 }, (_, i) => [x(i / 30, 0), y(i / 30, 0), i / 15 - 1, 0.1]) };
  },
  "a plank": (random) => ({ box: { min: [-1, 0, 0.5], max: [3, random.uniform(), 0.6] } }),
};

function keeps(problem: Problem, distance: number) {
  const path = [problem.robots.map((robot) => robot.start), problem.robots.map((robot) => robot.goal)];
  const verdict = verifyPath(problem, path, { clearance: 2 * distance });
  return verdict.valid && !verdict.contacts;
}

Object.keys(SHAPES).forEach((first, seed) => {
  Deno.test(`${first} and a mesh: the most that an edge is proved to keep is what it keeps (seed ${seed})`, () => {
    const random = new Random(seed);
    for (let trial = 0, measured = 0; measured < 12; trial++) {
      const moving = (shape: Shape) => ({
        shape,
        start: randomPose(random, "se3", 3),
        goal: randomPose(random, "se3", 3),
      });
      const robot = moving(SHAPES[first](random)),
        other = moving(Object.values(SHAPES)[trial >> 1 & 1](random));
      const bodies = trial % 2
        ? { robots: [robot, other] }
        : { robots: [robot], obstacles: [{ ...other.shape, pose: other.start }] };
      const problem = problemOf({ space: "se3", clearance: 1e-4, ...bodies });
      using arena = Arena.borrow();
      const { space, start, goal } = spaceOf(arena, problem),
        collider = Collider.of(space.scene.geometry, 1e-4);
      const proves = (distance: number) =>
        collider.demanding(distance / 1e-4, () => space.edgeFree(start, goal));
      let [low, high] = [0.01, 0.7];
      if (!proves(low) || proves(high)) continue;
      while (high > 1.002 * low) {
        const middle = Math.sqrt(low * high);
        [low, high] = proves(middle) ? [middle, high] : [low, middle];
      }
      assert(keeps(problem, 0.98 * low), `trial ${trial}: ${low} was proved but is not kept`);
      assert(!keeps(problem, 1.02 * high), `trial ${trial}: ${high} was refused with room to spare`);
      measured++;
    }
  });
});

Deno.test("two specks that meet for an instant are found, however their bodies turn (seed 1)", () => {
  const random = new Random(1), size = 1e-3;
  const somewhere = () => randomPose(random, "se3", 4).slice(0, 3);
  const specks = (points: number[][], kind: number): Shape => {
    if (kind === 0) return { balls: points.map((point) => [...point, size]) };
    if (kind === 1) return { box: { min: points[0], max: points[0].map((value) => value + size) } };
    const vertices = points.flatMap(([x, y, z]) => [x, y, z, x + size, y, z, x, y + size, z]);
    return { mesh: { vertices, triangles: Array.from({ length: 3 * points.length }, (_, i) => i) } };
  };
  for (let trial = 0; trial < 300; trial++) {
    const [first, second] = [0, 1].map((body) => {
      const start = randomPose(random, "se3", 5), far = randomPose(random, "se3", 5);
      return { start, goal: body && trial % 2 ? start : poseBetween(start, far, random.logUniform(0.1, 1)) };
    });
    const time = random.uniform(), point = somewhere(), seen = poseBetween(second.start, second.goal, time);
    const met = placePoint(point, poseBetween(first.start, first.goal, time)).map((value, i) =>
      value - seen[i]
    );
    const otherPoint = placePoint(met, [0, 0, 0, -seen[3], -seen[4], -seen[5], seen[6]]);
    const decoys = () => Array.from({ length: random.below(7) }, somewhere);
    const robots = [
      { ...first, shape: specks([point, ...decoys()], random.below(4)) },
      { ...second, shape: specks([otherPoint, ...decoys()], 1 + random.below(3)) },
    ];
    using arena = Arena.borrow();
    const { space, start, goal } = spaceOf(arena, problemOf({ space: "se3", robots, clearance: size }));
    assert(!space.edgeFree(start, goal), `trial ${trial}`);
    const ray = arena.allocate(space.directionSize);
    space.directionTo(start, goal, ray);
    assert(space.freeTime(start, ray, 1) < time, `trial ${trial}`);
  }
});

Deno.test("no triangle of a large mesh is lost, at any scale or distance from the origin (seed 1)", () => {
  const random = new Random(1);
  for (const [scale, far] of [[1, 0], [1e-4, 0], [1e5, 0], [1, 1e4]]) {
    const z = wave(random), place = (point: number[]) => point.map((value) => far + scale * value);
    const mesh = sheet(30, 30, (u, v) => place([u * u, v, 0.2 * z(u, v)]));
    const robots = [{ shape: { disc: 0 }, start: [0, 0, 0, 0, 0, 0, 1], goal: [0, 0, 0, 0, 0, 0, 1] }];
    const bounds = { min: place([-1, -1, -1]), max: place([2, 2, 2]) };
    using arena = Arena.borrow();
    const { space, start, goal } = spaceOf(
      arena,
      problemOf({ space: "se3", bounds, clearance: 1e-6 * scale, robots, obstacles: [{ mesh }] }),
    );
    for (let shot = 0; shot < 3000; shot++) {
      const x = random.uniform(), y = random.uniform(), depth = shot % 10 ? -1 : 0.21;
      space.store([[...place([x, y, 1]), 0, 0, 0, 1]], start);
      space.store([[...place([x, y, depth]), 0, 0, 0, 1]], goal);
      assert.equal(space.edgeFree(start, goal), depth > 0, `scale ${scale}, shot ${shot}`);
    }
  }
});

/** A plate that spins a hair above another: a free edge whose proof takes minutes. */
function spinningPlate(): Problem {
  const plate = { mesh: sheet(60, 60, (u, v) => [20 * u - 10, 20 * v - 10, 0]) };
  const robots = [{ shape: plate, start: [0, 0, 1e-5, 0, 0, 0, 1], goal: [0, 0, 1e-5, 0, 0, 0.96, 0.28] }];
  return problemOf({ space: "se3", clearance: 9e-6, robots, obstacles: [plate] });
}

Deno.test("an interrupted proof refuses its edge, and the next proof is whole", () => {
  using arena = Arena.borrow();
  const { space, start, goal } = spaceOf(arena, spinningPlate());
  let polls = 0;
  assert(!interruptibly(() => ++polls > 5, () => space.edgeFree(start, goal)));
  assert(polls > 5 && polls < 50, `${polls} polls`);
  space.interpolate(start, goal, 1e-4, goal);
  assert(space.edgeFree(start, goal));
});

Deno.test("the time limit ends a run in the middle of a long proof", async () => {
  const { stop, seconds } = await plan(spinningPlate(), { algorithm: "slide-c", timeLimit: 0.1 });
  assert.equal(stop, "time-limit");
  assert(seconds < 10, `${seconds} s`);
});

Deno.test("a signal on the run's own thread arrives although a proof would go on and on", async () => {
  const { stop, iterations } = await plan(spinningPlate(), { timeLimit: 600 }, {
    signal: AbortSignal.timeout(0),
  });
  assert.equal(stop, "cancelled");
  assert(iterations < 5, `${iterations} iterations`);
});
