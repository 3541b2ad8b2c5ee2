import assert from "node:assert/strict";
import { type GeneralProblem, type GeneralRobot, type Obstacle, plan, verifyPath } from "../../mod.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { provesNoWay } from "../../planner/bodies/rigid/no_way.ts";
import { Random } from "../../planner/sampling/random.ts";
import { complete } from "../../planner/timing/work.ts";
import { problemOf } from "./scenes.ts";

const SIDE = 7, HALF = 0.25, CLEARANCE = 0.02;
const STEPS = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/**
 * A robot walks through the cells of a grid that is otherwise mostly walls, which leaves dead ends and sealed
 * pockets. At either end it may stand between jaws that are nearer than the clearance, or against a wall. Its goal
 * is the last pose, a region that holds that among walls and pockets, or none. Another robot may stand in a pocket.
 */
function aroundAPath(seed: number): { problem: GeneralProblem; path: number[][][] } {
  const random = new Random(seed), any = <Item>(items: Item[]) => items[random.below(items.length)];
  const space = any(["r2", "r2", "se2", "se3"] as const), depth = space === "se3" ? [1] : [];
  const pose = (
    [x, y]: number[],
  ) => [x + 0.5, y + 0.5, ...{ r2: [], se2: [0], se3: [0.5, 0, 0, 0, 1] }[space]];
  const box = (x0: number, y0: number, x1: number, y1: number): Obstacle => ({
    box: {
      min: [Math.min(x0, x1), Math.min(y0, y1), ...depth.map(() => -1)],
      max: [Math.max(x0, x1), Math.max(y0, y1), ...depth.map(() => 2)],
    },
  });

  const walk = [[2 + random.below(3), 2 + random.below(3)]];
  const isWalked = (cell: number[]) => walk.some((each) => String(each) === String(cell));
  for (let tries = 0; tries < 16 || walk.length < 3; tries++) {
    const step = any(STEPS), next = walk.at(-1)!.map((value, axis) => value + step[axis]);
    if (next.every((value) => value >= 0 && value < SIDE) && !isWalked(next)) walk.push(next);
  }

  const obstacles: Obstacle[] = [], open = [...walk];
  let endsInJaws = false;
  for (const [end, next] of [[walk[0], walk[1]], [walk.at(-1)!, walk.at(-2)!]]) {
    const [x, y] = pose(end), dx = next[0] - end[0], dy = next[1] - end[1];
    const at = (
      along: number,
      across: number,
    ) => [x + along * dx - across * dy, y + along * dy + across * dx];
    const between = (a: number[], b: number[]) => obstacles.push(box(a[0], a[1], b[0], b[1]));
    const kind = any(["jaws", "jaws", "wall", "free"]), gap = any([0.02, 0.3, 0.6]) * CLEARANCE;
    if (kind === "wall") between(at(-HALF, -0.5), at(-0.5, 0.5));
    endsInJaws = kind === "jaws";
    if (kind !== "jaws") continue;
    // The way out is the longer pull, and the shorter leads into the cell behind.
    for (const side of [1, -1]) between(at(-0.1, side * (HALF + gap)), at(0.6, side * 0.5));
    open.push([end[0] - dx, end[1] - dy]);
  }
  const pockets: number[][] = [];
  for (let x = 0; x < SIDE; x++) {
    for (let y = 0; y < SIDE; y++) {
      if (open.some((cell) => String(cell) === String([x, y]))) continue;
      if (random.uniform() < 0.8) obstacles.push(box(x, y, x + 1, y + 1));
      else pockets.push([x, y]);
    }
  }

  const last = pose(walk.at(-1)!), radius = random.logUniform(0.05, 2.5), angle = 7 * random.uniform();
  // With less play than the clearance, a place in a region is looked for only at its centre.
  const off = endsInJaws ? 0 : 0.95 * radius;
  const position = [
    last[0] + off * Math.cos(angle),
    last[1] + off * Math.sin(angle),
    ...depth.map(() => 0.5),
  ];
  const sides = [HALF, HALF, ...depth.map(() => HALF)];
  const shape = any([{ disc: HALF }, { box: { min: sides.map((side) => -side), max: sides } }]);
  const robots: GeneralRobot[] = [{
    shape,
    start: pose(walk[0]),
    goal: any([last, last, { position, radius }, { position, radius }, undefined]),
  }];
  if (pockets.length > 0 && random.below(2)) {
    const start = pose(any(pockets));
    robots.push({
      shape,
      start,
      goal: any([start, undefined, { position: start.slice(0, sides.length), radius: 2 }]),
    });
  }
  const bounds = { min: [0, 0, ...depth.map(() => 0)], max: [SIDE, SIDE, ...depth] };
  return {
    problem: problemOf({ space, bounds, clearance: CLEARANCE, robots, obstacles }),
    path: walk.map((cell) => [pose(cell), ...robots.slice(1).map(({ start }) => start)]),
  };
}

const SEEDS = Array.from({ length: 150 }, (_, i) => i + 1);

Deno.test("no robot with a known path is proved to have no way", () => {
  for (const seed of SEEDS) {
    const { problem, path } = aroundAPath(seed), scene = compileScene(problem);
    assert.equal(verifyPath(problem, path).valid, true, `seed ${seed}`);
    for (const robot of problem.robots.keys()) {
      assert(!complete(provesNoWay(scene, robot, 4000)), `seed ${seed}`);
    }
  }
});

for (const algorithm of ["auto", "crowd"]) {
  Deno.test(`${algorithm} solves problems built round a known path, with contacts, regions and absent goals`, async () => {
    const failed: string[] = [];
    for (const seed of SEEDS) {
      const { problem } = aroundAPath(seed),
        settings = { algorithm, seed, shortenAttempts: 20, maxIterations: 100_000, timeLimit: 600 };
      const { stop, path, times } = await plan(problem, settings).catch(({ message }) => ({ stop: message }));
      if (stop !== "solved") failed.push(`${seed}: ${stop}`);
      else assert.equal(verifyPath(problem, path, { times }).valid, true, `seed ${seed}`);
    }
    assert.deepEqual(failed, []);
  });
}

Deno.test("a robot that may stay near its walls is not proved to have no way between them", () => {
  const walls = [[0, 0, 10, 0.499], [0, 1.501, 10, 2]].map((wall) => ({
    box: { min: wall.slice(0, 2), max: wall.slice(2) },
  }));
  const bounds = { min: [0, 0], max: [10, 2] };
  for (const goal of [[9, 1], { position: [9, 1], radius: 0.2 }]) {
    const robots = [{ shape: { disc: 0.5 }, start: [1, 1], goal }];
    const problem = problemOf({ space: "r2", bounds, clearance: 0.1, robots, obstacles: walls });
    assert.equal(verifyPath(problem, [[[1, 1]], [[9, 1]]]).valid, true);
    assert(!complete(provesNoWay(compileScene(problem), 0, 50_000)));
  }
});

Deno.test("a robot that starts in contact is still proved to have no way into a sealed region", async () => {
  const robots = [{ shape: { disc: 0.5 }, start: [4.5, 2], goal: { position: [8, 2], radius: 1 } }];
  const obstacles = [{ box: { min: [5, -1], max: [5.1, 5] } }];
  const problem = problemOf({ space: "r2", bounds: { min: [0, 0], max: [10, 4] }, robots, obstacles });
  const { stop, stragglers } = await plan(problem, { algorithm: "crowd" });
  assert.deepEqual([stop, stragglers], ["no-way", [{ robot: 0, pose: [4.5, 2], alone: true }]]);
});
