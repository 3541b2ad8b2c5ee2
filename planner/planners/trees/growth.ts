// What all tree planners share: their space, their roots, and their account with the budget.
import type { Ends } from "../../bodies/fleet.ts";
import { loadPath, type Space } from "../../bodies/space.ts";
import { trajectoryOf } from "../../geometry/trajectory.ts";
import { Arena, type Config } from "../../kernels/arena.ts";
import type { Pose } from "../../model/problem.ts";
import type { Trajectory } from "../../model/trajectory.ts";
import type { Budget, Solution } from "../budget.ts";
import type { Query, Variant } from "../planner.ts";
import type { Forest } from "./forest.ts";
import type { SteeringSettings } from "./steering/steering.ts";
import type { Node, Tree } from "./tree.ts";
import type { Random } from "../../sampling/random.ts";
import type { Work } from "../../timing/work.ts";

/** What a search of two trees is built on. */
export interface Ground {
  space: Space;
  start: Config;
  goal: Config;
  settings: SteeringSettings;
  variant: Variant;
  random: Random;
}

export interface Trees {
  readonly forest: Forest;
  readonly robotsLeft?: number;
  readonly isDense?: boolean;
  /** Says whether it added a node. */
  iterate(): boolean;
  addRoot(tree: Tree, config: Config): Node;
}

/** The paper's tuned ranges lie around this share of each model's diagonal. */
const DEFAULT_DELTA = 1 / 12;
/** Until there is a path, other ends are asked for after this many iterations, or this share of those so far. */
const ROOTS = { iterations: 32, share: 1 / 16 };
/** Saved trees are for looking at, and more numbers than this would not fit a browser. */
const MAX_SAVED_NUMBERS = 2_000_000;

/** The search of a tree planner. `plant` gives its trees. */
export function* growTrees(
  query: Query,
  ends: Ends,
  budget: Budget,
  variant: Variant,
  plant: (ground: Ground) => Trees,
): Work<never> {
  using arena = Arena.borrow();
  const { fleet, settings } = query, space = fleet.createSpace(arena, settings, ends), { random } = budget;
  const start = space.store(ends.start), goal = space.store(ends.goal);
  const delta = settings.delta ?? Number((DEFAULT_DELTA * space.diameter).toPrecision(3));
  const trees = plant({ space, start, goal, settings: { ...settings, delta }, variant, random });
  const { forest } = trees, hasOtherEnds = (ends.otherStart || ends.otherGoal) && !settings.coordination;
  let length = Infinity, nextRoots = hasOtherEnds ? ROOTS.iterations : Infinity;

  /** False if it must pause. */
  function grow(): boolean {
    while (forest.length === length && budget.iterations < nextRoots) {
      if (!budget.mayGoOn(8 * arena.top)) return false;
      budget.iterations++;
      if (trees.iterate()) budget.steered++;
      budget.robotsLeft = trees.robotsLeft ?? Infinity;
    }
    return true;
  }

  try {
    for (let count = 1;;) {
      const mayGoOn = grow();
      budget.nodes = forest.nodes;
      if (!mayGoOn) {
        yield;
      } else if (forest.length < length) {
        const foundAt = budget.clock.read();
        budget.offer(solutionOf(query, ends, space, trees), foundAt);
        length = forest.length;
        nextRoots = Infinity;
      } else {
        yield* addRoots(space, trees, ends, count++, random);
        nextRoots += Math.max(ROOTS.iterations, ROOTS.share * nextRoots);
      }
    }
  } finally {
    budget.nodes = forest.nodes;
    if (!budget.best) budget.nearest = space.load(forest.start.nearest(goal));
    if (budget.keepsTrees) {
      budget.clock.read();
      const most = Math.ceil(MAX_SAVED_NUMBERS / 2 / space.size);
      budget.trees = (["start", "goal"] as const).map((root) => ({ root, ...forest[root].save(most) }));
      // Saving is no part of the run.
      budget.clock.resume();
    }
  }
}

/** Its poses are written out only when asked for: a large fleet's take far more memory than its configurations. */
function solutionOf(
  { fleet, settings }: Query,
  ends: Ends,
  space: Space,
  { forest, isDense }: Trees,
): Solution {
  const waypoints = forest.path().map((node) => space.arena.f64.slice(node, node + space.size));
  let trajectory: Trajectory | undefined;
  return {
    waypoints,
    length: forest.length,
    isDense,
    get trajectory(): Trajectory {
      using arena = Arena.borrow();
      return trajectory ??= trajectoryOf(loadPath(fleet.createSpace(arena, settings, ends), waypoints));
    },
  };
}

/** Roots each tree at another end, if there is one. A goal is drawn near where the start's tree has come to. */
function* addRoots(space: Space, trees: Trees, ends: Ends, count: number, random: Random): Work {
  const { forest } = trees, config = space.arena.allocate(space.size);
  const start = ends.otherStart && (yield* ends.otherStart(count));
  if (start) addRoot(forest.start, start);
  space.sample(random, config);
  const near = forest.start.nearest(count % 2 ? forest.goal.root : config);
  const goal = ends.otherGoal && (yield* ends.otherGoal(count, random, space.load(near)));
  if (goal) addRoot(forest.goal, goal, near);

  function addRoot(tree: Tree, poses: Pose[], other?: Node): void {
    const root = trees.addRoot(tree, space.store(poses, config));
    other ??= forest.opposite(tree).nearest(root);
    if (space.edgeFree(root, other)) forest.join(tree, root, other);
  }
}
