import assert from "node:assert/strict";
import { collides, findSafeResolution, seedsFrom } from "../../bench/ompl/contenders.ts";
import { DEFAULT_RESOLUTION, startPeer } from "../../bench/ompl/peer.ts";
import { fastestOf } from "../../bench/ompl/tuning.ts";
import { loadProblem } from "../../problems/load.ts";
import type { Problem, Shape } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { lacks } from "../support/needs.ts";
import { shapeDistance } from "../support/shape_distance.ts";

const ignore = lacks("ompl-libraries");
const SETTINGS = { metric: "sum", range: 0.1, resolution: DEFAULT_RESOLUTION } as const;

const SHAPES: Shape[] = [
  { balls: Array.from({ length: 11 }, (_, i) => [Math.sin(i), Math.cos(2 * i), i / 4 - 1, 0.2 + i / 40]) },
  { box: { min: [-0.5, 0, -1], max: [1.5, 1, 0.5] } },
  { mesh: { vertices: [0, 0, 0, 2, 0, 0, 0, 2, 1, -1, -1, 2], triangles: [0, 1, 2, 0, 2, 3] } },
];

Deno.test(
  "the peer's validity test agrees with brute force on every pair of shapes",
  { ignore },
  async () => {
    const random = new Random(1);
    const anywhere = () => {
      const pose = new Float64Array(7).map(() => 2.4 * random.uniform());
      random.rotation(pose, 3);
      return [...pose];
    };
    for (const shape of SHAPES) {
      for (const obstacle of SHAPES) {
        const seen = new Set<boolean>();
        for (let trial = 0; trial < 16; trial++) {
          const [start, pose] = [anywhere(), anywhere()];
          await using peer = await startPeer({
            format: 1,
            name: "pair",
            space: "se3",
            bounds: { min: [-50, -50, -50], max: [50, 50, 50] },
            clearance: 0.01,
            robots: [{ shape, start, goal: [40, 40, 40, 0, 0, 0, 1] }],
            obstacles: [{ ...obstacle, pose }],
          });
          const free = await peer.run(SETTINGS, 1, 30).then(({ path }) => path.length > 0, (error) => {
            assert.match(error.message, /Invalid start/);
            return false;
          });
          assert.equal(free, shapeDistance(shape, start, obstacle, pose) > 1e-9);
          seen.add(free);
        }
        assert.equal(seen.size, 2);
      }
    }
  },
);

Deno.test(
  "a seed gives the same path again, and a safe resolution is one that was checked",
  { ignore },
  async () => {
    const seeds = seedsFrom(1, 12);
    for (const [model, metric] of [["discs-small", "sum"], ["cradle-9", "rms"]] as const) {
      const problem: Problem = await loadProblem(model);
      await using peer = await startPeer(problem);
      const pathsAt = (resolution: number) =>
        Array.fromAsync(
          seeds,
          async (seed) => (await peer.run({ ...SETTINGS, metric, resolution }, seed, 60)).path,
        );
      const coarse = await pathsAt(DEFAULT_RESOLUTION);
      assert.deepEqual(await pathsAt(DEFAULT_RESOLUTION), coarse);
      assert.notDeepEqual(coarse[0], coarse[1]);
      assert.ok(coarse.some((path) => collides(problem, path)));
      const fine = await pathsAt(await findSafeResolution(problem, peer, { ...SETTINGS, metric }, seeds));
      assert.ok(fine.every((path) => path.length > 1 && !collides(problem, path)));
    }
  },
);

Deno.test("tuning finds the fastest setting on a machine that gives it a tenth of a core", async () => {
  const contenderOf = (rung: number) => (seed: number, timeLimit: number) => {
    const needed = 0.001 * seed * (1 + Math.abs(rung - 2));
    const solved = needed <= timeLimit / 10;
    return {
      seconds: 10 * needed,
      cpuSeconds: Math.min(needed, timeLimit / 10),
      path: solved ? [[[0, 0]]] : [],
    };
  };
  assert.deepEqual(await fastestOf(seedsFrom(0, 15), contenderOf, [1, 2, 3]), {
    candidate: 2,
    seconds: 0.002,
  });
});
