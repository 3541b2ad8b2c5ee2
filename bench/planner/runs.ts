import { generateCradle } from "../../problems/generators/cradle.ts";
import { generateDiscs } from "../../problems/generators/discs.ts";
import { loadProblem } from "../../problems/load.ts";
import type { Problem } from "../../planner/model/problem.ts";
import type { PlanResult } from "../../planner/model/result.ts";
import { runScene, warmUp } from "../../planner/run/run_scene.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import type { Settings } from "../../planner/model/settings.ts";
import { verifyPath } from "../../planner/verify/mod.ts";

/** Models that are generated afresh for each seed, so that no figure rests on one lucky instance. */
const GENERATED: Record<string, (seed: number) => Problem> = {
  "cradle-256": (seed) => generateCradle({ grid: 16, spacing: 15, balls: 15, seed }),
  "cradle-1024": (seed) => generateCradle({ grid: 32, spacing: 15, balls: 15, seed }),
  "generated tight cradles": (seed) => generateCradle({ grid: 5, spacing: 9, balls: 100, seed }),
  "200 generated discs": (seed) => generateDiscs({ count: 200, size: 150, seed }),
};

export interface Trial {
  problem: Problem;
  result: PlanResult;
}

/** Runs seeds 1 to `seeds`, warm, and throws unless every path passes the independent check. */
export async function runSeeds(model: string, settings: Partial<Settings>, seeds: number): Promise<Trial[]> {
  const fixed = Object.hasOwn(GENERATED, model) ? undefined : await loadProblem(model);
  const shared = fixed && compileScene(fixed);
  return Array.from({ length: seeds }, (_, i) => {
    const problem = fixed ?? GENERATED[model](i + 1), scene = shared ?? compileScene(problem);
    warmUp(scene, settings);
    const result = runScene(scene, { ...settings, seed: i + 1 });
    const verdict = result.solved ? verifyPath(problem, result.path) : undefined;
    if (verdict && !verdict.valid) throw new Error(`${model}, seed ${i + 1}: ${verdict.reason}`);
    return { problem, result };
  });
}

export function describeContender({ algorithm, delta, moveProbability }: Partial<Settings>): string {
  return [algorithm, delta && `δ ${delta}`, moveProbability && `p_r ${moveProbability}`].filter(Boolean).join(
    ", ",
  );
}
