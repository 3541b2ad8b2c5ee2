import assert from "node:assert/strict";
import { Arena } from "../../planner/kernels/arena.ts";
import type { Problem } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import { Movers } from "../../planner/planners/slide/movers.ts";
import { Slider } from "../../planner/planners/slide/slider.ts";
import { DRIVEN, HELD, YIELDING } from "../../planner/planners/slide/twists.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { findFault, problemOf, randomPose } from "../planner/scenes.ts";
import { ALL_KINDS, anyShape, anySpace, box, sheet, slidingSpaceOf } from "./support.ts";

/** Slides once from the start toward the goal, and checks every step with the independent checker. */
function slideOnce(problem: Problem, roles = problem.robots.map(() => DRIVEN)) {
  using arena = Arena.borrow();
  const { space, start, goal } = slidingSpaceOf(arena, problem, 3);
  if (findFault(space, start)) return undefined;
  const slider = new Slider(new Movers(space), 3);
  slider.slide(start, goal, Uint8Array.from(roles));
  const path = [start, ...slider.steps.slice(0, slider.count).map(({ end }) => end)].map((config) =>
    space.load(config)
  );
  const robots = problem.robots.map((robot, i) => ({ ...robot, goal: path.at(-1)![i] }));
  assert.deepEqual(verifyPath({ ...problem, robots }, path.length > 1 ? path : [path[0], path[0]]), {
    valid: true,
  });
  return { path, end: path.at(-1)!, arrived: slider.arrived };
}

ALL_KINDS.forEach((first, i) => {
  ALL_KINDS.forEach((second, j) => {
    const seed = 5 * i + j;
    Deno.test(`${first} among ${second}: every step keeps the guarantee and the limits (seed ${seed})`, () => {
      const random = new Random(seed);
      for (let trial = 0, slid = 0; slid < 4; trial++) {
        assert(trial < 300, "hardly any slide met a contact");
        const space = anySpace(random, [first, second]), pose = () => randomPose(random, space, 3.9);
        const robots = [first, second].map((kind) => ({
          shape: anyShape(random, kind),
          start: pose(),
          goal: pose(),
          ...space === "se3" && { rotation: (["free", "free", "yaw", "none"] as const)[random.below(4)] },
        }));
        const obstacles = [0, 1].map(() => ({ ...anyShape(random, second), pose: pose() }));
        const span = Math.hypot(
          ...[0, 1, 2].map((k) => k < 2 || space === "se3" ? robots[0].start[k] - robots[1].start[k] : 0),
        );
        const tethers = trial % 3
          ? []
          : [{ robots: [0, 1], points: [[0.3, 0], [0, 0.2]], length: span + 0.6 }];
        const side = space === "se3" ? [6, 6, 4] : [6, 6], bounds = { min: side.map((x) => -x), max: side };
        const problem = problemOf({
          space,
          bounds,
          robots,
          obstacles,
          tethers,
          clearance: random.logUniform(0.003, 0.2),
        });
        const role = [HELD, YIELDING, DRIVEN][random.below(3)], slide = slideOnce(problem, [DRIVEN, role]);
        if (!slide) continue;
        if (role === HELD) assert.deepEqual(slide.end[1], slide.path[0][1]);
        slid += Number(slide.path.length > 5);
      }
    });
  });
});

const LEVEL = [0, 0, 0, 1];

Deno.test("a box slides over the seams of a finely cut floor to the point nearest its target", () => {
  const floor = { mesh: sheet(40, 40, (u, v) => [40 * u - 20, 40 * v - 20, 0]) };
  const robots = [{
    shape: box([-1, -1, -1], [1, 1, 1]),
    start: [-15, -3, 2, ...LEVEL],
    goal: [15, 4, -3, ...LEVEL],
  }];
  const { end: [[x, y, z]], path } = slideOnce(problemOf({ space: "se3", robots, obstacles: [floor] }))!;
  assert(Math.hypot(x - 15, y - 4) < 1.5 && z < 1.2, `ended at ${[x, y, z]}`);
  assert(path.length < 150, `${path.length} steps`);
});

Deno.test("a disc rounds a pillar, and a point rounds the end of a wall", () => {
  for (
    const [shape, obstacle] of [[{ disc: 1 }, { disc: 3 }], [{ disc: 0 }, {
      ...box([-1, -3], [1, 3]),
      pose: [0, 0, 0.9],
    }]]
  ) {
    const robots = [{ shape, start: [-10, 1], goal: [10, 1] }];
    assert(slideOnce(problemOf({ space: "r2", robots, obstacles: [obstacle] }))!.arrived);
  }
});

Deno.test("a robot that yields is pushed aside, or pulled along by its tether", () => {
  const robots = [
    { shape: { disc: 1 }, start: [-10, 0], goal: [10, 0] },
    { shape: { disc: 1 }, start: [-7, 0.3], goal: [-7, 0.3] },
  ];
  const pushed = slideOnce(problemOf({ space: "r2", robots }), [DRIVEN, YIELDING])!;
  assert(pushed.arrived && pushed.end[1][1] > 0.8, String(pushed.end));
  const tethers = [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 4 }];
  const pulled = slideOnce(problemOf({ space: "r2", robots, tethers }), [DRIVEN, YIELDING])!;
  assert(pulled.arrived && pulled.end[1][0] > 5.9, String(pulled.end));
});
