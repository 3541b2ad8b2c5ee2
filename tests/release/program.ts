/** A user's program, written against the first release. It must go on compiling and running as it is. */
import assert from "node:assert/strict";
import {
  type Box,
  type CustomSpace,
  InputError,
  loadProblem,
  type Mesh,
  type Obstacle,
  type Path,
  pathLength,
  plan,
  planInSpace,
  type PlanOptions,
  type PlanProgress,
  type PlanResult,
  type Pose,
  type Problem,
  type RandomSource,
  type Robot,
  type SavedTree,
  type Settings,
  type Shape,
  type SpaceName,
  startGoalDistance,
  type StopReason,
  verifyPath,
  type WatchOptions,
} from "../../mod.ts";

const bounds: Box = { min: [0, 0, 0], max: [10, 10, 10] };
const sail: Mesh = { vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0], triangles: [0, 1, 2] };
const shapes: Shape[] = [
  { disc: 0.4 },
  { balls: [[0, 0, 0, 0.4]] },
  { box: { min: [-0.3, -0.3, -0.3], max: [0.3, 0.3, 0.3] } },
  { mesh: sail },
];
const robots: Robot[] = shapes.map((shape, index) => ({
  name: `robot ${index}`,
  shape,
  start: [1, 2 + 2 * index, 5, 0, 0, 0, 1],
  goal: [9, 2 + 2 * index, 5, 0, 0, 0, 1],
}));
robots[1].atoms = [
  { name: "CA", element: "C", residue: "GLY", chain: "A", number: 1, insertion: "B", hetero: false },
];
const obstacles: Obstacle[] = [
  { name: "block", box: { min: [4, 3, 4], max: [6, 7, 6] } },
  { mesh: sail, pose: [5, 5, 9, 0, 0, 0, 1] },
];
const problem: Problem = { format: 1, name: "own", space: "se3", bounds, clearance: 0.01, robots, obstacles };

const settings: Settings = {
  algorithm: "hara-c",
  delta: null,
  moveProbability: 1,
  kappa: 0,
  informed: true,
  neighbors: 50,
  quickDepth: 2,
  rotationWeight: 1,
  metric: "l2",
  coordination: false,
  orthogonal: "off",
  chainSteps: 0,
  deltaDistribution: "fixed",
  randomRotations: false,
  until: "first",
  timeLimit: 60,
  maxIterations: null,
  memoryLimit: 1024,
  shorten: 0,
  shortenAttempts: 20,
  seed: 3,
};

const straight: Path = [robots.map((robot) => robot.start), robots.map((robot) => robot.goal)];

function assertNear(actual: number | null, expected: number): void {
  assert(actual !== null && Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);
}

export async function readsProblems(): Promise<void> {
  const files: string[] = [];
  const loaded: Problem = await loadProblem("discs-small", {
    relativeTo: ".",
    onFile: (path: string) => files.push(path),
    onWarning: (message: string) => assert.fail(message),
  });
  const space: SpaceName = loaded.space, clearance: number = loaded.clearance, box: Box = loaded.bounds;
  assert.deepEqual([space, clearance, box.max, files.length], ["r2", 0.05, [100, 100], 1]);
  const robot: Robot = loaded.robots[0];
  const start: Pose = robot.start, goal: Pose = robot.goal;
  const coordinates: number[] = [...start, ...goal, robot.goal[0], robot.goal.length];
  assert.deepEqual(coordinates, [83.4, 41.6, 62.5, 89.6, 62.5, 2]);
  const radius: number = "disc" in robot.shape ? robot.shape.disc : NaN;
  assert.equal(radius, 1.5);
  const poses: (Pose | undefined)[] = problem.obstacles.map((obstacle) => obstacle.pose);
  assert.equal(poses.length, 2);
  assertNear(startGoalDistance(loaded), 45.497197716);
}

export async function plansAndVerifies(): Promise<void> {
  const result: PlanResult = await plan(problem, settings, { keepTrees: true });
  const path: Path = result.path, stop: StopReason = result.stop, used: Settings = result.settings;
  const revision: string = result.revision, history: [number, number][] = result.lengthOverTime;
  assert.deepEqual([result.format, result.solved, stop, used.seed], [1, true, "solved", 3]);
  assert(revision.length > 0 && history.length > 0);
  const counts: number[] = [result.seconds, result.iterations, result.steered, result.nodes];
  const figures: (number | null)[] = [result.firstPathSeconds, result.rawLength, result.length];
  assert([...counts, ...figures].every(Number.isFinite));
  assertNear(result.length, pathLength(path));

  const trees: SavedTree[] = result.trees ?? [];
  const roots: ("start" | "goal")[] = trees.map((tree) => tree.root);
  assert.deepEqual(roots.toSorted(), ["goal", "start"]);
  for (const { parents, nodes } of trees) {
    const root: Pose[] = nodes[0];
    assert.deepEqual([parents[0], parents.length, root.length], [-1, nodes.length, 4]);
  }

  assert.equal(verifyPath(problem, path).valid, true);
  const verdict = verifyPath(problem, straight, { clearance: 0, rounded: true });
  const reason: string = verdict.valid ? "" : verdict.reason;
  assert(reason.length > 0);
}

