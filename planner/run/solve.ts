import { interruptibly, type StopTest } from "../kernels/mod.ts";
import { autoInAnySpace, parseAlgorithm } from "../model/algorithm.ts";
import { InputError } from "../model/input_error.ts";
import { Clock } from "../timing/clock.ts";
import { Random } from "../sampling/random.ts";
import { PLANNER_REVISION, type PlanProgress, type StopReason } from "../model/result.ts";
import { LengthHistory } from "../planners/trees/length_history.ts";
import { ProofRation } from "../planners/trees/proof_ration.ts";
import { Search } from "../planners/trees/search.ts";
import { completeSettings, type Settings, significantSettings } from "../model/settings.ts";
import { Shortener } from "../optimisers/shortcuts/shortener.ts";
import { SlidingSearch } from "../planners/slide/sliding_search.ts";
import { PoseSpace } from "../bodies/rigid/pose_space.ts";
import type { Config, Space } from "../bodies/space.ts";
import type { SteeringSettings } from "../planners/trees/steering/steering.ts";
import type { RunOptions, Solver } from "../timing/solver.ts";

/** The paper's tuned ranges lie around this share of each model's diagonal. */
const DEFAULT_DELTA = 1 / 12;

/** Saved trees are for looking at, and more numbers than this would not fit a browser. */
const MAX_SAVED_NUMBERS = 2_000_000;

/** Fills in what depends on the problem, and puts back the default of whatever the algorithm ignores. */
function resolveSettings(space: Space, given: Settings): SteeringSettings {
  const algorithm = given.algorithm === "auto" ? autoInAnySpace(space.robots) : given.algorithm;
  const settings = completeSettings(significantSettings({ ...given, algorithm }));
  return { ...settings, delta: settings.delta ?? Number((DEFAULT_DELTA * space.diameter).toPrecision(3)) };
}

function createSearch(
  space: Space,
  start: Config,
  goal: Config,
  settings: SteeringSettings,
  random: Random,
): Search | SlidingSearch {
  if (parseAlgorithm(settings.algorithm).steering !== "slide") {
    return new Search(space, start, goal, settings, random);
  }
  if (space instanceof PoseSpace) return new SlidingSearch(space, start, goal, settings, random);
  throw new InputError(
    `algorithm: ${settings.algorithm} slides along the bodies of a scene, so it cannot plan ` +
      (settings.coordination ? "with coordination" : "in a space of your own"),
  );
}

/** One whole run in any space: the search up to its limits, then the shortening. */
export function* solve<Waypoint>(
  space: Space<Waypoint>,
  start: Config,
  goal: Config,
  given: Settings,
  { control, keepTrees, onSolved, isHopeless }: RunOptions,
): Solver<Waypoint> {
  const settings = resolveSettings(space, given), { arena } = space;
  const random = new Random(settings.seed), history = new LengthHistory(), clock = new Clock(control);

  const spent = (): StopReason | undefined => {
    clock.tick();
    if (clock.cancelled) return "cancelled";
    if (arena.top * 8 > settings.memoryLimit * 2 ** 20) return "memory-limit";
    return clock.seconds >= settings.timeLimit ? "time-limit" : undefined;
  };
  const search = createSearch(space, start, goal, settings, random);
  const { forest } = search;
  const ration = new ProofRation();
  let rawLength = Infinity;

  const searchSlice = (): StopReason | undefined => {
    for (;;) {
      if (forest.length < rawLength) history.record(clock.read(), rawLength = forest.length);
      if (rawLength === 0 || rawLength < Infinity && settings.until === "first") return "solved";
      const stop = spent() ?? (search.iterations === settings.maxIterations ? "iteration-limit" : undefined);
      if (stop) return stop;
      if (clock.sliceOver) return rawLength === Infinity && isHopeless?.() ? "no-way" : undefined;
      ration.renew();
      search.iterate();
    }
  };
  function* pause(phase: PlanProgress["phase"], length: number): Generator<PlanProgress, void, void> {
    const { iterations } = search;
    yield {
      phase,
      seconds: clock.read(),
      iterations,
      nodes: forest.nodes,
      length: length < Infinity ? length : null,
    };
    clock.resume();
  }

  const isPast = (deadline: number): StopTest => (isLong) =>
    isLong && ration.spend() || clock.read() >= deadline || clock.cancelled;

  let stop: StopReason | undefined;
  while (!(stop = interruptibly(isPast(settings.timeLimit), searchSlice))) yield* pause("search", rawLength);

  const solved = rawLength < Infinity, searchSeconds = clock.read();
  if (solved) onSolved?.();
  const saved = Math.ceil(MAX_SAVED_NUMBERS / 2 / space.size);
  const trees = keepTrees
    ? (["start", "goal"] as const).map((root) => ({ root, ...forest[root].save(space, saved) }))
    : undefined;
  clock.resume();

  let path = forest.path().map((node) => arena.f64.subarray(node, node + space.size)), length = rawLength;
  const attempts = settings.shortenAttempts ?? (settings.shorten > 0 ? Infinity : 0);
  if (path.length > 2 && attempts > 0) {
    const shortener = new Shortener(space, random, path, rawLength, search instanceof SlidingSearch);
    const deadline = settings.shortenAttempts === null ? searchSeconds + settings.shorten : Infinity;
    let tried = 0;
    const shortenSlice = (): boolean => {
      for (
        ;
        tried < attempts && clock.seconds < deadline && !clock.cancelled && !shortener.finished;
        tried++
      ) {
        if (clock.sliceOver) return true;
        ration.renew();
        shortener.attempt();
        clock.tick();
      }
      return false;
    };
    while (interruptibly(isPast(deadline), shortenSlice)) yield* pause("shorten", shortener.length);
    path = shortener.path();
    length = shortener.length;
  }

  const spare = arena.allocate(space.size);
  return {
    format: 1,
    settings: /^(hara|slide)/.test(settings.algorithm) ? { ...settings, delta: null } : settings,
    revision: PLANNER_REVISION,
    solved,
    stop,
    firstPathSeconds: history.points[0]?.[0] ?? null,
    seconds: clock.read(),
    iterations: search.iterations,
    steered: search.steered,
    nodes: forest.nodes,
    rawLength: solved ? rawLength : null,
    length: solved ? length : null,
    lengthOverTime: history.points,
    path: path.map((waypoint) => {
      arena.f64.set(waypoint, spare);
      return space.load(spare);
    }),
    ...trees && { trees },
    ...!solved && { nearest: space.load(forest.start.nearest(goal)) },
  };
}
