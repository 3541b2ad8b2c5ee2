import assert from "node:assert/strict";
import { collides, findSafeResolution, seedsFrom } from "../../bench/ompl/contenders.ts";
import { DEFAULT_RESOLUTION, startPeer } from "../../bench/ompl/peer.ts";
import { fastestOf } from "../../bench/ompl/tuning.ts";
import { loadProblem } from "../../problems/load.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { lacks } from "../support/needs.ts";

const ignore = lacks("ompl-libraries");
const SETTINGS = { metric: "sum", range: 0.1, resolution: DEFAULT_RESOLUTION } as const;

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
