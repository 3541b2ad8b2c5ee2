import assert from "node:assert/strict";
import { Arena } from "../../planner/kernels/arena.ts";
import { pathLength } from "../../planner/model/length.ts";
import { Neighbors } from "../../planner/nearest/neighbors.ts";
import { Random } from "../../planner/sampling/random.ts";
import { emptyFleet, spaceOf } from "./scenes.ts";

const CASES = [
  { space: "r2", robots: 1, weight: 1, metric: "l2" },
  { space: "r2", robots: 10, weight: 1, metric: "l2" },
  { space: "se2", robots: 3, weight: 30, metric: "l2" },
  { space: "se3", robots: 1, weight: 1, metric: "l1" },
  { space: "se3", robots: 25, weight: 1, metric: "l2" },
  { space: "se3", robots: 101, weight: 5, metric: "l1" },
] as const;

CASES.forEach(({ space: name, robots, weight, metric }, seed) => {
  Deno.test(`nearest neighbours equal brute force: ${robots} in ${name}, ${metric} (seed ${seed})`, () => {
    using arena = Arena.borrow();
    const random = new Random(seed),
      { space, start } = spaceOf(arena, emptyFleet(random, name, robots), weight, metric);
    const index = space.createIndex(), configs = [start], query = arena.allocate(space.size);
    // Steps of every scale down to none give clusters, ties and gaps below the lattice's step.
    const draw = (out: number) => {
      space.sample(random, out);
      const fraction = [0, 1, random.logUniform(1e-6, 1), random.logUniform(0.1, 1)][random.below(4)];
      space.interpolate(configs[random.below(configs.length)], out, fraction, out);
      return out;
    };
    index.add(start);
    for (let added = 1; added < 1200; added++) {
      configs.push(draw(arena.allocate(space.size)));
      index.add(configs[added]);
      if (added > 20 && added % 20) continue;
      draw(query);
      const expected = configs.map((config) => space.distance(query, config, Infinity)).sort((a, b) => a - b);
      for (const count of [1, 50]) {
        const found = new Neighbors(count);
        index.search(query, found);
        const distances = [...found.configs.subarray(0, found.count)].map((at) =>
          space.distance(query, at, Infinity)
        );
        assert.deepEqual(distances, expected.slice(0, count));
        assert.equal(new Set(found.configs.subarray(0, found.count)).size, found.count);
      }
      const plain = pathLength([space.load(query), space.load(start)], { rotationWeight: weight, metric });
      assert(Math.abs(plain - space.distance(query, start, Infinity)) < 1e-9);
    }
  });
});

Deno.test("the scan kernel gives plain squared distances, up to the largest that the lattice allows (seed 1)", () => {
  using arena = Arena.borrow();
  const random = new Random(1), { kernel } = arena;
  for (const dimensions of [2, 3, 20, 75, 3072]) {
    const top = Math.min(32767, Math.floor(Math.sqrt((2 ** 31 - 2) / dimensions))), count = 37;
    const pairs = Math.ceil(dimensions / 2), bytes = 16 * Math.ceil(dimensions / 8);
    const [point, blocks, out] = [bytes / 8, 24 * (pairs + 1), 24].map((words) => 8 * arena.allocate(words));
    const points = Array.from(
      { length: count },
      (_, i) => Array.from({ length: dimensions }, () => i < 2 ? i * top : random.below(top)),
    );
    const set = (coordinates: number[]) => {
      arena.i16.fill(0, point / 2, (point + bytes) / 2).set(coordinates, point / 2);
      return kernel.squaredNorm(point, bytes);
    };
    points.forEach((coordinates, i) => kernel.storePoint(blocks, pairs, i, point, set(coordinates)));
    for (const query of [points[1], points[5].map((x) => x >> 1)]) {
      const expected = points.map((other) => other.reduce((sum, x, i) => sum + (x - query[i]) ** 2, 0));
      assert.equal(kernel.scanBlocks(blocks, pairs, count, point, set(query), out), Math.min(...expected));
      assert.deepEqual([...arena.i32.subarray(out / 4, out / 4 + count)], expected);
    }
  }
});
