import type { Scene } from "../../bodies/rigid/scene.ts";
import { Bodies } from "../../bodies/rigid/bodies.ts";
import { measureLength, measureTimes, POSE_BYTES } from "../../planners/crowd/measure.ts";
import type { Work } from "../../timing/work.ts";
import { paced } from "../../planners/crowd/solve.ts";
import type { Path, Pose } from "../../model/problem.ts";
import type { PlanProgress } from "../../model/result.ts";
import { arrivals, speedLimit } from "../../model/schedule.ts";
import type { Settings } from "../../model/settings.ts";
import { Random } from "../../sampling/random.ts";
import { Clock } from "../../timing/clock.ts";
import type { RunOptions, Solver, SolverResult } from "../../timing/solver.ts";
import { Budget, POSE_SECONDS } from "./budget.ts";
import { Scheduler } from "./scheduler.ts";
import { straighten } from "./straighten.ts";
import { breakpoints, synchronise } from "./track.ts";

/** Up to this many robots, a crowd's length is best left to the shortening of tree planners. */
const FEW_ROBOTS = 12;
/** What rerouting on a roadmap costs to set up, in rollouts. */
const ROADMAP_ROLLOUTS = 3;

/** Whether {@link improveResult} is the shortening for these settings, in place of a tree planner's own. */
export function needsSchedule({ algorithm, objective = "length" }: Settings): boolean {
  return algorithm === "crowd" || objective !== "length";
}

/** Spends the run's shortening on its objective. The path that it returns is never worse by that measure. */
export function* improveResult(
  scene: Scene,
  given: Settings,
  found: SolverResult<Pose[]>,
  options: RunOptions,
): Solver<Pose[]> {
  const settings = { ...found.settings, shorten: given.shorten, shortenAttempts: given.shortenAttempts };
  const isWanted = (settings.shortenAttempts ?? settings.shorten) > 0;
  if (!found.solved || !isWanted || found.length === 0) return { ...found, settings };

  const clock = new Clock(options.control), budget = new Budget(clock, settings);
  const improver = new Improver(scene, settings, found, budget);
  const progress = (): PlanProgress => {
    const { iterations, nodes } = found;
    return {
      phase: "shorten",
      seconds: found.seconds + clock.seconds,
      iterations,
      nodes,
      length: improver.length,
    };
  };
  yield* paced(improver.improve(), clock, () => budget.isOver, progress);
  yield* paced(improver.finish(), clock, () => false, progress);
  const { path, length } = improver;
  // With `coordination`, lengths are those of its own space, and a change of pace leaves the robots' ways alone.
  return {
    ...found,
    settings,
    path,
    length: settings.coordination ? found.length : length,
    seconds: found.seconds + clock.read(),
  };
}

class Improver {
  path: Path;
  length: number;
  readonly #scene: Scene;
  readonly #settings: Settings;
  readonly #budget: Budget;
  readonly #random: Random;
  /** Paths that have yet to be compared with the best. */
  readonly #candidates: Path[] = [];
  /** What a rollout took, if that is known. */
  readonly #rolloutSeconds: number;
  #scheduler?: Scheduler;
  #cost?: number;

  constructor(scene: Scene, settings: Settings, found: SolverResult<Pose[]>, budget: Budget) {
    this.path = found.path;
    this.length = found.length!;
    this.#rolloutSeconds = settings.algorithm === "crowd" ? found.firstPathSeconds! : 0;
    this.#scene = scene;
    this.#settings = settings;
    this.#budget = budget;
    this.#random = new Random(settings.seed);
  }

  *improve(): Work {
    const scene = this.#scene, settings = this.#settings, budget = this.#budget, random = this.#random;
    const { objective = "length", algorithm, coordination } = settings,
      { robots, obstacles, tethers } = scene.problem;
    const keep = (path: Path): void => void this.#candidates.push(path);
    if (objective === "length") {
      if (robots.length > FEW_ROBOTS && !tethers?.length) {
        yield* this.#schedule(this.path, "flowtime", 0.8, settings.memoryLimit);
        yield* this.finish();
      }
      budget.reserve = POSE_SECONDS * robots.length * this.path.length;
      yield* straighten(scene, this.path, settings, random, budget, 1, keep);
      return;
    }

    if (!coordination && (algorithm !== "crowd" || robots.length <= FEW_ROBOTS)) {
      // A turn should weigh what it costs in time.
      const { speed, turnRate } = speedLimit(robots[0]), rotationWeight = speed / turnRate || 1;
      const share = robots.length === 1 || tethers?.length ? 0.7 : 0.25;
      yield* straighten(scene, this.path, { rotationWeight, metric: "l2" }, random, budget, share, keep);
    }
    const wantsRoadmap = robots.length > 1 && !tethers?.length &&
      (scene.space !== "se3" || obstacles.length > 0);
    yield* this.#schedule(
      this.#candidates[0] ?? this.path,
      objective,
      coordination ? 0 : 1,
      wantsRoadmap ? settings.memoryLimit : undefined,
    );
  }

  *#schedule(path: Path, objective: "makespan" | "flowtime", until: number, mebibytes?: number): Work {
    this.#scheduler = new Scheduler(yield* Bodies.of(this.#scene), objective, this.#budget, this.#random);
    yield* this.#scheduler.begin(path);
    // Another rollout, its retiming and the routers' tables must all be done before a roadmap gains anything.
    const affordsRoadmap = this.#budget.affords(ROADMAP_ROLLOUTS * this.#rolloutSeconds);
    yield* this.#scheduler.reroute(until, affordsRoadmap ? mebibytes : undefined);
  }

  /** Writes out what has been found, and keeps the best. If it is abandoned, it can be begun again. */
  *finish(): Work {
    const tracks = this.#scheduler?.tracks, mostPoses = this.#settings.memoryLimit * 2 ** 20 / POSE_BYTES;
    if (tracks && tracks.length * breakpoints(tracks).length <= mostPoses) {
      this.#candidates.push(yield* synchronise(this.#scene.space, tracks));
    }
    this.#scheduler = undefined;
    this.#budget.reserve = 0;
    for (; this.#candidates.length > 0; this.#candidates.shift()) {
      const [path] = this.#candidates;
      if (path.length === 1) path.push(structuredClone(path[0]));
      const length = yield* measureLength(path, this.#settings), cost = yield* this.#costOf(path, length);
      this.#cost ??= yield* this.#costOf(this.path, this.length);
      if (cost < this.#cost) [this.path, this.length, this.#cost] = [path, length, cost];
    }
  }

  *#costOf(path: Path, length: number): Work<number> {
    const { objective = "length" } = this.#settings;
    return objective === "length"
      ? length
      : arrivals(path, yield* measureTimes(this.#scene.problem, path))[objective];
  }
}
