import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Pose, Problem, Shape, SpaceName } from "../../planner/model/problem.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { poseBetween, shapeDistance } from "../support/shape_distance.ts";

// Coarse values make parallel, coplanar and coincident features common; fine ones make the general case.
const within = (size: number) =>
  fc.oneof(
    fc.integer({ min: -2, max: 2 }).map((n) => n / 2),
    fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((n) => n / 1e6),
  )
    .map((value) => value * size);
const numbers = (count: number, size: number) =>
  fc.array(within(size), { minLength: count, maxLength: count });
const radius = within(1).map((value) => 0.01 + Math.abs(value) / 2);

/** No two corners in one direction from the origin, and none a half turn from the next. */
const isSimple = (corners: number[][]) =>
  corners.every(([x, y], at) =>
    x * corners[(at + 1) % corners.length][1] - y * corners[(at + 1) % corners.length][0] > 1e-6
  );

const box = (axes: number) =>
  fc.tuple(numbers(axes, 1), numbers(axes, 2))
    .map(([min, size]) => ({ box: { min, max: min.map((value, axis) => value + Math.abs(size[axis])) } }));
const shape: fc.Arbitrary<Shape> = fc.oneof(
  radius.map((disc) => ({ disc })),
  fc.array(fc.tuple(within(2), within(2), within(2), radius), { minLength: 1, maxLength: 6 })
    .map((balls) => ({ balls })),
  box(2),
  box(3),
  fc.array(fc.tuple(within(2), within(2)), { minLength: 3, maxLength: 9 })
    .map((corners) => corners.sort((a, b) => Math.atan2(a[1], a[0]) - Math.atan2(b[1], b[0])))
    .filter(isSimple)
    .map((polygon) => ({ polygon })),
  // Repeated indices give duplicate triangles, segments and points.
  fc.tuple(
    numbers(18, 2),
    fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(5)), { minLength: 1, maxLength: 5 }),
  )
    .map(([vertices, faces]) => ({ mesh: { vertices, triangles: faces.flat() } })),
);

const POSES: Record<SpaceName, fc.Arbitrary<Pose>> = {
  r2: numbers(2, 4),
  se2: fc.tuple(within(4), within(4), within(7)),
  se3: fc.tuple(numbers(3, 3), numbers(4, 1).filter((q) => Math.hypot(...q) > 0.1))
    .map(([position, q]) => [...position, ...q.map((value) => value / Math.hypot(...q))]),
};

function check(space: SpaceName, a: Shape, b: Shape, path: Pose[][], clearance: number) {
  const axes = space === "se3" ? 3 : 2;
  const problem: Problem = {
    format: 1,
    name: "pair",
    space,
    bounds: { min: Array(axes).fill(-9), max: Array(axes).fill(9) },
    clearance,
    robots: [a, b].map((shape, k) => ({ shape, start: path[0][k], goal: path.at(-1)![k] })),
    obstacles: [],
  };
  return verifyPath(problem, path);
}

function keepsApart(...given: Parameters<typeof check>) {
  const verdict = check(...given);
  return verdict.valid && !verdict.contacts;
}

for (const space of ["r2", "se2", "se3"] as const) {
  const pose = POSES[space];

  Deno.test(`verify finds the brute-force distance of still shapes in ${space} (seed 1)`, async () => {
    await fc.assert(
      fc.property(shape, shape, pose, pose, (a, b, p, q) => {
        const distance = shapeDistance(a, p, b, q);
        if (distance < 1e-12) return assert.equal(check(space, a, b, [[p, q]], 0).valid, false);
        fc.pre(distance > 1e-5);
        assert.deepEqual(check(space, a, b, [[p, q]], 2 * distance), { valid: true });
        const { contacts } = check(space, a, b, [[p, q]], 2.0001 * distance);
        assert.deepEqual(contacts.map(({ end }) => end), ["start", "goal"]);
        assert.ok(Math.abs(contacts[0].gap / distance - 1) < 1e-6);
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  Deno.test(`verify misses no close pass, and each one it reports is real, in ${space} (seed 2)`, async () => {
    let accepted = 0;
    await fc.assert(
      fc.property(shape, shape, pose, pose, pose, pose, (a, b, p0, p1, q0, q1) => {
        const distanceAt = (t: number) => shapeDistance(a, poseBetween(p0, p1, t), b, poseBetween(q0, q1, t));
        const path = [[p0, q0], [p1, q1]];
        const least = Math.min(...Array.from({ length: 25 }, (_, k) => distanceAt(k / 24)));
        assert.equal(keepsApart(space, a, b, path, 2.0001 * least + 1e-6), false);

        const margin = Math.max(0.9 * least, 0.01);
        const verdict = check(space, a, b, path, 2 * margin);
        if (verdict.valid) accepted++;
        else assert.ok(distanceAt(verdict.fault!.fraction) < margin + 1e-9, verdict.reason);
      }),
      { seed: 2, numRuns: 200 },
    );
    assert.ok(accepted > 40, `only ${accepted} motions were free`);
  });
}
