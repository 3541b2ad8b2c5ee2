import assert from "node:assert/strict";
import * as fc from "fast-check";
import { buildHullTree } from "../../planner/verify/hull_tree.ts";
import { verifyPath, verifyTrajectories } from "../../planner/verify/mod.ts";
import { motionBetween } from "../../planner/verify/motion.ts";
import { Effort, findEncounter } from "../../planner/verify/separation.ts";
import { judge, judgeMotion, problemFor, UPRIGHT } from "./support.ts";

const WALL = {
  mesh: { vertices: [0, -50, -50, 0, 50, -50, 0, 0, 50], triangles: [0, 1, 2, 0, 1, 2, 0, 0, 1] },
};
const SPECK = { mesh: { vertices: [0, 0, 0, 0.01, 0, 0, 0, 0.01, 0], triangles: [0, 1, 2] } };
const CUBE = { box: { min: [-1, -1, -1], max: [1, 1, 1] } };
const ROD = { box: { min: [0, 0], max: [10, 0.001] } };

Deno.test("verify names the robots, the edge and the time of a collision", () => {
  const path = [[[0, 0], [50, 50], [10, 9]], [[0, 0], [50, 50], [10, 0]], [[0, 0], [50, 50], [-10, 0]]];
  const problem = problemFor(Array(3).fill({ disc: 1 }), path);
  problem.robots[2].name = "late";
  assert.equal(
    judge(problem, path),
    'robot 0 and robot 2 ("late") collide at t = 0.5 on edge 1 (waypoints 1 to 2)',
  );
  assert.deepEqual(verifyPath(problem, path).fault, { edge: 1, fraction: 0.5, bodies: [0, 2] });
});

Deno.test("verify asks for half the clearance, no more and no less", () => {
  const passing = (y: number) => judgeMotion([{ disc: 1 }], [[[-70, y]], [[93, y]]], [{ disc: 1 }]);
  assert.equal(passing(2.05), "valid");
  assert.match(passing(2.0499), /come within 0\.0499\d*, less than half the clearance, 0\.05/);
});

Deno.test("with a clearance of 0 a hair's breadth is free and a touch is not", () => {
  const sliding = (x: number) =>
    judgeMotion([CUBE], [[[x, -5, 0, ...UPRIGHT]], [[x, 5, 3, ...UPRIGHT]]], [WALL], { clearance: 0 });
  assert.equal(sliding(1.00001), "valid");
  assert.match(sliding(1), /robot 0 and obstacle 0 touch/);
});

Deno.test("nothing passes through a wall of no thickness", () => {
  for (const shape of [SPECK, { disc: 1e-6 }, CUBE]) {
    const path = [[[-97.3, 1, 2, ...UPRIGHT]], [[89.1, 3, 4, ...UPRIGHT]]];
    assert.match(judgeMotion([shape], path, [WALL], { clearance: 1e-7 }), /obstacle 0/);
  }
});

Deno.test("a turn takes the short arc, and a thin rod hits a speck on it", () => {
  const post = { disc: 0.001, pose: [0, 9.9] };
  const turning = (to: number) =>
    judgeMotion([ROD], [[[0, 0, 0]], [[0, 0, to]]], [post], { clearance: 1e-6 });
  assert.match(turning(3.1), /at t = 0\.506/);
  assert.equal(turning(3.2), "valid");
  assert.equal(turning(-Math.PI), "valid");
  assert.notEqual(turning(Math.PI), "valid");
});

Deno.test("a box is solid and a closed mesh is hollow", () => {
  const path = [[[0, 0, 0, ...UPRIGHT]], [[0.1, 0, 0, ...UPRIGHT]]];
  const shell = {
    vertices: [3, 3, 3, 3, -3, -3, -3, 3, -3, -3, -3, 3],
    triangles: [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3],
  };
  assert.match(judgeMotion([SPECK], path, [CUBE]), /collide/);
  assert.equal(judgeMotion([SPECK], path, [{ mesh: shell }]), "valid");
});

Deno.test("a long spinning slide just outside a tiny margin is proved", () => {
  const x = 1 + 0.55e-6;
  const path = [[[x, -20, -30, ...UPRIGHT]], [[x, 20, -20, Math.sin(1.5), 0, 0, Math.cos(1.5)]]];
  assert.equal(judgeMotion([CUBE], path, [WALL], { clearance: 1e-6 }), "valid");
});

Deno.test("two bodies that turn as one are proved apart", () => {
  const halves = [0.055, -1].map((y) => ({ box: { min: [-5, y], max: [5, y + 1] } }));
  const path = [0, 3].map((angle) => [[angle, 0, angle], [angle, 0, angle]]);
  assert.equal(judgeMotion(halves, path), "valid");
  halves[0].box.min[1] = 1e-7;
  assert.equal(judgeMotion(halves, path, [], { clearance: 0 }), "valid");
});

Deno.test("robots that never move must be apart too", () => {
  assert.match(judgeMotion([{ disc: 1 }, { disc: 1 }], [[[0, 0], [1, 0]], [[0, 0], [1, 0]]]), /collide/);
});

