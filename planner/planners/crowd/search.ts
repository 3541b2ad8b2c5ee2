import { buildGeometry, type Geometry } from "../../collision/geometry.ts";
import { type Scene, sceneBetween } from "../../bodies/rigid/scene.ts";
import { type Path, type Pose, spatialPose } from "../../model/problem.ts";
import type { Straggler } from "../../model/result.ts";
import type { Settings } from "../../model/settings.ts";
import { guide } from "./traffic.ts";
import { Bodies } from "../../bodies/rigid/bodies.ts";
import type { DistanceTable } from "./distance_tables.ts";
import { measure, POSE_BYTES } from "../../geometry/trajectory.ts";
import { provesNoWay } from "../../bodies/rigid/no_way.ts";
import { drawRoadmaps, type Layout, usualLayout } from "./roadmap/mod.ts";
import { type Agent, poseAtVertex } from "./roadmap/agent.ts";
import type { Work } from "../../timing/work.ts";
import type { Ends, Fleet } from "../../bodies/fleet.ts";
import { RigidEnds } from "../../bodies/rigid/ends/mod.ts";
import { RigidFleet } from "../../bodies/rigid/fleet.ts";
import { Arena } from "../../kernels/arena.ts";
import { shortenPath } from "../../optimisers/shortcuts/mod.ts";
import type { Budget } from "../budget.ts";
import { Search } from "../search.ts";
import { connecting, type Planner, type Query } from "../planner.ts";
import { slide } from "../slide/mod.ts";
import { hara } from "../trees/mod.ts";
import { Rollout } from "./pibt/rollout.ts";

/** The looseness of the roadmaps of successive attempts, over and over. */
const LOOSENESS = [1, 1, 0.5, 0.8, 0.1, 1, 0.3, 0];
/** Later roadmaps may have up to this many times the usual sites. */
const MOST_DETAIL = 8;
/** The first budgets, which double as attempts fail: cells of a proof, and iterations of a tree search. */
const FIRST_CELLS = 20_000, MOST_CELLS = 3e6, FIRST_ITERATIONS = 500;
/** The brief search that comes first: its iterations times its robots, and its fewest iterations. */
const OPEN_MOVES = 1500, OPEN_ITERATIONS = 40;
/** So few turning robots do not repay a roadmap unless they need one. */
const FEW_TURNING = 10;
/** An iteration that slides more robots than this takes longer than a whole rollout. */
const MOST_SLIDING = 16;
/** Of the robots that a roadmap leaves without a way, this many are looked into at a time. */
const MOST_INSPECTED = 8;
/** The shortening that a lone robot's path gets before it joins the roadmap. */
const LONE_SHORTCUTS = 200;

/** Geometries take shared memory, which is slow to be freed, so the runs on a scene share those of lone robots. */
const loneGeometries = new WeakMap<Geometry, Map<string, Geometry>>();

/** Attempts at a crowd's problem, each on a fresh roadmap. Their budgets count work, so that a seed repeats. */
export class CrowdSearch {
  /** With the true ends, for proofs of no way. */
  readonly #scene: Scene;
  readonly #layout: Layout;
  /** The free ends of the attempt at hand. */
  #start: Pose[];
  #goal: Pose[];
  #way = 0;
  /** Attempts whose roadmap left some robots without a way. */
  #cuts = 0;
  /** Robots that have no way alone: by proof, or as far as a tree search could tell. */
  #cutOff: number[] = [];
  #nearest?: { away: number; list: () => Straggler[] };

  constructor(private query: Query, private ends: Ends, private budget: Budget) {
    this.#scene = query.fleet.scene!;
    this.#layout = usualLayout(budget.settings.memoryLimit);
    this.#start = ends.start;
    this.#goal = ends.goal;
  }

