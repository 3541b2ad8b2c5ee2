import { buildGeometry, type Geometry } from "../../collision/geometry.ts";
import type { Scene } from "../../bodies/rigid/scene.ts";
import { type Path, type Pose, spatialPose } from "../../model/problem.ts";
import type { Straggler } from "../../model/result.ts";
import { completeSettings, type Settings } from "../../model/settings.ts";
import { Random } from "../../sampling/random.ts";
import type { RunOptions, Solver, SolverResult } from "../../timing/solver.ts";
import { beginRollout, finishRollout, guide, posesAt, tacticsFor } from "./attempt.ts";
import { Bodies } from "../../bodies/rigid/bodies.ts";
import type { DistanceTable } from "./distance_tables.ts";
import { POSE_BYTES } from "./measure.ts";
import { provesNoWay } from "../../bodies/rigid/no_way.ts";
import { drawRoadmaps, type Layout, siteAllowance } from "./roadmap/mod.ts";
import { formSquads, type Squad } from "./roadmap/squads.ts";
import type { Traveller } from "./roadmap/traveller.ts";
import { inBatches, type Work } from "../../timing/work.ts";

/** Runs a tree planner, for what guidance cannot do. To it `auto` means the one that suits the scene. */
export type Sampler = (scene: Scene, settings: Settings, options: RunOptions) => Solver<Pose[]>;

/** The roadmaps of successive attempts, over and over. */
const LOOSENESS = [1, 1, 0.5, 0.8, 0.1, 1, 0.3, 0];
/** The first budgets, which double as attempts fail: cells of a proof, and iterations of the sampler. */
const FIRST_CELLS = 20_000, MOST_CELLS = 3e6, FIRST_ITERATIONS = 500;
/** The brief search that comes first: its iterations times its robots, and its fewest iterations. */
const OPEN_MOVES = 1500, OPEN_ITERATIONS = 40;
/** So few turning robots do not repay a roadmap unless they need one. */
const FEW_TURNING = 10;
/** An iteration that slides more robots than this takes longer than a whole rollout. */
const MOST_SLIDING = 16;
/** Of the robots that a roadmap leaves without a way, this many are looked into at a time. */
const MOST_INSPECTED = 8;

/** Geometries take shared memory, which is slow to be freed, so the runs on a scene share those of lone robots. */
const loneGeometries = new WeakMap<Geometry, Map<number, Geometry>>();

/** Attempts at a crowd's problem, each on a fresh roadmap. Their budgets count work, so that a seed repeats. */
export class CrowdSearch {
  iterations = 0;
  /** Iterations in which some robot moved. */
  steered = 0;
  nodes = 0;
  isOutOfMemory = false;
  isOutOfIterations = false;
  /** Robots that are proved to have no way even alone. */
  readonly wayless: number[] = [];
  readonly #scene: Scene;
  readonly #settings: Settings;
  readonly #sampler: Sampler;
  readonly #options: RunOptions;
  readonly #random: Random;
  readonly #layout: Layout = { looseness: 1, mostSites: 0, alwaysTurns: false, trails: new Map() };
  #prepared?: { bodies: Bodies; squads: Squad[] };
  #attempts = 0;
  /** Attempts whose roadmap left some robots without a way. */
  #cuts = 0;
  /** The robot, if any, for which the sampler last failed to find one alone. */
  #cutOff: number[] = [];
  #nearest?: { away: number; list: () => Straggler[] };

  constructor(scene: Scene, settings: Settings, sampler: Sampler, options: RunOptions) {
    this.#scene = scene;
    this.#settings = settings;
    this.#sampler = sampler;
    this.#options = { control: options.control };
    this.#random = new Random(settings.seed);
  }