Deno.test("verify rejects a malformed path, wrong ends and a waypoint out of bounds", () => {
  const [start, goal] = [[0, 0, 0, ...UPRIGHT], [5, 0, 0, ...UPRIGHT]];
  const problem = problemFor([CUBE], [[start], [goal]]);
  const via = (pose: number[]) => judge(problem, [[start], [pose], [goal]]);
  assert.equal(judge(problem, [[start], [[5, 0, 0, 0, 0, 0, -1]]]), "valid");
  assert.match(judge(problem, []), /no waypoints/);
  assert.match(judge(problem, [[start], [], [goal]]), /waypoint 1 must have one pose for each robot/);
  assert.match(via([1, 2, 3]), /needs 7 numbers/);
  assert.match(via([NaN, 0, 0, ...UPRIGHT]), /not a finite number/);
  assert.match(via([0, 0, 0, 0, 0, 0, 1.1]), /quaternion of length 1\.1/);
  assert.match(via([0, 0, 100.01, ...UPRIGHT]), /waypoint 1, robot 0 is out of bounds: z = 100\.01/);
  assert.equal(via([0, 0, 100, ...UPRIGHT]), "valid");
  assert.match(judge(problem, [[goal], [goal]]), /is 5 away from its start/);
  assert.match(judge(problem, [[start]]), /is 5 away from its goal/);
  assert.match(judge(problem, [[start], [[5, 0, 0, 1, 0, 0, 0]]]), /turned 180 degrees from its goal/);
});

Deno.test("in r2 the whole disc must stay in bounds", () => {
  assert.match(judgeMotion([{ disc: 2 }], [[[0, 0]], [[99, 0]], [[0, 0]]]), /out of bounds/);
  assert.equal(judgeMotion([{ disc: 2 }], [[[0, 0, 0]], [[99, 0, 0]], [[0, 0, 0]]]), "valid");
});

Deno.test("ends printed to six digits pass only when the path is said to be rounded", () => {
  const problem = problemFor([ROD], [[[0, 0, 0]], [[12.3456789, 0, 2.25147473]]]);
  const printed = [[[0, 0, 0]], [[12.3457, 0, 2.25147]]];
  assert.notEqual(judge(problem, printed), "valid");
  assert.equal(judge(problem, printed, { rounded: true }), "valid");
});

Deno.test("a hand-built problem is checked as plan checks it", () => {
  const path = [[[-5, 0]], [[5, 0]]];
  const problem = problemFor([{ disc: 1 }], path, [{ disc: NaN }]);
  assert.throws(() => verifyPath(problem, path), { name: "InputError", message: /obstacles\[0\]\.disc/ });
});

Deno.test("a polygon is solid in either winding, and its notch is free", () => {
  const corners = [[-9, -9], [9, -9], [9, 9], [2, 9], [2, -2], [-2, -2], [-2, 9], [-9, 9]];
  for (const polygon of [corners, corners.toReversed()]) {
    const downTo = (y: number) => judgeMotion([{ disc: 1 }], [[[0, 20]], [[0, y]], [[0, 20]]], [{ polygon }]);
    assert.equal(downTo(-0.95), "valid");
    assert.match(downTo(-0.96), /come within/);
    assert.match(judgeMotion([{ disc: 1 }], [[[-5, 0]], [[-5, 1]]], [{ polygon }]), /collide/);
  }
});

Deno.test("any junk in the place of a path or its times gets a verdict", async () => {
  const path = [[[0, 0, 0]], [[5, 0, 0]]], problem = problemFor([ROD], path, [{ disc: 1, pose: [0, 9] }]);
  const junk = fc.oneof(fc.anything({ withBigInt: true, withSparseArray: true }), fc.double());
  const pose = fc.oneof(junk, fc.tuple(fc.double(), fc.double(), fc.double()), fc.array(junk));
  const paths = fc.oneof(junk, pose.map((middle) => [path[0], [middle], path[1]]), fc.constant(path));
  await fc.assert(
    fc.property(paths, fc.option(fc.oneof(junk, fc.tuple(fc.constant(0), junk))), (path, times) => {
      for (
        const verdict of [
          verifyPath(problem, path, { times }),
          verifyTrajectories(problem, [{ times, poses: path }]),
        ]
      ) {
        assert.ok(verdict.valid || verdict.reason.length > 0);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

Deno.test("a slide along a slanted wall, a hair's breadth away, is proved at clearance 0", () => {
  const [cos, sin] = [Math.cos(0.4), Math.sin(0.4)], side = 1 + 3e-7;
  const path = [-20, 23].map((along) => [[along * cos - side * sin, along * sin + side * cos, 0.4]]);
  const wall = { box: { min: [-30, -1], max: [30, 0] }, pose: [0, 0, 0.4] };
  assert.equal(
    judgeMotion([{ box: { min: [-1, -1], max: [1, 1] } }], path, [wall], { clearance: 0 }),
    "valid",
  );
});

Deno.test("one allowance of halvings serves all the proofs of a path", () => {
  const moon = {
    ...buildHullTree({ balls: [[2 + 1e-7, 0, 0, 1]] })!,
    motion: motionBetween([0, 0, 0], [0, 0, 3]),
  };
  const planet = { ...buildHullTree({ balls: [[-5, 0, 0, 1]] })!, motion: motionBetween([5, 0], [5, 0]) };
  const effort = new Effort(20_000), graze = () => findEncounter(moon, planet, 1e-9, effort.renew());
  assert.equal(graze(), undefined);
  assert.ok(Array.from({ length: 20 }, graze).at(-1)?.undecided);
});

Deno.test("a straight slide past a corner, at the very margin, is proved without halving", () => {
  const tree = buildHullTree(CUBE)!;
  const slider = { ...tree, motion: motionBetween([-3, 2.01], [40, 2.01]) };
  const post = { ...tree, motion: motionBetween([0, 0], [0, 0]) };
  assert.equal(findEncounter(slider, post, 0.01, new Effort(0)), undefined);
  assert.equal(findEncounter(slider, post, 0.0101)?.undecided, false);
});