  *run(): Work<never> {
    const budget = this.budget, { space, start: { length: robots } } = this.#scene;
    try {
      while (!budget.mayGoOn()) yield;
      if (space === "se3" || space === "se2" && robots <= FEW_TURNING) {
        // Robots in the open get past each other in a few steps without a roadmap.
        yield* this.#searchTrees(hara, Math.max(Math.ceil(OPEN_MOVES / robots), OPEN_ITERATIONS));
      }
      for (let attempt = 0;; attempt++) {
        if (!(yield* this.#attempt(attempt)) && attempt % 2 === 1) {
          const iterations = FIRST_ITERATIONS * 2 ** Math.min(attempt >> 1, 30) /
            Math.max(1, robots / 4) ** 1.5;
          yield* this.#searchTrees(
            robots <= MOST_SLIDING && attempt % 4 === 3 ? slide : hara,
            Math.ceil(iterations),
          );
        }
        while (!budget.mayGoOn()) yield;
      }
    } finally {
      const alone = budget.stop === "no-way" || !this.#nearest ? this.#cutOff : [];
      const lone = alone.map((robot) => ({ robot, pose: [...this.#scene.start[robot]], alone: true }));
      budget.stragglers ??= lone.length > 0 ? lone : this.#nearest?.list();
    }
  }

  /** One rollout on a fresh roadmap, from other ends if there are any. Says whether it found a path. */
  *#attempt(attempt: number): Work<boolean> {
    const budget = this.budget, { random, settings } = budget, ends = this.ends;
    if (attempt > 0) yield* this.#takeOtherEnds();
    const scene = sceneBetween(this.#scene, this.#start, this.#goal, ends.isGoalOpen);
    const bodies = yield* Bodies.of(scene);
    this.#layout.looseness = LOOSENESS[attempt % LOOSENESS.length];
    this.#layout.detail = Math.min(1 + attempt / 2, MOST_DETAIL);
    const agents = yield* drawRoadmaps(bodies, this.#layout, random),
      tables = yield* guide(agents, 1, random);
    budget.nodes = [...new Set(agents.map(({ roadmap }) => roadmap))].reduce(
      (sum, { count }) => sum + count,
      0,
    );
    const cutOff = agents.flatMap(({ robot, start }) => tables[robot][start] === Infinity ? [robot] : []);
    if (cutOff.length > 0) return yield* this.#refine(scene, cutOff), false;
    this.#cutOff = [];

    const rollout = new Rollout(bodies, agents, tables, random), { steps } = rollout;
    const held = tables.reduce((sum, table) => sum + table.byteLength, 0);
    this.#noteNearest(rollout.away, steps[0], agents, tables);
    const hasArrived = yield* rollout.play(1 + attempt / 2, (hasMoved) => {
      budget.iterations++;
      budget.steered += Number(hasMoved);
      this.#noteNearest(rollout.away, steps.at(-1)!, agents, tables);
      // A pause follows in any case. A path found in the last iteration allowed still counts.
      if (rollout.away > 0) budget.mayGoOn(held + POSE_BYTES * bodies.count * steps.length);
    });
    if (!hasArrived) return false;
    const trajectory = yield* rollout.trajectory(scene.space);
    budget.offer({ trajectory, length: (yield* measure(scene.problem, trajectory, settings)).length });
    return true;
  }

  /** Takes the ways out of contact in turn, and then begins again. */
  *#takeOtherEnds(): Work {
    const ends = this.ends, way = this.#way + 1, start = ends.otherStart && (yield* ends.otherStart(way));
    const goal = !ends.isGoalOpen && ends.otherGoal &&
      (yield* ends.otherGoal(way, this.budget.random, this.#start));
    this.#way = start || goal ? way : 0;
    this.#start = start || ends.start;
    this.#goal = goal || ends.goal;
  }

  #noteNearest(away: number, vertices: Int32Array, agents: Agent[], tables: DistanceTable[]): void {
    if (away === 0 || this.#nearest && this.#nearest.away <= away) return;
    const left = [...vertices.keys()].filter((robot) => tables[robot][vertices[robot]] > 0);
    const list = (): Straggler[] =>
      left.map((robot) => ({
        robot,
        pose: poseAtVertex(this.#scene.space, agents[robot], vertices[robot]),
      }));
    this.#nearest = { away, list };
  }

  /** For robots that the roadmap leaves without a way: proves that there is none, or samples one for the next. */
  *#refine(scene: Scene, cutOff: number[]): Work {
    const budget = this.budget,
      doubling = 2 ** Math.min(this.#way === 0 ? this.#cuts++ : 0, 30),
      wayless: number[] = [];
    this.#layout.alwaysTurns = true;
    budget.random.shuffle(cutOff);
    for (const robot of cutOff.slice(0, MOST_INSPECTED)) {
      if (!(yield* provesNoWay(this.#scene, robot, Math.min(FIRST_CELLS * doubling, MOST_CELLS)))) break;
      wayless.push(robot);
    }
    if (wayless.length > 0) {
      this.#cutOff = wayless.sort((a, b) => a - b);
      budget.stop = "no-way";
      yield;
    }
    for (const robot of cutOff.slice(0, doubling)) {
      const fleet = new RigidFleet(alone(scene, robot)),
        ends = RigidEnds.free(fleet.scene, [this.#goal[robot]]);
      const { best, random } = yield* this.#delegate(slide, fleet, ends, 4 * FIRST_ITERATIONS * doubling);
      this.#cutOff = best ? [] : [robot];
      while (!budget.mayGoOn()) yield;
      if (!best) break;
      using arena = Arena.borrow();
      const keep = (path: Path): void =>
        void this.#layout.lonePaths.set(robot, path.map(([pose]) => spatialPose(pose)));
      let attempts = LONE_SHORTCUTS;
      yield* shortenPath(
        fleet.createSpace(arena, budget.settings, ends),
        random,
        budget.clock,
        best,
        () => attempts-- > 0,
        keep,
        best.length,
      );
    }
  }

  /** Lets a tree planner try the whole problem. */
  *#searchTrees(planner: Planner, iterations: number): Work {
    const budget = this.budget,
      found = yield* this.#delegate(planner, this.query.fleet, this.ends, iterations);
    if (found.best) budget.offer({ ...found.best, by: found.settings.algorithm }, found.history.points[0][0]);
    else if (found.stop === "no-way") [budget.stop, budget.stragglers] = [found.stop, found.stragglers];
    while (!budget.mayGoOn()) yield;
  }

  /** A search up to its first path, whose iterations count as ours. */
  *#delegate(planner: Planner, fleet: Fleet, ends: Ends, iterations: number): Work<Budget> {
    const budget = this.budget, { iterations: before, steered } = budget;
    const maxIterations = Math.min(iterations, (budget.settings.maxIterations ?? Infinity) - before);
    const settings: Settings = {
      ...budget.settings,
      until: "first",
      maxIterations,
      seed: budget.random.below(2 ** 32),
    };
    using search = new Search(connecting(planner), { fleet, settings }, ends, budget.clock);
    const count = (): void => {
      budget.iterations = before + search.budget.iterations;
      budget.steered = steered + search.budget.steered;
    };
    for (const _ of search.advance()) yield count();
    count();
    return search.budget;
  }
}

/** The scene with one robot, which is the given one. */
function alone(scene: Scene, robot: number): Scene {
  const only = <Item>(items: Item[]): Item[] => [items[robot]];
  const problem = { ...scene.problem, robots: only(scene.problem.robots), tethers: undefined };
  const shape = JSON.stringify(problem.robots[0].shape);
  const geometries = loneGeometries.get(scene.geometry) ?? new Map<string, Geometry>();
  loneGeometries.set(scene.geometry, geometries);
  if (!geometries.has(shape)) geometries.set(shape, buildGeometry(problem));
  return {
    ...scene,
    problem,
    geometry: geometries.get(shape)!,
    insets: only(scene.insets),
    start: only(scene.start),
    goal: only(scene.goal),
    goalRadii: only(scene.goalRadii),
    rotations: only(scene.rotations),
  };
}
