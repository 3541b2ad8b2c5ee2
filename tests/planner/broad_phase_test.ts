import assert from "node:assert/strict";
import { Arena } from "../../planner/kernels/arena.ts";
import type { Obstacle, Pose } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { FREE } from "../../planner/bodies/space.ts";
import { problemOf, randomPose, randomShape, SHAPE_KINDS, spaceOf } from "./scenes.ts";

/** The least distance between two points that move straight. */
function nearestApproach(a: Pose, toA: Pose, b: Pose, toB: Pose, axes: number) {
  let squared = 0, along = 0, speed = 0;
  for (let i = 0; i < axes; i++) {
    const offset = a[i] - b[i], velocity = toA[i] - toB[i] - offset;
    squared += offset * offset, along += offset * velocity, speed += velocity * velocity;
  }
  const time = Math.min(1, Math.max(0, -along / speed || 0));
  return Math.sqrt(Math.max(0, squared + 2 * time * along + time * time * speed));
}

const FLEETS = {
  "the plane": [20, 20],
  "a cube": [8, 8, 8],
  "an upright sheet": [0.1, 20, 20],
  "a lane": [20, 2],
};

for (const [name, halves] of Object.entries(FLEETS)) {
  Deno.test(`a large fleet in ${name} meets the robots that a look at all pairs finds`, () => {
    using arena = Arena.borrow();
    const random = new Random(5),
      axes = halves.length,
      clearance = 1e-4,
      turn = axes === 3 ? [0, 0, 0, 1] : [];
    const radii = Array.from(
      { length: 1500 },
      (_, i) => i % 500 ? random.logUniform(0.003, 0.05) * (axes - 1) ** 2 : 1,
    );
    // The fleet starts in a part of the bounds, so that motions leave the grid.
    const starts = radii.map(() => [...halves.map((half) => half * (1.4 * random.uniform() - 0.7)), ...turn]);
    const robots = radii.map((disc, i) => ({ shape: { disc }, start: starts[i], goal: starts[i] }));
    const { space, start, goal } = spaceOf(
      arena,
      problemOf({ space: axes === 3 ? "se3" : "r2", clearance, robots }),
    );
    const ends = [...starts], counts = { free: 0, blocked: 0 };
    space.holdEdge(0, start, start);
    for (let trial = 0; trial < 7000; trial++) {
      const robot = random.below(radii.length), share = random.logUniform(1e-3, 1), from = starts[robot];
      const to = from.map((x, i) =>
        i < axes && random.below(5) ? x + share * (halves[i] * (2 * random.uniform() - 1) - x) : x
      );
      arena.f64.set(to, goal + robot * to.length);
      const gapTo = (other: number) =>
        nearestApproach(from, to, starts[other], ends[other], axes) - radii[robot] - radii[other];
      const blocker = space.blocker(0, robot, start, goal);
      if (blocker === FREE) {
        assert(radii.every((_, other) => other === robot || gapTo(other) >= clearance / 2), `trial ${trial}`);
      } else assert(blocker !== robot && gapTo(blocker) < clearance, `trial ${trial}`);
      counts[blocker === FREE ? "free" : "blocked"]++;
      space.holdRobot(0, robot, start, goal);
      ends[robot] = to;
    }
    assert(counts.free > 1000 && counts.blocked > 1000, JSON.stringify(counts));
  });
}

Deno.test("a whole edge of a large fleet is refused for its one colliding pair", () => {
  using arena = Arena.borrow();
  const robots = Array.from({ length: 1600 }, (_, i) => {
    const [x, y] = [i % 40 * 0.9 - 18, Math.floor(i / 40) * 0.9 - 18];
    return { shape: { disc: 0.2 }, start: [x, y], goal: i % 3 ? [x + 0.3, y] : [x, y] };
  });
  const { space, start, goal } = spaceOf(arena, problemOf({ space: "r2", robots }));
  assert(space.edgeFree(start, goal));
  for (const robot of [0, 700, 701, 702, 1558]) {
    arena.f64[goal + 2 * robot + 1] += 0.9;
    assert(!space.edgeFree(start, goal), `robot ${robot}`);
    arena.f64[goal + 2 * robot + 1] -= 0.9;
  }
});

for (const name of ["r2", "se2", "se3"] as const) {
  Deno.test(`many obstacles in ${name} stop what each would stop alone`, () => {
    using arena = Arena.borrow();
    const random = new Random(9), counts = { free: 0, blocked: 0 };
    const obstacles = Array.from({ length: name === "se2" ? 48 : 160 }, (_, i): Obstacle => ({
      ...randomShape(random, SHAPE_KINDS[i % 4]),
      pose: randomPose(random, i % 5 ? name : "r2", 19),
    }));
    const start = randomPose(random, name, 1),
      robots = [{ shape: randomShape(random, "balls"), start, goal: start }];
    const among = (some: Obstacle[]) =>
      spaceOf(arena, problemOf({ space: name, robots, obstacles: some })).space;
    const whole = among(obstacles);
    const parts = Array.from(
      { length: obstacles.length / 16 },
      (_, i) => among(obstacles.slice(16 * i, 16 * i + 16)),
    );
    for (let trial = 0; trial < 1500; trial++) {
      const from = randomPose(random, name, 19),
        far = randomPose(random, name, 19),
        share = random.logUniform(0.01, 1);
      const to = far.map((x, i) =>
        i > (name === "se3" ? 2 : 1) ? x : random.below(3) ? from[i] + share * (x - from[i]) : from[i]
      );
      const [a, b] = [whole.store([from]), whole.store([to])], free = whole.edgeFree(a, b);
      assert.equal(free, parts.every((part) => part.edgeFree(a, b)), `trial ${trial}`);
      counts[free ? "free" : "blocked"]++;
    }
    assert(counts.free > 200 && counts.blocked > 200, JSON.stringify(counts));
  });
}
