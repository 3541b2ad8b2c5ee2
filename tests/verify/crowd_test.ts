import assert from "node:assert/strict";
import type { Obstacle, Path, Shape } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { buildHullTree } from "../../planner/verify/hull_tree.ts";
import { verifyPath, verifyTrajectories } from "../../planner/verify/mod.ts";
import { motionBetween } from "../../planner/verify/motion.ts";
import { findEncounter } from "../../planner/verify/separation.ts";
import { judge, problemFor } from "./support.ts";

/** Robots of unequal sizes that stand, creep and leap, among posts and slanted walls. */
function randomCrowd(seed: number) {
  const random = new Random(seed), within = (size: number) => size * (2 * random.uniform() - 1);
  const shape = (): Shape => {
    const size = 0.01 + random.uniform() ** 4;
    return random.uniform() < 0.5 ? { disc: size } : { box: { min: [-size, 0], max: [2 * size, size / 4] } };
  };
  const shapes = Array.from({ length: 2 + seed % 14 }, shape);
  const obstacles: Obstacle[] = Array.from(
    { length: seed % 23 },
    () => ({ ...shape(), pose: [within(40), within(40), within(3)] }),
  );
  const path: Path = [shapes.map(() => [within(40), within(40), 0])];
  while (path.length < 40) {
    path.push(path.at(-1)!.map((pose) => {
      const draw = random.uniform();
      if (draw < 0.5) return pose;
      return draw < 0.98
        ? [pose[0] + within(0.5), pose[1] + within(0.5), pose[2] + within(0.3)]
        : [within(40), within(40), 1];
    }));
  }
  return { problem: problemFor(shapes, path, obstacles, 1e-9), path };
}

function firstBadEdge({ problem, path }: ReturnType<typeof randomCrowd>, margin: number) {
  const trees = problem.robots.map(({ shape }) => buildHullTree(shape)!);
  const fixed = problem.obstacles.map((shape) => ({
    ...buildHullTree(shape)!,
    motion: motionBetween(shape.pose, shape.pose),
  }));
  return path.slice(1).findIndex((to, edge) => {
    const robots = trees.map((tree, k) => ({ ...tree, motion: motionBetween(path[edge][k], to[k]) }));
    return robots.some((a, k) => [...robots.slice(k + 1), ...fixed].some((b) => findEncounter(a, b, margin)));
  });
}

Deno.test("the broad phase finds the first bad edge that trying all pairs finds", () => {
  let free = 0;
  for (let seed = 1; seed <= 120; seed++) {
    const crowd = randomCrowd(seed), edge = firstBadEdge(crowd, 0.1);
    assert.equal(
      verifyPath(crowd.problem, crowd.path, { clearance: 0.2 }).fault?.edge ?? -1,
      edge,
      `seed ${seed}`,
    );
    if (edge < 0) free++;
  }
  assert.ok(free > 20 && free < 100, `${free} were free`);
});

Deno.test("one waypoint off a long straight run does not hide in it", () => {
  const run = (pose: number[]) => Array.from({ length: 200 }, (_, k) => [k === 77 ? pose : [k / 100, 0, 0]]);
  const wall = [{ box: { min: [-9, 0.6], max: [9, 1] } }],
    plank = [{ box: { min: [-2, -0.5], max: [2, 0.5] } }];
  const via = (pose: number[]) => judge(problemFor(plank, run(pose), wall), run(pose));
  assert.equal(via([0.77, 0.04, 0]), "valid");
  assert.match(via([0.77, 0.06, 0]), /edge 76/);
  assert.match(via([0.77, 0, 0.03]), /edge 76/);
});

Deno.test("trajectories need share no times, and a robot that has arrived stays in the way", () => {
  const problem = problemFor([{ disc: 1 }, { disc: 1 }], [[[-5, 0], [0, -5]], [[5, 0], [0, 0]]]);
  const crossing = { times: [0, 10], poses: [[-5, 0], [5, 0]] };
  const waiting = (until: number) => ({ times: [0, until, until + 5], poses: [[0, -5], [0, -5], [0, 0]] });
  assert.deepEqual(verifyTrajectories(problem, [crossing, waiting(3.3)]), { valid: true });
  assert.match(verifyTrajectories(problem, [crossing, waiting(0)]).reason, /collide at \d\S* s/);
  const late = { times: [0, 20, 30], poses: [[-5, 0], ...crossing.poses] };
  assert.deepEqual(verifyTrajectories(problem, [late, waiting(1)]).fault, {
    edge: 1,
    fraction: 0.5,
    time: 25,
    bodies: [0, 1],
  });
  assert.match(verifyTrajectories(problem, [{ ...crossing, times: [0, 9] }, waiting(9)]).reason, /maxSpeed/);
  assert.match(
    verifyTrajectories(problem, [{ ...crossing, times: [0, 0] }, waiting(9)]).reason,
    /two places at once/,
  );
});