  /** Who was left, when the search came nearest to a solution. Undefined if it had not begun to move anyone. */
  stragglers(): Straggler[] | undefined {
    const alone = this.wayless.length > 0 ? this.wayless : this.#nearest ? [] : this.#cutOff;
    if (alone.length === 0) return this.#nearest?.list();
    return alone.map((robot) => ({ robot, pose: [...this.#scene.start[robot]], alone: true }));
  }

  /** Goes on until it has a path, or a proof that there is none. */
  *findPath(): Work<Path | undefined> {
    this.#checkIterations();
    yield;
    const { space, start } = this.#scene,
      isRoadmapDear = space === "se3" || space === "se2" && start.length <= FEW_TURNING;
    if (this.#attempts === 0 && this.iterations === 0 && isRoadmapDear) {
      // Robots in the open get past each other in a few steps without a roadmap.
      const { solved, path } = yield* this.#sample(
        this.#scene,
        "hara-c",
        Math.max(Math.ceil(OPEN_MOVES / start.length), OPEN_ITERATIONS),
      );
      if (solved) return path;
    }
    const bodies = this.#prepared?.bodies ?? (yield* Bodies.of(this.#scene));
    const { squads } = this.#prepared ??= { bodies, squads: yield* formSquads(this.#scene) };
    while (this.wayless.length === 0) {
      const attempt = this.#attempts++, doubling = 2 ** Math.min(attempt >> 1, 30);
      let path = yield* this.#rollout(bodies, squads, attempt);
      if (!path && attempt % 2 === 1 && this.wayless.length === 0) {
        const iterations = Math.ceil(FIRST_ITERATIONS * doubling / Math.max(1, bodies.count / 4) ** 1.5);
        const algorithm = bodies.count <= MOST_SLIDING && attempt % 4 === 3 ? "auto" : "hara-c";
        path = (yield* this.#sample(this.#scene, algorithm, iterations)).path;
      }
      if (path?.length) return path;
      this.#checkIterations();
      yield;
    }
  }

  *#rollout(bodies: Bodies, squads: Squad[], attempt: number): Work<Path | undefined> {
    const random = this.#random, { memoryLimit } = this.#settings, tactics = tacticsFor(attempt, random);
    const layout = Object.assign(this.#layout, {
      looseness: LOOSENESS[attempt % LOOSENESS.length],
      mostSites: siteAllowance(this.#scene, memoryLimit, Math.min(1 + attempt / 2, 8)),
    });
    const travellers = yield* drawRoadmaps(bodies, squads, layout, random);
    this.nodes = squads.reduce((sum, { members }) => sum + travellers[members[0].robot].roadmap.count, 0);
    const tables = yield* guide(travellers, tactics, random);
    const cutOff = travellers.flatMap(({ robot, start }) => tables[robot][start] === Infinity ? [robot] : []);
    if (cutOff.length > 0) return void (yield* this.#refine(bodies, squads, cutOff));
    this.#cutOff = [];

    const rollout = beginRollout(bodies, travellers, tables, tactics, random), { steps } = rollout;
    const held = tables.reduce((sum, table) => sum + table.byteLength, 0);
    this.#noteNearest(rollout.away, steps[0], travellers, tables);
    const hasArrived = yield* finishRollout(rollout, tactics.patience, (hasMoved) => {
      this.iterations++;
      this.steered += Number(hasMoved);
      this.#noteNearest(rollout.away, steps.at(-1)!, travellers, tables);
      this.isOutOfMemory = held + POSE_BYTES * bodies.count * steps.length > memoryLimit * 2 ** 20;
      if (rollout.away > 0) this.#checkIterations();
    });
    if (!hasArrived) return undefined;
    const path: Path = [];
    yield* inBatches(Math.max(steps.length, 2), Math.ceil(20_000 / bodies.count), (step) => {
      path.push(posesAt(this.#scene.space, travellers, steps[step] ?? steps[0]));
    });
    return path;
  }

  /** A path found in the last iteration allowed still counts, so this waits until more work is wanted. */
  #checkIterations(): void {
    this.isOutOfIterations = this.iterations >= (this.#settings.maxIterations ?? Infinity);
  }

  #noteNearest(away: number, vertices: Int32Array, travellers: Traveller[], tables: DistanceTable[]): void {
    if (away === 0 || this.#nearest && this.#nearest.away <= away) return;
    const left = [...vertices.keys()].filter((robot) => tables[robot][vertices[robot]] > 0);
    const list = (): Straggler[] => {
      const poses = posesAt(this.#scene.space, travellers, vertices);
      return left.map((robot) => ({ robot, pose: poses[robot] }));
    };
    this.#nearest = { away, list };
  }

  /** For robots that the roadmap leaves without a way: proves that there is none, or samples one for the next. */
  *#refine(bodies: Bodies, squads: Squad[], cutOff: number[]): Work {
    const doubling = 2 ** Math.min(this.#cuts++, 30), { trails } = this.#layout, chosen = cutOff.slice();
    this.#layout.alwaysTurns = true;
    this.#random.shuffle(chosen);
    const wayless: number[] = [];
    for (const robot of chosen.slice(0, MOST_INSPECTED)) {
      if (!(yield* provesNoWay(bodies, robot, Math.min(FIRST_CELLS * doubling, MOST_CELLS)))) break;
      wayless.push(robot);
    }
    this.wayless.push(...wayless.sort((a, b) => a - b));
    for (const robot of wayless.length > 0 ? [] : chosen.slice(0, doubling)) {
      const { shape } = squads.flatMap(({ members }) => members).find((member) => member.robot === robot)!;
      const { solved, path } = yield* this.#sample(
        this.#alone(robot, shape),
        "auto",
        4 * FIRST_ITERATIONS * doubling,
        200,
      );
      this.#cutOff = solved ? [] : [robot];
      if (!solved) break;
      trails.set(robot, path.map(([pose]) => spatialPose(pose)));
    }
  }

  /** The scene with one robot, which is the given one. */
  #alone(robot: number, shape: number): Scene {
    const scene = this.#scene, only = <Item>(items: Item[]): Item[] => [items[robot]];
    const problem = { ...scene.problem, robots: only(scene.problem.robots), tethers: undefined };
    const geometries = loneGeometries.get(scene.geometry) ?? new Map<number, Geometry>();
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
      freeGoal: scene.goalRadii[robot] === null ? undefined : only(scene.freeGoal!),
    };
  }

  *#sample(
    scene: Scene,
    algorithm: string,
    iterations: number,
    shortenAttempts: number = 0,
  ): Work<SolverResult<Pose[]>> {
    const { timeLimit, memoryLimit, metric, rotationWeight } = this.#settings, before = this.iterations;
    const maxIterations = Math.max(
      Math.min(iterations, (this.#settings.maxIterations ?? Infinity) - before),
      1,
    );
    const seed = this.#random.below(2 ** 32),
      limits = { timeLimit, memoryLimit, maxIterations, shortenAttempts };
    using solver = this.#sampler(
      scene,
      completeSettings({ ...limits, algorithm, metric, rotationWeight, seed }),
      this.#options,
    );
    for (;;) {
      const { done, value } = solver.next();
      if (done) {
        this.iterations = before + value.iterations;
        this.steered += value.steered;
        if (value.solved && scene === this.#scene) return value;
        this.#checkIterations();
        yield;
        return value;
      }
      yield;
    }
  }
}
