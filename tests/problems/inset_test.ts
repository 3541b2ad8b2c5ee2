import assert from "node:assert/strict";
import * as fc from "fast-check";
import earcut from "../../libraries/earcut.ts";
import { signedArea } from "../../planner/model/polygon.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { LEAST_DEPTH } from "../../problems/inset/deepen.ts";
import { boundingBox, pointAt } from "../../problems/meshes/geometry.ts";
import { closedShells } from "../../problems/meshes/shells.ts";
import { parseProblem } from "../../problems/parse.ts";
import {
  assertNear,
  brick,
  DISC_PROBLEM,
  inline,
  type Polyhedron,
  refused,
  spatialProblem,
} from "./samples.ts";

const spatial = (shape: object) => parseProblem(spatialProblem(shape)).robots[0].shape;
const planar = (shape: object) => parseProblem({ ...DISC_PROBLEM, obstacles: [shape] }).obstacles[0];
const shrink = (shape: Polyhedron, inset: number): Mesh => spatial({ mesh: inline(shape), inset }).mesh;
const corners = ({ vertices }: Mesh) => Object.values(boundingBox(vertices)).flat();

function volume({ vertices, triangles }: Mesh) {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(vertices, triangles[at + k]));
    for (const [i, j, k] of [[0, 1, 2], [1, 2, 0], [2, 0, 1]]) sum += a[i] * (b[j] * c[k] - b[k] * c[j]) / 6;
  }
  return sum;
}

/** By the path checker: no point of one surface is nearer to the other than this. */
function assertApart(one: Mesh, other: Mesh, gap: number) {
  const here = [0, 0, 0, 0, 0, 0, 1], robots = [{ shape: { mesh: one }, start: here, goal: here }];
  const problem = parseProblem({
    ...spatialProblem({}),
    robots,
    obstacles: [{ mesh: other }],
    clearance: 2 * gap,
  });
  assert.deepEqual(verifyPath(problem, [[here], [here]]), { valid: true });
}

function together(...shapes: Polyhedron[]): Polyhedron {
  return shapes.reduce((all, { points, faces }) => ({
    points: [...all.points, ...points],
    faces: [...all.faces, ...faces.map((face) => face.map((index) => index + all.points.length))],
  }));
}

/** An outline and its holes, drawn out from z = 0. */
function prism(height: number, ...rings: number[][][]): Polyhedron {
  const flat = rings.flat(), starts = rings.map((_, at) => rings.slice(0, at).flat().length);
  const cap = earcut(flat.flat(), starts.slice(1)), up = (index: number) => index + flat.length;
  const caps = Array.from({ length: cap.length / 3 }, (_, at) => cap.slice(3 * at, 3 * at + 3));
  const walls = rings.flatMap((ring, which) =>
    ring.map((_, at) => [at, (at + 1) % ring.length].map((k) => starts[which] + k))
  ).map(([a, b]) => [a, b, up(b), up(a)]);
  return {
    points: [0, height].flatMap((z) => flat.map(([x, y]) => [x, y, z])),
    faces: [...caps, ...caps.map((face) => face.map(up)), ...walls],
  };
}

