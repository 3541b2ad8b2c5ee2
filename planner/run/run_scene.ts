import { publishProgress } from "../timing/control.ts";
import type { Pose } from "../model/problem.ts";
import type { PlanResult } from "../model/result.ts";
import type { Scene } from "../bodies/rigid/scene.ts";
import { completeSettings, type Settings } from "../model/settings.ts";
import type { RunOptions, Solver } from "../timing/solver.ts";
import { resolveAlgorithm, treePlannerFor } from "./auto.ts";
import { searchTrees } from "./tree_search.ts";
import { completeResult } from "./complete_result.ts";
import { solveCrowd } from "../planners/crowd/solve.ts";
import { improveResult, needsSchedule } from "../optimisers/schedule/improve.ts";
import { watchForNoWay } from "./way_watch.ts";
import { parseAlgorithm } from "../model/algorithm.ts";

/** A whole run on a scene. */
export function* solveScene(scene: Scene, given: Settings, options: RunOptions): Solver<Pose[]> {
  const settings = { ...given, algorithm: resolveAlgorithm(given.algorithm, scene.problem, given) };
  if (!needsSchedule(settings)) return completeResult(scene, yield* search(scene, settings, options));
  const found = yield* search(scene, { ...settings, shorten: 0, shortenAttempts: null }, options);
  return completeResult(scene, yield* improveResult(scene, settings, found, options));
}

/** RRT and the hit-and-run planners are baselines, so nothing but their own search is put on their clocks. */
function search(scene: Scene, settings: Settings, options: RunOptions): Solver<Pose[]> {
  const { steering } = parseAlgorithm(settings.algorithm);
  if (steering === "crowd") return solveCrowd(scene, settings, options, searchWithoutCrowd);
  if (steering !== "slide") return searchTrees(scene, settings, options);
  return watchForNoWay(scene, (watched) => searchTrees(scene, settings, watched), options);
}

function searchWithoutCrowd(scene: Scene, settings: Settings, options: RunOptions): Solver<Pose[]> {
  const algorithm = settings.algorithm === "auto" ? treePlannerFor(scene.problem) : settings.algorithm;
  return searchTrees(scene, { ...settings, algorithm }, options);
}

/** Runs to the end on this thread. Only `options.control` can cancel it, from another thread. */
export function runScene(scene: Scene, settings: Partial<Settings>, options: RunOptions = {}): PlanResult {
  const solver = solveScene(scene, completeSettings(settings), options);
  for (;;) {
    const { done, value } = solver.next();
    if (done) return value;
    if (options.control) publishProgress(options.control, value);
  }
}

const WARM_UP_SECONDS = 0.1;
const warmed = new WeakMap<Scene, Set<string>>();

/** Runs the same code untimed, once for each scene and algorithm, so that compiling is not in a first result. */
export function warmUp(scene: Scene, settings: Partial<Settings>): void {
  const kinds = warmed.get(scene) ?? new Set();
  const kind = [settings.algorithm, settings.coordination, Boolean(settings.kappa)].join();
  if (kinds.has(kind)) return;
  warmed.set(scene, kinds.add(kind));
  const brief = { ...settings, timeLimit: WARM_UP_SECONDS / 2, shorten: 0, shortenAttempts: null };
  const end = performance.now() + 1000 * WARM_UP_SECONDS;
  for (let seed = 1; performance.now() < end; seed++) runScene(scene, { ...brief, seed });
}
