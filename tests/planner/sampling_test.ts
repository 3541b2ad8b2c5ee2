import assert from "node:assert/strict";
import { Arena } from "../../planner/kernels/arena.ts";
import { Random } from "../../planner/sampling/random.ts";
import { sampleHyperspheroid } from "../../planner/sampling/hyperspheroid.ts";
import { sampleVonMisesFisher } from "../../planner/sampling/von_mises_fisher.ts";
import { emptyFleet, mean, spaceOf } from "./scenes.ts";

const draws = (count: number, draw: () => number) => Array.from({ length: count }, draw);

/** Kolmogorov and Smirnov's test at the 0.1% level. */
function assertFollows(values: number[], cdf: (x: number) => number) {
  const gaps = values.toSorted((a, b) => a - b).map((x, i) => Math.abs(cdf(x) - (i + 0.5) / values.length));
  const statistic = Math.max(...gaps) * Math.sqrt(values.length);
  assert(statistic < 1.95, `KS statistic ${statistic}`);
}

function assertMean(values: number[], expected: number) {
  const average = mean(values),
    error = Math.sqrt(mean(values.map((x) => (x - average) ** 2)) / values.length);
  assert(Math.abs(average - expected) < 4 * error, `${average} ± ${error}, expected ${expected}`);
}

Deno.test("the first draws of consecutive seeds are uniform, and large seeds are distinct", () => {
  assertFollows(Array.from({ length: 5000 }, (_, seed) => new Random(seed).uniform()), (x) => x);
  assert.equal(new Set([1, 2 ** 32 + 1, 2 ** 52 + 1].map((seed) => new Random(seed).uniform())).size, 3);
});

Deno.test("rotations are uniform: their angle from any fixed one has Haar's law (seed 1)", () => {
  const random = new Random(1), q = [0, 0, 0, 0];
  for (const fixed of [[0, 0, 0, 1], [1, 0, 0, 0], [0.5, -0.5, 0.5, 0.5], [0, 0.6, 0.8, 0]]) {
    const angles = draws(20_000, () => {
      random.rotation(q);
      return 2 * Math.acos(Math.abs(q.reduce((sum, x, i) => sum + x * fixed[i], 0)));
    });
    assertFollows(angles, (angle) => (angle - Math.sin(angle)) / Math.PI);
  }
});

Deno.test("a direction's mean |T_i| is 32 / (15 pi) of the sphere's radius for two robots (seed 2)", () => {
  using arena = Arena.borrow();
  const random = new Random(2), { space } = spaceOf(arena, emptyFleet(random, "se3", 2));
  const direction = arena.allocate(space.directionSize), delta = 7, turns: number[] = [];
  const shifts = draws(40_000, () => {
    space.randomDirection(random, delta, direction);
    turns.push(Math.sqrt(arena.dot(direction + 9, direction + 9, 3)));
    return Math.sqrt(arena.dot(direction, direction, 3)) / (Math.sqrt(3 * Math.PI * 2 / 8) * delta);
  });
  assertMean(shifts, 32 / (15 * Math.PI));
  assertFollows(turns, (angle) => angle / Math.PI);
});

/** I_{d/2}(kappa) / I_{d/2-1}(kappa), by its continued fraction. */
function meanResultantLength(dimensions: number, kappa: number) {
  let ratio = 0;
  for (let k = 5000; k >= 0; k--) ratio = 1 / ((dimensions + 2 * k) / kappa + ratio);
  return ratio;
}

for (const dimensions of [2, 3, 20, 150]) {
  Deno.test(`von Mises-Fisher draws have theory's mean resultant length in ${dimensions} dimensions (seed 3)`, () => {
    using arena = Arena.borrow();
    const random = new Random(3), axis = arena.allocate(dimensions), out = arena.allocate(dimensions);
    random.onSphere(arena.f64, axis, dimensions, 5);
    const cosines = (kappa: number) =>
      draws(4000, () => {
        sampleVonMisesFisher(arena, random, axis, dimensions, kappa, out);
        assert(Math.abs(arena.dot(out, out, dimensions) - 1) < 1e-9);
        return arena.dot(out, axis, dimensions) / 5;
      });
    assert(Math.abs(meanResultantLength(3, 2) - (1 / Math.tanh(2) - 1 / 2)) < 1e-12);
    for (const kappa of [0.5, 10, 300]) assertMean(cosines(kappa), meanResultantLength(dimensions, kappa));
    assertMean(cosines(1e9).map((cosine) => 1 - cosine), (dimensions - 1) / 2e9);
  });

  Deno.test(`hyperspheroid samples lie inside it and fill it evenly in ${dimensions} dimensions (seed 4)`, () => {
    using arena = Arena.borrow();
    const random = new Random(4), [first, second, out] = [0, 0, 0].map(() => arena.allocate(dimensions));
    random.onSphere(arena.f64, first, dimensions, 3);
    random.onSphere(arena.f64, second, dimensions, 4);
    const apart = (a: number, b: number) =>
      Math.hypot(...arena.f64.slice(a, a + dimensions).map((x, i) => x - arena.f64[b + i]));
    const span = apart(first, second), length = 1.3 * span, sides: number[] = [];
    const sums = draws(4000, () => {
      sampleHyperspheroid(arena, random, first, second, dimensions, length, out);
      sides.push(apart(out, first) - apart(out, second));
      return apart(out, first) + apart(out, second);
    });
    assert(Math.max(...sums) <= length * (1 + 1e-12));
    // The share inside each smaller confocal hyperspheroid is the ratio of the volumes.
    assertFollows(
      sums,
      (sum) => sum / length * ((sum ** 2 - span ** 2) / (length ** 2 - span ** 2)) ** ((dimensions - 1) / 2),
    );
    assertMean(sides, 0);
  });
}

Deno.test("a fleet's informed samples stay in the box and in the positions' hyperspheroid (seed 5)", () => {
  using arena = Arena.borrow();
  const random = new Random(5), { space, start, goal } = spaceOf(arena, emptyFleet(random, "r2", 25));
  const out = arena.allocate(space.size);
  for (const length of [1.01, 4].map((share) => share * space.distance(start, goal, Infinity))) {
    const sums = draws(500, () => {
      space.sampleInformed(random, start, goal, length, out);
      assert(space.load(out).flat().every((x) => Math.abs(x) <= 20));
      return space.distance(start, out, Infinity) + space.distance(out, goal, Infinity);
    });
    assert(Math.max(...sums) <= length * (1 + 1e-12));
    if (length < 20) assert(Math.max(...sums) > 0.999 * length);
  }
});
