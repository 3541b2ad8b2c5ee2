import assert from "node:assert/strict";
import { type GeneralProblem, InputError, loadProblem, plan, type Shape, verifyPath } from "../../mod.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { problemOf } from "./scenes.ts";

const read = (name: string) => loadProblem<GeneralProblem>(`${import.meta.dirname}/cases/${name}.json`);
const box = (...sides: number[]) => ({
  box: { min: sides.slice(0, sides.length / 2), max: sides.slice(sides.length / 2) },
});

async function solved(problem: GeneralProblem, settings = {}) {
  const result = await plan(problem, { shorten: 0, timeLimit: 600, maxIterations: 50_000, ...settings });
  assert.equal(result.stop, "solved", JSON.stringify(settings));
  const verdict = verifyPath(problem, result.path, { times: result.times });
  assert.deepEqual(verdict, { valid: true, ...result.contacts && { contacts: result.contacts } });
  return result;
}

Deno.test("a box leaves its channel toward the goal, in one straight line", async () => {
  const { path, length } = await solved(await read("blind-side"));
  assert(path.every(([[, y]]) => y === 5) && Math.abs(length! - 6) < 1e-9);
});

/** Boxes in channels that are open at both ends. The end toward each goal leads into a sealed pocket. */
function blindTowardGoals(count: number): GeneralProblem {
  const rows = Array.from({ length: count }, (_, i) => 2 + 3 * i), top = 3 * count + 1;
  const sides = [0, ...rows.flatMap((y) => [y - 0.501, y + 0.501]), top];
  return problemOf({
    space: "r2",
    bounds: { min: [0, 0], max: [16, top + 3] },
    clearance: 0.02,
    robots: rows.map((y) => ({ shape: box(-0.5, -0.5, 0.5, 0.5), start: [6, y], goal: [14, y] })),
    obstacles: [
      ...Array.from(
        { length: count + 1 },
        (_, i) => box(3, sides[2 * i] - Number(i === 0), 7, sides[2 * i + 1]),
      ),
      box(7, top - 0.2, 10, top),
      box(10, -1, 10.2, top),
    ],
  });
}

for (const algorithm of ["auto", "rrt-c", "hara-c", "slide-c", "crowd"]) {
  Deno.test(`${algorithm} takes another way out of contact where the first is a dead end`, async () => {
    const problem = blindTowardGoals(algorithm === "rrt-c" ? 1 : 2);
    assert((await solved(problem, { algorithm })).path.some(([[x]]) => x < 3));
    const robots = problem.robots.map((robot) => ({
      ...robot,
      start: robot.goal as number[],
      goal: robot.start,
    }));
    await solved({ ...problem, robots }, { algorithm });
  });

  Deno.test(`${algorithm} soon reaches a region that is mostly behind a wall`, async () => {
    const problem = await read("region-mostly-behind-wall");
    assert.equal((await solved(problem, { algorithm, shortenAttempts: 200 })).path.length, 2);
    const hidden = { ...problem, obstacles: [...problem.obstacles, box(2, 2, 2.2, 10)] };
    for (const seed of [1, 2, 3]) await solved(hidden, { algorithm, seed, maxIterations: 5000 });
  });
}

Deno.test("a pull is refused where the robot would have room in a groove, and then lose it again", async () => {
  // Each wall is one body, and is set back half way along by more than the robot is long.
  const wall = (side: number) => ({
    polygon: [[0, 0.501], [3, 0.501], [3, 0.507], [5, 0.507], [5, 0.501], [7, 0.501], [7, 2], [0, 2]].map((
      [x, y],
    ) => [x, side * y]),
  });
  const robots = [{ shape: box(-0.5, -0.5, 0.5, 0.5), start: [1.5, 0], goal: [9, 0] }];
  const problem = problemOf({ space: "r2", clearance: 0.01, robots, obstacles: [wall(1), wall(-1)] });
  assert.equal(verifyPath(problem, [[[1.5, 0]], [[9, 0]]]).valid, false);
  assert((await solved(problem)).path[1][0][0] < 0);
});

Deno.test("a lying peg is stood up and put in its socket, also where that is drawn tilted", async () => {
  const problem = await read("region-needs-turn"), tilt = [0, 0, 0, 0.1, 0.3, 0.2, Math.sqrt(0.86)];
  await solved(problem);
  const tilted = ({ mesh: { vertices, triangles } }) => {
    const turned = vertices.flatMap((_, i) => i % 3 ? [] : placePoint(tilt, vertices.slice(i, i + 3)));
    return { mesh: { vertices: turned, triangles } };
  };
  const [peg] = problem.robots, goal = { ...peg.goal, position: placePoint(tilt, peg.goal.position) };
  await solved({ ...problem, robots: [{ ...peg, goal }], obstacles: problem.obstacles.map(tilted) });
});

Deno.test("a bar is turned to fit a slanted slot, with more play than the clearance or with less", async () => {
  for (const play of [0.03, 0.002]) {
    const walls: Shape[] = [
      box(-3, 0.5 + play, 3, 3),
      box(-3, -3, 3, -0.5 - play),
      box(-4, -3, -2 - play, 3),
    ];
    const robots = [{
      shape: box(-2, -0.5, 2, 0.5),
      start: [12, -9, 2],
      goal: { position: [0, 0], radius: 0.05 },
    }];
    const obstacles = walls.map((wall) => ({ ...wall, pose: [0, 0, 0.6] }));
    await solved(problemOf({ space: "se2", clearance: 0.01, robots, obstacles }));
  }
});

Deno.test("a departure is on the run's clock, reports progress, and ends at the limit or on a signal", async () => {
  const problem = await read("seated-peg"), stopper = new AbortController();
  const limited = await plan(problem, { timeLimit: 1e-3 });
  assert.deepEqual([limited.stop, limited.iterations, limited.settings.algorithm], [
    "time-limit",
    0,
    "slide-c",
  ]);
  const { stop, iterations, nodes } = await plan(problem, {}, {
    signal: stopper.signal,
    onProgress: () => stopper.abort(),
  });
  assert.deepEqual([stop, iterations, nodes], ["cancelled", 0, 0]);
});

Deno.test("an end in collision is refused alike on one thread and on two", async () => {
  const robots = [{ shape: { disc: 1 }, start: [0, 0], goal: [9, 0] }];
  const problem = problemOf({ space: "r2", robots, obstacles: [box(0.5, -1, 2, 1)] });
  for (const threads of [1, 2]) {
    const isRefusal = (error: Error) =>
      error instanceof InputError && /start is in collision/.test(error.message);
    await assert.rejects(plan(problem, {}, { threads }), isRefusal);
  }
});
