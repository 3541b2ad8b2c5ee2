import type { Scene } from "../../bodies/rigid/scene.ts";
import type { Path, Pose } from "../../model/problem.ts";
import { PLANNER_REVISION, type PlanProgress, type StopReason } from "../../model/result.ts";
import { completeSettings, type Settings, significantSettings } from "../../model/settings.ts";
import { LengthHistory } from "../trees/length_history.ts";
import { Clock } from "../../timing/clock.ts";
import type { RunOptions, Solver } from "../../timing/solver.ts";
import { measureLength } from "./measure.ts";
import { CrowdSearch, type Sampler } from "./search.ts";
import type { Work } from "../../timing/work.ts";
import { interruptibly } from "../../kernels/mod.ts";

/**
 * The search of `crowd`, up to its limits: robots follow a roadmap, push each other on and give way. Shortening is
 * left to the caller.
 */
export function* solveCrowd(
  scene: Scene,
  given: Settings,
  options: RunOptions,
  sampler: Sampler,
): Solver<Pose[]> {
  const settings = completeSettings(significantSettings(given));
  if (scene.problem.tethers?.length) {
    // Pushing moves robots one by one, which a tether all but forbids.
    const searchOnly = { ...settings, algorithm: "auto", shorten: 0, shortenAttempts: null };
    return { ...yield* sampler(scene, searchOnly, options), settings };
  }
  const clock = new Clock(options.control), history = new LengthHistory();
  const search = new CrowdSearch(scene, settings, sampler, options);
  let best: Path = [], length: number | null = null, stop: StopReason | undefined;

  function* findPaths(): Work<StopReason> {
    do {
      const path = yield* search.findPath();
      if (!path) return "no-way";
      const found = yield* measureLength(path, settings);
      if (length !== null && found >= length) continue;
      best = path;
      history.record(clock.read(), length = found);
    } while (settings.until === "limit" && length! > 0);
    return "solved";
  }
  const limitReached = (): StopReason | undefined => {
    if (clock.cancelled) return "cancelled";
    if (search.isOutOfMemory) return "memory-limit";
    if (clock.seconds >= settings.timeLimit) return "time-limit";
    return search.isOutOfIterations ? "iteration-limit" : undefined;
  };
  const progress = (): PlanProgress => {
    const { iterations, nodes } = search;
    return { phase: "search", seconds: clock.seconds, iterations, nodes, length };
  };
  stop = (yield* paced(findPaths(), clock, () => Boolean(stop = limitReached()), progress)) ?? stop;

  const solved = length !== null, stragglers = solved ? undefined : search.stragglers();
  if (solved) options.onSolved?.();
  return {
    format: 1,
    settings,
    revision: PLANNER_REVISION,
    solved,
    stop: stop!,
    firstPathSeconds: history.points[0]?.[0] ?? null,
    seconds: clock.read(),
    iterations: search.iterations,
    steered: search.steered,
    nodes: search.nodes,
    rawLength: length,
    length,
    lengthOverTime: history.points,
    path: best,
    ...stragglers && { stragglers },
    ...options.keepTrees && { trees: [] },
  };
}

/** Drives the work until it ends or `isSpent`, and reports between slices. Undefined if it was cut short. */
export function* paced<Result>(
  work: Work<Result>,
  clock: Clock,
  isSpent: () => boolean,
  progress: () => PlanProgress,
): Generator<PlanProgress, Result | undefined, void> {
  const step = (): IteratorResult<void, Result> => work.next();
  const isOver = (): boolean => {
    clock.read();
    return isSpent();
  };
  try {
    while (!isOver()) {
      if (clock.sliceOver) {
        yield progress();
        clock.resume();
        continue;
      }
      const { done, value } = interruptibly(isOver, step);
      if (done) return value;
    }
  } finally {
    work.return(undefined as Result);
  }
}
