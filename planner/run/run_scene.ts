import { Arena } from "../kernels/arena.ts";
import { publishProgress } from "../timing/control.ts";
import type { Pose } from "../model/problem.ts";
import type { PlanResult } from "../model/result.ts";
import type { Scene } from "../collision/scene.ts";
import { completeSettings, type Settings } from "../model/settings.ts";
import { solve } from "./solve.ts";
import { CoordinationSpace } from "../spaces/coordination_space.ts";
import { PoseSpace } from "../spaces/pose_space.ts";
import type { RunOptions, Solver } from "../timing/solver.ts";
import { arrivals, earliestTimes } from "../model/schedule.ts";
import { resolveAlgorithm } from "./auto.ts";

/** A whole run on a scene. A planner that gives no times of its own gets the earliest that its path allows. */
export function* solveScene(scene: Scene, given: Settings, options: RunOptions): Solver<Pose[]> {
  const settings = { ...given, algorithm: resolveAlgorithm(given.algorithm, scene.problem) };
  const result = yield* searchTrees(scene, settings, options);
  if (!result.solved) return { ...result, makespan: null, flowtime: null, times: [] };
  const times = result.times ?? earliestTimes(scene.problem, result.path);
  return { ...result, ...arrivals(result.path, times), times };
}

/** Runs a tree planner in the space that the settings ask for. */
function* searchTrees(scene: Scene, settings: Settings, options: RunOptions): Solver<Pose[]> {
  using arena = Arena.borrow();
  if (!settings.coordination) {
    const space = new PoseSpace(arena, scene, settings);
    return yield* solve(space, space.store(scene.start), space.store(scene.goal), settings, options);
  }
  const space = new CoordinationSpace(arena, scene, settings);
  const start = space.store(scene.start.map(() => 0)), goal = space.store(scene.goal.map(() => 1));
  const { path, trees, ...result } = yield* solve(space, start, goal, settings, options);
  const toPoses = (points: number[][]): Pose[][] => points.map((point) => space.posesAt(point));
  return {
    ...result,
    path: toPoses(path),
    ...trees &&
      { trees: trees.map((tree) => ({ ...tree, nodes: toPoses(tree.nodes), coordinates: tree.nodes })) },
  };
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
