import type { Scene } from "../bodies/rigid/scene.ts";
import { LooseGoals, meetsGoal } from "../bodies/rigid/ends/loose_goals.ts";
import { Arena } from "../kernels/arena.ts";
import { InputError } from "../model/input_error.ts";
import { pathLength } from "../model/length.ts";
import type { Pose } from "../model/problem.ts";
import type { Settings } from "../model/settings.ts";
import { Random } from "../sampling/random.ts";
import { CoordinationSpace } from "../bodies/rigid/coordination_space.ts";
import { PoseSpace } from "../bodies/rigid/pose_space.ts";
import type { RunOptions, Solver, SolverResult } from "../timing/solver.ts";
import { solve } from "./solve.ts";

/** The iterations that a drawn goal is given at the least. */
const FEWEST_ITERATIONS = 2000;

/** Runs a tree planner on a scene, whatever its goals. */
export function searchTrees(scene: Scene, settings: Settings, options: RunOptions): Solver<Pose[]> {
  if (!scene.freeGoal) return searchBetweenPoses(scene, settings, options);
  if (settings.coordination) {
    throw new InputError(
      "coordination: each robot keeps to its line from start to goal, so every goal must be a pose",
    );
  }
  return searchForLooseGoals(scene, settings, options);
}

/** 1, 1, 2, 1, 1, 2, 4, ...: within a logarithm of the best budgets for restarts (Luby et al. 1993). */
function luby(term: number): number {
  const power = 2 ** Math.floor(Math.log2(term));
  return term === 2 * power - 1 ? power : luby(term - power + 1);
}

/** A drawn goal may be out of reach when another is not, so each gets a budget, and then another is drawn. */
function* searchForLooseGoals(scene: Scene, settings: Settings, options: RunOptions): Solver<Pose[]> {
  using arena = Arena.borrow();
  const random = new Random(settings.seed), loose = new LooseGoals(arena, scene, random);
  const spent = { seconds: 0, iterations: 0, steered: 0 }, exact = scene.goalRadii.map(() => null);
  const isRefining = settings.until === "limit", mostIterations = settings.maxIterations ?? Infinity;

  function* attempt(goal: Pose[], changes: Partial<Settings>, given: RunOptions): Solver<Pose[]> {
    const timeLimit = Math.max(settings.timeLimit - spent.seconds, 1e-9);
    using solver = searchBetweenPoses({ ...scene, goal, goalRadii: exact }, {
      ...settings,
      timeLimit,
      ...changes,
    }, given);
    for (;;) {
      const { done, value } = solver.next();
      const sums = {
        seconds: spent.seconds + value.seconds,
        iterations: spent.iterations + value.iterations,
      };
      if (!done) {
        yield { ...value, ...sums };
        continue;
      }
      const lengthOverTime = value.lengthOverTime.map((
        [time, length],
      ): [number, number] => [spent.seconds + time, length]);
      Object.assign(spent, sums, { steered: spent.steered + value.steered });
      const { timeLimit, maxIterations, seed, until, shorten, shortenAttempts } = settings;
      const asGiven = { ...value.settings, timeLimit, maxIterations, seed, until, shorten, shortenAttempts };
      return {
        ...value,
        ...spent,
        settings: asGiven,
        lengthOverTime,
        firstPathSeconds: lengthOverTime[0]?.[0] ?? null,
      };
    }
  }

  for (let term = 1, seed = settings.seed, goal = scene.freeGoal!;; term++) {
    const before = { ...spent },
      maxIterations = Math.min(FEWEST_ITERATIONS * luby(term), mostIterations - spent.iterations);
    const probe = isRefining ? { until: "first", shorten: 0, shortenAttempts: null } as const : {};
    const result = yield* attempt(
      goal,
      { ...probe, seed, maxIterations },
      isRefining ? { ...options, onSolved: undefined } : options,
    );
    if (result.solved && isRefining && result.stop !== "cancelled") {
      // The same seed finds the same path again, and goes on from it. Only that run counts.
      Object.assign(spent, before);
      const left = settings.maxIterations && settings.maxIterations - spent.iterations;
      const refined = yield* attempt(goal, { seed, maxIterations: left }, options);
      return endEarly(scene, refined.solved ? refined : result);
    }
    if (result.solved) return endEarly(scene, result);
    if (result.stop !== "iteration-limit" || spent.iterations >= mostIterations) return result;

    const began = performance.now(), drawn = loose.draw(term % 4 !== 0);
    if (!drawn.includes(undefined)) goal = drawn as Pose[];
    seed = random.below(2 ** 32);
    spent.seconds += (performance.now() - began) / 1000;
    yield {
      phase: "search",
      seconds: spent.seconds,
      iterations: spent.iterations,
      nodes: result.nodes,
      length: null,
    };
  }
}

/** Ends the path at the first waypoint that meets every goal. */
function endEarly(scene: Scene, result: SolverResult<Pose[]>): SolverResult<Pose[]> {
  const last = result.path.findIndex((waypoint) =>
    waypoint.every((pose, robot) => meetsGoal(scene, robot, pose))
  );
  if (last < 0 || last === result.path.length - 1) return result;
  const path = result.path.slice(0, last + 1);
  return { ...result, path, length: pathLength(path, result.settings) };
}

/** Plans in the space that the settings ask for. */
function* searchBetweenPoses(scene: Scene, settings: Settings, options: RunOptions): Solver<Pose[]> {
  using arena = Arena.borrow();
  if (!settings.coordination) {
    const space = new PoseSpace(arena, scene, settings);
    return yield* solve(space, space.store(scene.start), space.store(scene.goal), settings, options);
  }
  const space = new CoordinationSpace(arena, scene, settings);
  const start = space.store(scene.start.map(() => 0)), goal = space.store(scene.goal.map(() => 1));
  const { path, trees, nearest, ...result } = yield* solve(space, start, goal, settings, options);
  const toPoses = (points: number[][]): Pose[][] => points.map((point) => space.posesAt(point));
  return {
    ...result,
    path: toPoses(path),
    nearest: nearest && space.posesAt(nearest),
    ...trees &&
      { trees: trees.map((tree) => ({ ...tree, nodes: toPoses(tree.nodes), coordinates: tree.nodes })) },
  };
}
