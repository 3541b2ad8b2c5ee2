import assert from "node:assert/strict";
import { vec3 } from "../../libraries/gl_matrix.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { ContactConstraints, MOVER } from "../../planner/planners/slide/contact_constraints.ts";
import { Movers } from "../../planner/planners/slide/movers.ts";
import { DRIVEN, Twists } from "../../planner/planners/slide/twists.ts";
import { emptyFleet, findFault, problemOf, randomPose } from "../planner/scenes.ts";
import { shapeDistance } from "../support/shape_distance.ts";
import { ALL_KINDS, anyShape, anySpace, slidingSpaceOf } from "./support.ts";

const dot = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function slidingParts(arena: Arena, problem: Problem) {
  const { space, start, goal } = slidingSpaceOf(arena, problem), fleet = new Movers(space);
  const bounds = new ContactConstraints(space.scene), twists = new Twists(fleet, bounds, 1);
  const offsets = (field: number) =>
    problem.robots.flatMap((_, robot) => [0, 1, 2, 3, 4, 5].map((i) => bounds.mover(robot) + field + i));
  const read = (field: number) => offsets(field).map((at) => bounds.f64[at]);
  const write = (field: number, values: number[]) =>
    offsets(field).forEach((at, i) => bounds.f64[at] = values[i]);
  bounds.clear();
  twists.assign(new Uint8Array(space.robots).fill(DRIVEN));
  return { space, start, goal, fleet, bounds, twists, read, write };
}

/** Hildreth's method, run until it stands still. */
function plainProjection(wanted: number[], rows: number[][], needs: number[]) {
  const twist = [...wanted], forces = rows.map(() => 0);
  for (let change = 1; change > 1e-12;) {
    change = 0;
    rows.forEach((row, i) => {
      const step = Math.max(-forces[i], (needs[i] - dot(row, twist)) / dot(row, row));
      forces[i] += step;
      row.forEach((value, k) => twist[k] += step * value);
      change = Math.max(change, Math.abs(step));
    });
  }
  return twist;
}

Deno.test("the projection is the nearest twist that keeps every bound, as a plain method finds it (seed 1)", () => {
  const random = new Random(1),
    vector = (length: number) => vec3.scale([], vec3.normalize([], draw(3)), length);
  const draw = (count: number) => Array.from({ length: count }, () => random.normal());
  let bent = 0;
  for (let trial = 0; trial < 60; trial++) {
    using arena = Arena.borrow();
    const robots = 1 + random.below(4), margin = 0.1;
    const { bounds, fleet, read, write } = slidingParts(arena, emptyFleet(random, "se3", robots));
    const rows: number[][] = [], needs: number[] = [], wanted = draw(6 * robots);
    for (let i = 1 + random.below(30); i > 0; i--) {
      // The body after the last robot is the fixed one.
      const a = random.below(robots), b = (a + 1 + random.below(robots)) % (robots + 1);
      const normal = vector(1), arms = [vector(0.2), vector(0.2)], gap = margin + random.uniform();
      const row = new Array(6 * robots + 6).fill(0);
      [a, b].forEach((robot, side) => {
        const moment = vec3.scale([], vec3.cross([], arms[side], normal), 1 / fleet.sizes[robot]);
        [...normal, ...moment].forEach((value, k) => row[6 * robot + k] = side ? -value : value);
      });
      for (let copies = 1 + random.below(2); copies > 0; copies--) {
        bounds.kernel.boundPoints(a, ...arms[0], b, ...arms[1], ...normal, gap, Infinity);
      }
      rows.push(row.slice(0, -6));
      needs.push(margin - gap);
    }
    write(MOVER.wanted, wanted);
    write(MOVER.twist, wanted);
    bounds.kernel.project(margin, 1e-9);
    const expected = plainProjection(wanted, rows, needs);
    read(MOVER.twist).forEach((value, i) => assert(Math.abs(value - expected[i]) < 1e-4, `trial ${trial}`));
    bent += Number(expected.some((value, i) => value !== wanted[i]));
  }
  assert(bent > 45, `${bent} twists were bent`);
});

Deno.test("bounds that contradict each other are met halfway", () => {
  using arena = Arena.borrow();
  const { bounds, read, write } = slidingParts(arena, emptyFleet(new Random(1), "se3", 1));
  bounds.kernel.boundPoints(0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0.1, Infinity);
  bounds.kernel.boundPoints(0, 0, 0, 0, 1, 0, 0, 0, -1, 0, 0, 0.5, Infinity);
  write(MOVER.wanted, [3, 2, 0, 0, 0, 0]);
  bounds.kernel.project(1, 1e-9);
  assert.deepEqual(read(MOVER.twist).map((value) => Number(value.toFixed(5))), [0.2, 2, 0, 0, 0, 0]);
});

ALL_KINDS.forEach((first, i) => {
  ALL_KINDS.slice(i).forEach((second, j) => {
    const seed = 5 * i + j;
    Deno.test(`${first} and ${second}: a contact has the distance and the gradient of brute force (seed ${seed})`, () => {
      const random = new Random(seed);
      let met = 0, agreed = 0;
      for (let trial = 0; met < 8; trial++) {
        const name = anySpace(random, [first, second]), pose = () => randomPose(random, name, 2.5);
        const [robot, other] = [first, second].map((kind) => ({
          shape: anyShape(random, kind),
          start: pose(),
          goal: pose(),
        }));
        const bodies = trial % 2
          ? { robots: [robot, other] }
          : { robots: [robot], obstacles: [{ ...other.shape, pose: other.start }] };
        using arena = Arena.borrow();
        const { space, start, goal, bounds, twists, read, write } = slidingParts(
          arena,
          problemOf({ space: name, clearance: 0.01, ...bodies }),
        );
        if (findFault(space, start)) continue;
        const distanceAt = (config: number) => {
          const [a, b = other.start] = space.load(config);
          return shapeDistance(robot.shape, a, other.shape, b);
        };
        twists.project(twists.aim(start, goal), 0);
        twists.follow(start, goal);
        bounds.kernel.beginTrace();
        const time = space.freeTime(start, twists.ray, 1), zero = read(MOVER.twist).fill(0);
        if (time === 1) continue;
        met++;
        assert.equal(bounds.kernel.boundBlockers(1), 1);
        assert.equal(bounds.kernel.carryBounds(time, 1), 1);
        space.move(start, twists.ray, time, start);

        // From rest, the twist that opens the gap to 1 lies along the row, whose shift is a unit vector.
        write(MOVER.wanted, zero);
        bounds.kernel.project(1, 0);
        const twist = read(MOVER.twist), force = Math.hypot(...twist.slice(0, 3));
        const row = twist.map((value) => value / force), distance = distanceAt(start);
        assert(distance >= 0.005 && distance < 0.01, `trial ${trial} stopped at ${distance}`);
        const slopes = zero.map((_, k) => {
          write(MOVER.twist, zero.with(k, 1e-8));
          twists.follow(start, goal);
          return (distanceAt(goal) - distance) / 1e-8;
        });
        // In the plane a contact's normal may point out of it, so both are scaled alike.
        const scale = Math.hypot(...slopes.slice(0, 3));
        const gap = 1 - scale * dot(row, twist);
        agreed += Number(
          Math.abs(gap - distance) < 1e-4 &&
            row.every((value, k) => Math.abs(scale * value - slopes[k]) < 1e-3),
        );
      }
      assert.equal(agreed, met);
    });
  });
});
