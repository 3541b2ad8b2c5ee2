import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Quaternion, Vector3 } from "three";
import { coordinatesOf, edgePieces } from "../../dashboard/browser/viewer/coordinates.ts";
import { interpolatePose, rotationVector } from "../../dashboard/browser/viewer/poses.ts";
import { creasesOf, trianglesOf, wallsInSight } from "../../dashboard/browser/viewer/shapes.ts";
import { Timeline } from "../../dashboard/browser/viewer/timeline.ts";
import { poseBetween } from "../support/shape_distance.ts";
import { DISCS, scene } from "./scenes.ts";
import { placePoint } from "../../planner/geometry/poses.ts";

const number = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 100);
const point = fc.tuple(number, number, number);
const pose = fc.tuple(point, point, number).map(([position, axis, w]) => [
  ...position,
  ...new Quaternion(...axis, w).normalize().toArray(),
]);

function assertClose(actual: number[], expected: number[]) {
  assert.ok(
    Math.hypot(...expected.map((value, i) => value - actual[i])) < 1e-6,
    `${actual} is not ${expected}`,
  );
}

Deno.test("the viewer shows the motion that the collision tests check", async () => {
  await fc.assert(
    fc.property(pose, pose, point, fc.double({ min: 0, max: 1, noNaN: true }), (from, to, local, time) => {
      const expected = poseBetween(from, to, time);
      const placed = new Vector3(...local).applyQuaternion(new Quaternion().fromArray(expected, 3))
        .add(new Vector3().fromArray(expected));
      assertClose(placePoint(interpolatePose(from, to, time), local), placed.toArray());
    }),
    { seed: 1 },
  );
});

Deno.test("a rotation's point lies in the ball of radius pi and gives the rotation back", async () => {
  await fc.assert(
    fc.property(pose, point, (given, local) => {
      const vector = new Vector3(...rotationVector(given));
      const angle = vector.length();
      assert.ok(angle <= Math.PI + 1e-12);
      const turned = new Vector3(...local).applyAxisAngle(vector.normalize(), angle);
      assertClose(placePoint(given, local), turned.add(new Vector3().fromArray(given)).toArray());
    }),
    { seed: 2 },
  );
});

Deno.test("an edge lasts as long as its fastest robot needs, and repeated waypoints take no time", () => {
  const [first, second, third] = DISCS.path;
  const timeline = new Timeline(DISCS.problem, [first, first, second, third, third]);
  assertClose(timeline.times, [0, 0, 2 / 3, 1, 1]);
  assertClose(timeline.posesAt(0)[0], [-6, -6]);
  assertClose(timeline.posesAt(5 / 6)[0], [6, -3]);
  assertClose(timeline.posesAt(1)[0], [6, 0]);
});

Deno.test("a path that goes nowhere, or comes back, still plays for a finite time", () => {
  const [first, second] = DISCS.path;
  for (const path of [[], [first], [first, first], [first, second, first]]) {
    const timeline = new Timeline(DISCS.problem, path);
    assert.ok(timeline.seconds > 0 && timeline.seconds <= 40);
    assertClose(timeline.posesAt(1)[0], first[0]);
  }
});

Deno.test("outlines follow real edges, though a mesh has doubled and empty faces", () => {
  const cube = { box: { min: [0, 0, 0], max: [1, 1, 1] } };
  const faces = trianglesOf(cube);
  const vertices = [...faces, ...faces.map((face) => face.toReversed())].flat(2);
  const doubled = { mesh: { vertices, triangles: [...Array(vertices.length / 3).keys(), 0, 0, 1] } };
  assert.equal(creasesOf(cube).length, 12);
  assert.equal(creasesOf(doubled).length, 12);
  assert.equal(creasesOf({ box: { min: [0, 0], max: [2, 1] } }).length, 4);
  assert.deepEqual([[doubled], [cube, cube], [{ disc: 1 }]].map(wallsInSight), [2, 4, 1]);
});

Deno.test("an edge across the half turn leaves the angle axis at one end and enters at the other", () => {
  const [x, , angle] = coordinatesOf(scene("se2", [{ disc: 1 }], [[[0, 0, 0]]]).problem, [
    { root: "start", parents: [], nodes: [] },
  ]);
  assertClose([angle.ofPose([0, 0, 4], 0)], [4 - 2 * Math.PI]);
  assertClose(edgePieces([0, 3], [9, -3], [x, angle]).flat(2), [
    0,
    3,
    9,
    2 * Math.PI - 3,
    0,
    3 - 2 * Math.PI,
    9,
    -3,
  ]);
  assert.equal(edgePieces([0, 1], [9, -1], [x, angle]).length, 1);
});