export function measuresAResultOfItsOwn(): void {
  const tree: SavedTree = { root: "start", parents: [-1, 0], nodes: straight, coordinates: [[0], [1]] };
  const stops: StopReason[] = [
    "solved",
    "time-limit",
    "iteration-limit",
    "memory-limit",
    "cancelled",
    "error",
  ];
  const result: PlanResult = {
    format: 1,
    settings,
    revision: "mine",
    solved: true,
    stop: stops[0],
    firstPathSeconds: null,
    seconds: 0,
    iterations: 1,
    steered: 1,
    nodes: 2,
    rawLength: null,
    length: 8,
    lengthOverTime: [[0, 8]],
    path: straight,
    trees: [tree],
  };
  assertNear(result.length, pathLength(result.path, result.settings));
  assertNear(result.length, startGoalDistance(problem));
  const turning: Path = [[[0, 0, 0]], [[3, 0, 1]]];
  assertNear(pathLength(turning, { rotationWeight: 4, metric: "l2" }), 5);
  assertNear(pathLength(turning, { rotationWeight: 4, metric: "l1" }), 7);
}

export async function racesSeeds(): Promise<void> {
  const options: PlanOptions = { threads: 2 };
  const winner = await plan(problem, settings, options);
  assert(winner.solved && [3, 4].includes(winner.settings.seed));
  assert.deepEqual((await plan(problem, winner.settings)).path, winner.path);
}

export async function watchesAndCancels(): Promise<void> {
  const stop = new AbortController();
  let last: PlanProgress = { phase: "shorten", seconds: 0, iterations: 0, nodes: 0, length: null };
  const options: WatchOptions = {
    signal: stop.signal,
    keepTrees: false,
    onProgress(progress: PlanProgress): void {
      last = progress;
      if (progress.length !== null) stop.abort();
    },
  };
  const endless: Partial<Settings> = { algorithm: "hara-star-c", until: "limit", shorten: 0 };
  const result = await plan(problem, endless, options);
  assert.deepEqual([result.stop, result.solved, result.trees], ["cancelled", true, undefined]);
  assert.equal(last.phase, "search");
  assert(last.seconds > 0 && last.iterations > 0 && last.nodes > 0);
}

export async function plansInASpaceOfItsOwn(): Promise<void> {
  // The unit square, less a wall at x = 0.5 that ends at y = 0.7.
  const square: CustomSpace = {
    dimension: 2,
    sample: (random: RandomSource, out: Float64Array) => out.set([random.uniform(), random.uniform()]),
    distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]),
    edgeFree(from, to): boolean {
      if ([...from, ...to].some((value) => value < 0 || value > 1)) return false;
      if (from[0] < 0.5 === to[0] < 0.5) return true;
      return from[1] + (to[1] - from[1]) * (0.5 - from[0]) / (to[0] - from[0]) > 0.7;
    },
  };
  const move = (from: Float64Array, direction: Float64Array, time: number) =>
    from.map((value, axis) => value + time * direction[axis]);
  const spelledOut: CustomSpace = {
    ...square,
    robots: 1,
    interpolate: (from, to, fraction, out) => out.set(from.map((x, axis) => x + fraction * (to[axis] - x))),
    direction: (random, out) => out.set([random.normal(), random.normal()]),
    directionTo: (from, to, out) => out.set(to.map((x, axis) => x - from[axis])),
    move: (from, direction, time, out) => out.set(move(from, direction, time)),
    firstContact(from, direction): number {
      const step = 0.01 / Math.hypot(...direction);
      let time = 0;
      while (time < 200 * step && square.edgeFree(from, move(from, direction, time + step))) time += step;
      return time;
    },
  };
  const few: Partial<Settings> = { delta: 0.3, shortenAttempts: 10 };
  const start = [0.1, 0.1], goal = Float64Array.of(0.9, 0.1);
  const results: PlanResult<number[]>[] = [
    await planInSpace(square, start, goal, { ...few, algorithm: "rrt-c" }, { keepTrees: true }),
    await planInSpace(spelledOut, start, goal, { ...few, algorithm: "harf-c" }, { keepTrees: true }),
  ];
  for (const result of results) {
    const trees: SavedTree<number[]>[] = result.trees ?? [];
    const points = result.path.map((point: number[]) => Float64Array.from(point));
    assert.deepEqual([result.path[0], result.path.at(-1), trees.length], [start, [...goal], 2]);
    assert(points.slice(1).every((point, index) => square.edgeFree(points[index], point)));
  }
  await assert.rejects(() => planInSpace(square, [2, 2], goal), InputError);
}

export async function catchesInputErrors(): Promise<void> {
  const own: Error = new InputError("mine");
  assert.deepEqual([own instanceof Error, own.name, own.message], [true, "InputError", "mine"]);
  await assert.rejects(() => loadProblem("no-such-problem.json"), InputError);
  await assert.rejects(() => plan({ ...problem, clearance: -1 }), InputError);
  await assert.rejects(() => plan(problem, { moveProbability: 2 }), InputError);
  await assert.rejects(() => plan(problem, {}, { threads: 0 }), InputError);
  assert.throws(() => verifyPath(problem, straight, { clearance: -1 }), InputError);
}
