import assert from "node:assert/strict";
import { Random } from "../../planner/sampling/random.ts";
import { eachNearPair } from "../../proteins/geometry/near_pairs.ts";
import { distance, indicesFrom, placePoints, torsion } from "../../proteins/geometry/points.ts";
import { alongScrew, compose, screwOf } from "../../proteins/geometry/poses.ts";
import { rmsdAfter, superpose } from "../../proteins/geometry/superposition.ts";
import { placePoint } from "../support/shape_distance.ts";

function randomPose(random: Random, trial: number) {
  // Half turns and no turn at all are the hard cases.
  const rotation = trial % 7 === 0 ? [0, 1, 0, 0] : [0, 0, 0, 1];
  if (trial % 7 > 1) random.rotation(rotation, 0);
  return [30 * random.normal(), 30 * random.normal(), 30 * random.normal(), ...rotation];
}

const cloud = (random: Random, count: number, size: number) =>
  Float64Array.from({ length: 3 * count }, () => size * random.normal());

Deno.test("superposition recovers any rigid motion, also of one, two or three points (seed 1)", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 300; trial++) {
    const all = indicesFrom(0, 1 + trial % 6);
    const from = cloud(random, all.length, 30);
    const pose = randomPose(random, trial);
    const to = Float64Array.from(all.flatMap((k) => placePoint([...from.subarray(3 * k, 3 * k + 3)], pose)));
    assert.ok(rmsdAfter(superpose(from, to, all), from, to, all) < 1e-9);
  }
});

Deno.test("superposition does not mirror: a flipped axis leaves its deviation", () => {
  const from = Float64Array.of(3, 0, 0, -3, 0, 0, 0, 2, 0, 0, -2, 0, 0, 0, 1, 0, 0, -1);
  const all = indicesFrom(0, 6);
  const to = from.map((value, at) => at % 3 === 2 ? -value : value);
  assert.ok(Math.abs(rmsdAfter(superpose(from, to, all), from, to, all) - Math.sqrt(8 / 6)) < 1e-12);
});

Deno.test("two halves of a screw motion make the motion that it was taken from (seed 2)", () => {
  const random = new Random(2);
  for (let trial = 0; trial < 100; trial++) {
    const pose = randomPose(random, trial);
    const half = alongScrew(screwOf(pose), 0.5);
    const points = cloud(random, 3, 10);
    assert.ok(rmsdAfter(compose(half, half), points, placePoints(pose, points), [0, 1, 2]) < 1e-9);
  }
});

Deno.test("a torsion is positive by the right hand", () => {
  assert.ok(
    Math.abs(torsion(Float64Array.of(1, 0, -1, 0, 0, 0, 0, 0, 2, 0, 3, 5), 0, 1, 2, 3) - Math.PI / 2) < 1e-12,
  );
});

Deno.test("the cell list finds the pairs that trying all finds, in dense, sparse and far-flung sets (seed 3)", () => {
  const random = new Random(3);
  for (const size of [0.1, 3, 10, 30]) {
    const points = cloud(random, 300, size), members = indicesFrom(0, 300).filter((k) => k % 5 > 0);
    if (size === 10) points[3] = 1e6;
    const expected = members.flatMap((i) =>
      members.filter((j) => i < j && distance(points, i, j) < 6).map((j) => `${i},${j}`)
    );
    assert.ok(expected.length > 0);
    assert.deepEqual([...eachNearPair(points, members, 6)].map(String).sort(), expected.sort());
  }
});
