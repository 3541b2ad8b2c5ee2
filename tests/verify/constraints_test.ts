import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Path, Robot } from "../../planner/model/problem.ts";
import { earliestTimes } from "../../planner/model/schedule.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { placePoint, poseBetween } from "../support/shape_distance.ts";
import { judge, problemFor, UPRIGHT } from "./support.ts";

function judgeRobot(robot: Partial<Robot>, poses: number[][], times?: number[]) {
  const path = poses.map((pose) => [pose]);
  const problem = problemFor([{ box: { min: [-2, 0], max: [2, 0] } }], path);
  Object.assign(problem.robots[0], robot);
  return judge(problem, path, { times });
}

Deno.test("a robot ends in its goal region however it is turned, or without a goal anywhere", () => {
  const goal = { position: [5, 0], radius: 1 };
  assert.equal(judgeRobot({ goal }, [[0, 0, 0], [5, 1, 2]]), "valid");
  assert.match(judgeRobot({ goal }, [[0, 0, 0], [5, 1.01, 0]]), /is 0.01 away from its goal region/);
  assert.equal(judgeRobot({ goal: undefined }, [[0, 0, 0], [50, 9, 2]]), "valid");
});

Deno.test("rotation is measured from the start's orientation, about the world's z", () => {
  const h = Math.SQRT1_2, onItsSide = [0, 0, 0, h, 0, 0, h];
  const yawed = [1, 0, 0, 0.5, 0.5, 0.5, 0.5], aboutOwnZ = [1, 0, 0, 0.5, -0.5, 0.5, 0.5];
  const via = (rotation: Robot["rotation"], pose: number[]) =>
    judgeRobot({ rotation }, [onItsSide, pose, onItsSide]);
  assert.equal(via("yaw", yawed), "valid");
  assert.match(via("yaw", aboutOwnZ), /waypoint 1, robot 0 is tilted 90 degrees/);
  assert.match(via("none", yawed), /turned 90 degrees from its start, though its rotation is none/);
  assert.equal(via("none", [4, 5, 6, -h, 0, 0, -h]), "valid");
});

Deno.test("times run from 0, never fall, and respect both limits", () => {
  const poses = [[0, 0, 0], [3, 4, 0], [3, 4, 1]];
  assert.equal(judgeRobot({}, poses, [0, 5, 7]), "valid");
  assert.match(judgeRobot({}, poses, [0, 4, 7]), /moves at 1.25, over its maxSpeed of 1, .* edge 0/);
  assert.match(judgeRobot({}, poses, [0, 5, 6]), /turns at 1, over its maxTurnRate of 0.5, .* edge 1/);
  assert.equal(judgeRobot({ maxSpeed: 5, maxTurnRate: 10 }, poses, [0, 1, 1.1]), "valid");
  assert.match(judgeRobot({}, poses, [0, 0, 7]), /moves by 5 in no time/);
  assert.match(judgeRobot({}, poses, [1, 6, 8]), /must start at 0/);
  assert.match(judgeRobot({}, poses, [0, 9, 8]), /runs backward at waypoint 2/);
  assert.match(judgeRobot({}, poses, [0, 9]), /one number for each waypoint, 3 in all/);
});

Deno.test("what is forgiven to rounding cannot be collected edge by edge", () => {
  const path = [[[0, 0]], ...Array.from({ length: 1000 }, (_, step) => [[90 + step * 1e-3, 0]])];
  const problem = problemFor([{ disc: 1 }], path), rounded = true;
  assert.equal(judge(problem, path, { times: earliestTimes(problem, path), rounded }), "valid");
  assert.match(judge(problem, path, { times: path.map((_, step) => step && 90), rounded }), /in no time/);
});

function tethered(path: Path, points: number[][], length: number) {
  const problem = problemFor([{ disc: 0 }, { disc: 0 }], path, [], 1e-9);
  return verifyPath({ ...problem, tethers: [{ robots: [0, 1], points, length }] }, path);
}

Deno.test("a tether that holds at both waypoints may still tear between them", () => {
  const swing = [-1.5, 1.5].map((angle) => [[0, 0, angle], [-3, 0, 0]]), points = [[1, 0], [0, 0]];
  assert.deepEqual(tethered(swing, points, 4), { valid: true });
  assert.deepEqual(tethered(swing, points, 3.9), {
    valid: false,
    reason:
      "robot 0 and robot 1 stretch tether 0 to 4, over its length of 3.9, at t = 0.5 on edge 0 (waypoints 0 to 1)",
    fault: { edge: 0, fraction: 0.5, bodies: [0, 1] },
  });
  const taut = [0, 3].map((
    angle,
  ) => [[0, 0, 0, 0, 0, Math.sin(angle / 2), Math.cos(angle / 2)], [0, 0, 4, ...UPRIGHT]]);
  assert.deepEqual(tethered(taut, [[3, 0, 0], [0, 0, 0]], 5), { valid: true });
});

Deno.test("a tether's verdict agrees with dense samples (seed 3)", async () => {
  const numbers = (count: number) =>
    fc.array(fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((n) => n / 250), {
      minLength: count,
      maxLength: count,
    });
  const pose = fc.tuple(numbers(3), numbers(4)).map((
    [at, q],
  ) => [...at, ...q.map((value) => value / Math.hypot(...q))]);
  await fc.assert(
    fc.property(pose, pose, pose, pose, numbers(3), numbers(3), (a0, a1, b0, b1, p, q) => {
      const longest = Math.max(...Array.from({ length: 201 }, (_, k) => {
        const [u, v] = [
          placePoint(p, poseBetween(a0, a1, k / 200)),
          placePoint(q, poseBetween(b0, b1, k / 200)),
        ];
        return Math.hypot(u[0] - v[0], u[1] - v[1], u[2] - v[2]);
      }));
      assert.equal(tethered([[a0, b0], [a1, b1]], [p, q], longest * 0.99999).valid, false);
      assert.equal(tethered([[a0, b0], [a1, b1]], [p, q], longest + 1e-3).valid, true);
    }),
    { seed: 3, numRuns: 150 },
  );
});