function circle(radius: number, sides: number, [x, y] = [0, 0]) {
  return Array.from({ length: sides }, (_, at) => 2 * Math.PI * at / sides)
    .map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

/** The outer faces of unit cubes. */
function polycube(cubes: number[][]): Polyhedron {
  const all = together(...cubes.map((cube) => brick(cube, cube.map((low) => low + 1))));
  const key = (face: number[]) => face.map((index) => all.points[index]).sort().join(" ");
  return {
    ...all,
    faces: [...Map.groupBy(all.faces, key).values()].filter(({ length }) => length === 1).flat(),
  };
}

const ELL = [[0, 0], [4, 0], [4, 1], [1, 1], [1, 3], [0, 3]];

Deno.test("discs, balls, boxes and polygons shrink by the inset", () => {
  assert.deepEqual(spatial({ disc: 1, inset: 0.25 }), { disc: 0.75 });
  assert.deepEqual(spatial({ disc: 1, inset: 0 }), { disc: 1 });
  assert.deepEqual(spatial({ balls: [[1, 2, 3, 2]], inset: 0.5 }), { balls: [[1, 2, 3, 1.5]] });
  const box = { min: [0, 0, 0], max: [2, 3, 4] };
  assert.deepEqual(spatial({ box, inset: 0.5 }), { box: { min: [0.5, 0.5, 0.5], max: [1.5, 2.5, 3.5] } });
  for (const polygon of [ELL, ELL.toReversed()]) {
    const shrunk = planar({ polygon, inset: 0.1 }).polygon;
    assert.deepEqual(
      shrunk.sort(),
      [[0.1, 0.1], [3.9, 0.1], [3.9, 0.9], [0.9, 0.9], [0.9, 2.9], [0.1, 2.9]].sort(),
    );
  }
  const chamfered = planar({ polygon: [[0.01, 0], [2, 0], [2, 2], [0, 2], [0, 0.01]], inset: 0.5 }).polygon;
  assertNear([Math.abs(signedArea(chamfered))], [1], 1e-8);
});

Deno.test("in the plane a box or a mesh keeps its height, and so still meets flat shapes", () => {
  const shrunk = [0.5, 0.5, 0, 1.5, 2.5, 4];
  assertNear(
    Object.values(planar({ box: { min: [0, 0, 0], max: [2, 3, 4] }, inset: 0.5 }).box).flat(),
    shrunk,
  );
  assertNear(corners(planar({ mesh: inline(brick([0, 0, 0], [2, 3, 4])), inset: 0.5 }).mesh), shrunk);
});

Deno.test("a concave mesh keeps its sharp edges, at any scale and turn and with any winding", async () => {
  const turns = fc.tuple(...Array(4).fill(fc.integer({ min: -9, max: 9 }))).filter((q) => q.some(Boolean));
  const flips = fc.array(fc.boolean(), { minLength: 20, maxLength: 20 });
  await fc.assert(
    fc.property(turns, flips, fc.integer({ min: -6, max: 3 }), (turn, flipped, exponent) => {
      const unit = 10 ** exponent, pose = [0, 0, 0, ...turn.map((value) => value / Math.hypot(...turn))];
      const { points, faces } = prism(2, ELL);
      const mesh = shrink({
        points: points.map((point) => placePoint(pose, point).map((value) => value * unit)),
        faces: faces.map((face, at) => flipped[at] ? face.toReversed() : face),
      }, 0.1 * unit);
      assertNear([volume(mesh) / unit ** 3], [(3.8 * 0.8 + 0.8 * 2) * 1.8], 1e-9);
      assert.deepEqual([mesh.vertices.length / 3, mesh.triangles.length / 3], [12, 20]);
    }),
    { seed: 13, numRuns: 40 },
  );
});

Deno.test("rounding in a file's coordinates does not stop a turned part from shrinking", () => {
  const { points, faces } = prism(1, [[-2, -2], [2, -2], [2, 2], [-2, 2]], circle(0.3, 48));
  const rounded = points.map((point) => placePoint([5, 3, 1, 0.1, 0.3, 0.3, 0.9], point).map(Math.fround));
  assertNear(
    [volume(shrink({ points: rounded, faces }, 0.01))],
    [volume(shrink({ points, faces }, 0.01))],
    1e-4,
  );
});

Deno.test("a bore widens, a hollow grows, and a fillet smaller than the inset becomes an edge", () => {
  const tube = shrink(prism(1, circle(2, 32), circle(1, 32)), 0.1), step = 0.1 / Math.cos(Math.PI / 32);
  const radii = tube.triangles.map((index) => Math.hypot(...pointAt(tube.vertices, index).slice(0, 2)));
  assertNear([Math.min(...radii), Math.max(...radii)], [1 + step, 2 - step]);

  const hollow = together(brick([0, 0, 0], [4, 4, 4]), brick([1, 1, 1], [3, 3, 3]));
  assertNear([volume(shrink(hollow, 0.25))], [3.5 ** 3 - 2.5 ** 3]);

  const rounded = [[1, 1], [-1, 1], [-1, -1], [1, -1]].flatMap((centre, quarter) =>
    [0, 1, 2, 3, 4].map((at) => circle(0.02, 16, centre)[(4 * quarter + at) % 16])
  );
  assertNear([volume(shrink(prism(1, rounded), 0.12))], [1.8 * 1.8 * 0.76]);
});

Deno.test("seams are closed, and bodies that overlap or share a face shrink each on its own", () => {
  const cube = brick([0, 0, 0], [2, 2, 2]), [bottom, ...rest] = cube.faces;
  const cracked = { points: [...cube.points, [1e-9, 0, 0]], faces: [bottom.with(0, 8), ...rest] };
  const tee = { points: [...cube.points, [0, 1, 0]], faces: [[1, 0, 8, 2, 3], ...rest] };
  for (const shape of [cracked, tee]) assertNear([volume(shrink(shape, 0.5))], [1]);

  const beside = brick([2, 0, 0], [4, 2, 2]);
  const recut = { ...beside, faces: beside.faces.map(([first, ...others]) => [...others, first]) };
  for (const other of [beside, recut, brick([1, 1, 1], [3, 3, 3]), brick([2, 2, 0], [4, 4, 2])]) {
    assertNear([volume(shrink(together(cube, other), 0.5))], [2]);
  }
  assertNear([volume(shrink(together(cube, brick([2, 0, 0], [4, 4, 2])), 0.5))], [4]);
  const wedge = prism(2, [[0, 0], [3, 3], [-3, 3]]);
  assertNear([volume(shrink(together(cube, wedge), 0.5))], [1 + volume(shrink(wedge, 0.5))]);
});

Deno.test("every corner that cubes can make shrinks to a closed surface, unless the solid is pinched there", () => {
  const CELLS = [0, 1, 2, 3, 4, 5, 6, 7];
  for (let mask = 1; mask < 256; mask += 2) {
    const taken = CELLS.filter((cell) => mask >> cell & 1),
      empty = CELLS.filter((cell) => !taken.includes(cell));
    const isLoneGap = (cell: number) => [1, 2, 4].every((step) => taken.includes(cell ^ step));
    if (empty.length > 1 && empty.some(isLoneGap)) continue;
    const shape = polycube(taken.map((cell) => [cell & 1, cell >> 1 & 1, cell >> 2]));
    const mesh = shrink(shape, 0.05), layer = 0.05 * shape.faces.length;
    assertApart(mesh, inline(shape), 0.05 * LEAST_DEPTH);
    assert.equal(closedShells(mesh).flatMap(({ corners }) => corners).length, 3 * mesh.triangles.length);
    assertNear([taken.length - volume(mesh)], [layer], 0.15 * layer);
  }
});

Deno.test("holes in a plate of long thin triangles stay open", async () => {
  const hole = fc.tuple(
    fc.integer({ min: 10, max: 35 }),
    fc.integer({ min: -50, max: 50 }),
    fc.integer({ min: 5, max: 24 }),
  );
  await fc.assert(
    fc.property(fc.array(hole, { minLength: 1, maxLength: 5 }), (holes) => {
      const rings = holes.map(([radius, y, sides], at) => circle(radius / 100, sides, [at + 1, y / 100]));
      const plate = prism(1, [[0, -2], [6, -2], [6, 2], [0, 2]], ...rings);
      assertApart(shrink(plate, 0.05), inline(plate), 0.05 * LEAST_DEPTH);
    }),
    { seed: 13, numRuns: 25 },
  );
});

Deno.test("a peg drawn with no play comes out once it has an inset", () => {
  const block = { mesh: inline(prism(2, [[-3, -3], [3, -3], [3, 3], [-3, 3]], circle(1, 12))) };
  const shape = { mesh: inline(prism(2000, circle(1000, 12))), scale: 0.001, inset: 0.002 };
  const robots = [{ shape, start: [0, 0, 0, 0, 0, 0, 1], goal: [0, 0, 4, 0, 0, 0, 1] }];
  const problem = parseProblem({ ...spatialProblem({}, [block]), robots });
  assert.equal(problem.clearance, 0.0005);
  assert.deepEqual(verifyPath(problem, [[robots[0].start], [robots[0].goal]]), { valid: true });
});

Deno.test("a shape that would vanish, or has no inside, is refused", async () => {
  const cube = brick([0, 0, 0], [1, 1, 1]);
  const dumbbell = [[0, 0], [2, 0], [2, 0.9], [3, 0.9], [3, 0], [5, 0], [5, 2], [3, 2], [3, 1], [2, 1], [
    2,
    2,
  ], [0, 2]];
  const sheet = { points: cube.points, faces: [[0, 1, 3, 2], [1, 3, 2, 0]] };
  const cases: [object, RegExp][] = [
    [{ disc: 1, inset: 1 }, /robots\[0\]\.shape: inset: the disc of radius 1 would vanish/],
    [{ disc: 1, inset: -1 }, /inset: expected at least 0/],
    [{ balls: [[0, 0, 0, 2], [1, 0, 0, 0.5]], inset: 1 }, /ball 1 of radius 0\.5 would vanish/],
    [{ box: { min: [0, 0, 0], max: [3, 3, 1] }, inset: 0.5 }, /the box would vanish: it is 1 wide in z/],
    [{ polygon: ELL, inset: 0.7 }, /the polygon would vanish/],
    [{ polygon: dumbbell, inset: 0.1 }, /the polygon would fall apart/],
    [
      { mesh: inline(prism(1, dumbbell)), inset: 0.1 },
      /the mesh would vanish near \((2|2\.5|3), .* than 0\.2/,
    ],
    ...[0.5, 0.6, 1.5, 50].map((
      inset,
    ): [object, RegExp] => [{ mesh: inline(cube), inset }, /the mesh would vanish/]),
    [
      { mesh: inline({ ...cube, faces: cube.faces.slice(1) }), inset: 0.1 },
      /not closed, .* 4 edges have a face on one/,
    ],
    [
      { mesh: inline(together(cube, brick([2, 2, 2], Array(3).fill(2 + 1e-7)))), inset: 0.1 },
      /vanish near \(2, 2, 2\)/,
    ],
    [{ mesh: inline(sheet), inset: 0.1 }, /faces that enclose no volume/],
  ];
  for (const [shape, message] of cases) await refused(() => spatial(shape), message);
  await refused(() => planar({ map: "m.map", inset: 0.1 }), /a map takes no inset/);
});

Deno.test("long triangles beside a crease that is finer than the inset are split until they are deep enough", async () => {
  const LINES = [0, 3, 3.05, 6], RIM = [0, 1, 2, 3, 7, 11, 15, 14, 13, 12, 8, 4];
  const top = [0, 1, 2, 4, 5, 6, 8, 9, 10].flatMap((a) => [[a, a + 1, a + 5], [a, a + 5, a + 4]]);
  const walls = RIM.map((a, at) => [a, RIM.at(at - 1)!, RIM.at(at - 1)! + 16, a + 16]);
  const faces = [...top, ...top.map((face) => face.map((index) => index + 16)), ...walls];
  await fc.assert(
    fc.property(fc.array(fc.integer({ min: 20, max: 23 }), { minLength: 16, maxLength: 16 }), (heights) => {
      const points = [0.1, 0].flatMap((unit) =>
        heights.map((z, at) => [LINES[at % 4], LINES[at >> 2], z * unit])
      );
      const block = inline({ points, faces }), mesh = shrink({ points, faces }, 0.1);
      assertApart(mesh, block, 0.1 * LEAST_DEPTH);
      assert.equal(closedShells(mesh).flatMap(({ corners }) => corners).length, 3 * mesh.triangles.length);
      assertNear([volume(mesh)], [5.8 * 5.8 * 1.95], 5.8 * 5.8 * 0.2);
    }),
    { seed: 13, numRuns: 15 },
  );
});

Deno.test("a surface that passes through itself is refused as such", async () => {
  const { points, faces } = brick([0, 0, 0], [2, 2, 2]);
  const pierced = { points: [...points], faces: faces.slice(1) };
  const [base] = faces, [axis] = [0, 1, 2].filter((k) => base.every((at) => points[at][k] === 0));
  pierced.points[8] = [0.7, 0.7, 0.7].with(axis, 3).with((axis + 1) % 3, 1.5);
  pierced.faces.push(...base.map((corner, at) => [base.at(at - 1)!, corner, 8]));
  await refused(() => shrink(pierced, 0.01), /the mesh passes through itself near/);
});
