import assert from "node:assert/strict";
import { Arena } from "../../planner/kernels/arena.ts";
import type { Pose, Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { FREE } from "../../planner/bodies/space.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { poseBetween, shapeDistance } from "../support/shape_distance.ts";
import { findFault, problemOf, randomPose, randomShape, SHAPE_KINDS, spaceOf } from "./scenes.ts";

const SPACES = ["se3", "se3", "se2", "r2"] as const;

/** Whether the independent checker finds at least `distance` between all bodies from start to goal. */
function keeps(problem: Problem, distance: number) {
  const path = [problem.robots.map((robot) => robot.start), problem.robots.map((robot) => robot.goal)];
  const verdict = verifyPath(problem, path, { clearance: 2 * distance });
  return verdict.valid && !verdict.contacts;
}

function edgeFree(problem: Problem) {
  using arena = Arena.borrow();
  const { space, start, goal } = spaceOf(arena, problem);
  return space.edgeFree(start, goal);
}

function randomPair(random: Random, first: typeof SHAPE_KINDS[number], second: typeof SHAPE_KINDS[number]) {
  const space = SPACES[random.below(SPACES.length)], pose = () => randomPose(random, space, 5);
  const robot = { shape: randomShape(random, first), start: pose(), goal: pose() };
  const other = { shape: randomShape(random, second), start: pose(), goal: pose() };
  // Some only turn on the spot, the case that bounds on translation say nothing about.
  if (space !== "r2" && random.below(4) === 0) robot.goal.splice(0, 2, robot.start[0], robot.start[1]);
  return random.below(2) ? problemOf({ space, robots: [robot, other] }) : problemOf({
    space,
    robots: [robot],
    obstacles: [{ ...other.shape, pose: randomPose(random, "se3", 2) }],
  });
}

function sampledDistance({ robots: [robot, other], obstacles: [obstacle] }: Problem, samples: number) {
  let least = Infinity;
  for (let i = 0; i <= samples; i++) {
    const pose = poseBetween(robot.start, robot.goal, i / samples);
    const otherPose = other ? poseBetween(other.start, other.goal, i / samples) : obstacle.pose;
    least = Math.min(least, shapeDistance(robot.shape, pose, other?.shape ?? obstacle, otherPose));
  }
  return least;
}

SHAPE_KINDS.forEach((first, i) => {
  SHAPE_KINDS.forEach((second, j) => {
    const seed = 4 * i + j;
    Deno.test(`${first} and ${second}: accepted edges keep half the clearance, and those that keep it all are accepted (seed ${seed})`, () => {
      const random = new Random(seed), seen = { accepted: 0, refused: 0 };
      for (let trial = 0; trial < 60; trial++) {
        const problem = randomPair(random, first, second), least = sampledDistance(problem, 24);
        // Clearances around the closest approach put the edge on either side of both promises.
        for (
          const clearance of least > 0.01 ? [0.7 * least, 0.98 * least, 1.7 * least, 2.01 * least] : [0.02]
        ) {
          const accepted = edgeFree({ ...problem, clearance }),
            label = `trial ${trial}, clearance ${clearance}`;
          if (accepted) {
            assert(least >= clearance / 2 && keeps(problem, clearance / 2), `too close: ${label}`);
          } else assert(!keeps(problem, clearance), `refused with room to spare: ${label}`);
          seen[accepted ? "accepted" : "refused"]++;
        }
      }
      assert(seen.accepted > 30 && seen.refused > 30, JSON.stringify(seen));
    });

    Deno.test(`${first} and ${second}: the distance at rest is that of brute force (seed ${seed})`, () => {
      const random = new Random(100 + seed);
      for (let trial = 0; trial < 30; trial++) {
        const problem = randomPair(random, first, second);
        for (const robot of problem.robots) robot.goal = robot.start;
        const distance = sampledDistance(problem, 1);
        for (const share of distance > 1e-3 ? [0.9999, 1.0001] : []) {
          using arena = Arena.borrow();
          const { space, start } = spaceOf(arena, { ...problem, clearance: share * distance });
          assert.equal(findFault(space, start) === undefined, share < 1, `trial ${trial}`);
        }
      }
    });
  });
});

Deno.test("nothing passes through a wall of zero thickness, however small or fast (seed 1)", () => {
  const random = new Random(1), far = 1e3;
  const walls = [
    { box: { min: [0, -far, -far], max: [0, far, far] } },
    {
      mesh: {
        vertices: [0, -far, -far, 0, far, -far, 0, far, far, 0, -far, far],
        triangles: [0, 1, 2, 0, 2, 3],
      },
    },
  ];
  for (let trial = 0; trial < 200; trial++) {
    const shape = trial % 5 ? randomShape(random, SHAPE_KINDS[trial % 4]) : { disc: 0 };
    const [start, goal] = [-1, 1].map((side) =>
      randomPose(random, "se3", 19).with(0, side * (12 + random.below(8)))
    );
    const robots = [{ shape, start, goal }], obstacles = [walls[random.below(2)]];
    assert(!edgeFree(problemOf({ space: "se3", robots, obstacles, clearance: 1e-5 })), `trial ${trial}`);
  }
});

Deno.test("the tip of a long arm cannot sweep past a speck", () => {
  for (const [height, free] of [[0, false], [0.02, true]] as const) {
    const robots = [{ shape: { balls: [[1000, 0, 0, 0.001]] }, start: [0, 0, 0], goal: [0, 0, 3.1] }];
    const obstacles = [{ balls: [[1000 * Math.cos(1.234), 1000 * Math.sin(1.234), height, 0.001]] }];
    assert.equal(edgeFree(problemOf({ space: "se2", robots, obstacles, clearance: 0.01 })), free);
  }
});

Deno.test("an exact half turn is refused, since either arc could be meant", () => {
  const turn = (goal: Pose) =>
    problemOf({ space: "se2", robots: [{ shape: { disc: 1 }, start: [0, 0, 0], goal }] });
  assert(!edgeFree(turn([0, 0, Math.PI])));
  assert(edgeFree(turn([0, 0, 3.14])));
});

function randomCrowd(random: Random, count: number) {
  const space = SPACES[random.below(SPACES.length)];
  const robots = Array.from({ length: count }, () => {
    const start = randomPose(random, space, 19), goal = randomPose(random, space, 2);
    for (let axis = 0; axis < (space === "se3" ? 3 : 2); axis++) goal[axis] += 0.9 * start[axis];
    return { shape: randomShape(random, SHAPE_KINDS[random.below(4)]), start, goal };
  });
  const obstacles = SHAPE_KINDS.map((kind) => ({
    ...randomShape(random, kind),
    pose: randomPose(random, space, 19),
  }));
  return problemOf({ space, robots, obstacles });
}

Deno.test("a fleet's edge is free exactly when each pair's is, and one robot's test agrees (seed 2)", () => {
  const random = new Random(2), verdicts = new Set();
  for (let trial = 0; trial < 40; trial++) {
    const problem = randomCrowd(random, 2 + random.below(8)), { robots } = problem;
    const alone = robots.map((robot, i) =>
      edgeFree({ ...problem, robots: [robot] }) &&
      robots.every((other, j) => i === j || edgeFree({ ...problem, robots: [robot, other], obstacles: [] }))
    );
    using arena = Arena.borrow();
    const { space, start, goal } = spaceOf(arena, problem);
    space.holdEdge(0, start, goal);
    assert.deepEqual(
      robots.map((_, robot) => space.blocker(0, robot, start, goal) === FREE),
      alone,
      `trial ${trial}`,
    );
    assert.equal(space.edgeFree(start, goal), alone.every(Boolean), `trial ${trial}`);
    verdicts.add(alone.every(Boolean));
  }
  assert.equal(verdicts.size, 2);
});

Deno.test("one contact is found among more near pairs than the kernel queues at once", () => {
  // Arms of different lengths about one pivot: all 435 pairs' bounding spheres overlap.
  const robots = Array.from({ length: 30 }, (_, i) => ({
    shape: { balls: [[2 + i, 0, 0, 0.3]] },
    start: [0, 0, 0],
    goal: [0, 0, i % 2 ? 1 : -1],
  }));
  assert(edgeFree(problemOf({ space: "se2", robots })));
  for (const i of [0, 14, 29]) {
    const intruder = {
      shape: { balls: [[2 + i, 0, 0, 0.3]] },
      start: [0, 0, i % 2 ? 1 : -1],
      goal: [0, 0, i % 2 ? 0.7 : -0.7],
    };
    assert(!edgeFree(problemOf({ space: "se2", robots: [...robots, intruder] })));
  }
});

Deno.test("a ray is free up to its first contact, through many turns, and ends at a body or the bounds (seed 3)", () => {
  const random = new Random(3);
  let contacts = 0, longTurns = 0;
  for (let trial = 0; trial < 120; trial++) {
    const problem = randomCrowd(random, 1 + random.below(4));
    using arena = Arena.borrow();
    const { space, start, goal: point } = spaceOf(arena, problem), ray = arena.allocate(space.directionSize);
    if (findFault(space, start)) continue;
    space.randomDirection(random, random.logUniform(0.5, 10), ray);
    const time = space.firstContact(start, ray), pieces = Math.ceil(time) + 1;
    // A robot turns by at most pi in unit time, so each piece is the short arc.
    const path = Array.from({ length: pieces + 1 }, (_, i) => {
      space.move(start, ray, time * i / pieces * (1 - 1e-12), point);
      return space.load(point);
    });
    const robots = problem.robots.map((robot, i) => ({ ...robot, goal: path[pieces][i] }));
    const bounds = { min: problem.bounds.min.map((x) => x - 2), max: problem.bounds.max.map((x) => x + 2) };
    assert.deepEqual(verifyPath({ ...problem, bounds, robots }, path), { valid: true }, `trial ${trial}`);
    const atBounds = path[pieces].some((pose) => pose.some((x) => Math.abs(x) > 20 - 1e-6));
    assert(atBounds || findFault(space, point), `trial ${trial} stopped in the open`);
    contacts += Number(!atBounds);
    longTurns += Number(!space.rayIsEdge(ray, time));
  }
  assert(contacts > 5 && longTurns > 5, `${contacts} contacts, ${longTurns} long turns`);
});
