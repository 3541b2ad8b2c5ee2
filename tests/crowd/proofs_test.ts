import assert from "node:assert/strict";
import { Bodies } from "../../planner/bodies/rigid/bodies.ts";
import { complete } from "../../planner/timing/work.ts";
import {
  type Obstacle,
  type Problem,
  type Robot,
  type Shape,
  spatialPose,
} from "../../planner/model/problem.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { Random } from "../../planner/sampling/random.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { run, world } from "./support.ts";

const SIDE = 10, CLEARANCE = 0.05;

/** Random things in a square or a cube, for poses of 2, 3 or 7 numbers. */
function drawer(seed: number, poseLength: number) {
  const random = new Random(seed), axes = poseLength === 7 ? 3 : 2;
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const point = (low: number, high: number, length = axes) =>
    Array.from({ length }, () => between(low, high));
  const pose = (length = poseLength) => {
    const drawn = [...point(0.7, SIDE - 0.7), ...length === 3 ? [between(-3, 3)] : []];
    if (length === 7) random.rotation(drawn, 3);
    return drawn;
  };
  const shape = (size: number): Shape =>
    [
      () => ({ disc: between(0.3, 1) * size }),
      () => ({ box: { min: point(-size, -0.1 * size), max: point(0.1 * size, size) } }),
      () => ({ polygon: [[-size, -size], [size, between(-size, 0)], [0, 0], [between(-size, 0), size]] }),
      () => ({ balls: [0, 1].map(() => [...point(-size / 2, size / 2, 3), size / 2]) }),
      () => ({ mesh: { vertices: point(-size, size, 12), triangles: [0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3] } }),
    ][random.below(5)]();
  const obstacles: Obstacle[] = Array.from(
    { length: 3 * axes },
    () => ({ ...shape(1.2), pose: pose(axes === 3 ? 7 : 3) }),
  );
  const problem = (robots: Robot[]): Problem => ({
    ...world(point(SIDE, SIDE), robots, obstacles),
    clearance: CLEARANCE,
  });
  return { between, pose, shape, problem };
}

function isUsable(problem: Problem): boolean {
  const standing = (pick: (robot: Robot) => number[]) => {
    const robots = problem.robots.map((robot) => ({ ...robot, start: pick(robot), goal: pick(robot) }));
    const verdict = verifyPath({ ...problem, robots }, [robots.map(pick)], { clearance: 2.1 * CLEARANCE });
    return verdict.valid && !verdict.contacts?.length;
  };
  return standing(({ start }) => start) && standing(({ goal }) => goal as number[]);
}

for (const poseLength of [2, 3, 7]) {
  Deno.test(`a ball's sweep is accepted only with half the clearance, and always with all of it (poses of ${poseLength})`, () => {
    const counts = { accepted: 0, refused: 0 };
    for (let seed = 1; seed <= 12; seed++) {
      const { between, pose, problem } = drawer(seed, poseLength), shape = { disc: between(0, 0.6) };
      let bodies: Bodies | undefined;
      for (let trial = 0; trial < 40; trial++) {
        const start = pose(),
          goal = pose().map((value, i) => i < (poseLength === 7 ? 3 : 2) ? value : start[i]);
        const posed = problem([{ shape, start, goal }]),
          path = [[start], [goal]];
        if (!isUsable(posed)) continue;
        bodies ??= complete(Bodies.of(compileScene(posed)));
        const isAccepted = bodies.clearsWalls(
          0,
          Float64Array.of(...spatialPose(start), ...spatialPose(goal)),
          0,
          7,
        );
        counts[isAccepted ? "accepted" : "refused"]++;
        assert.equal(
          verifyPath(posed, path, { clearance: isAccepted ? CLEARANCE : 2 * CLEARANCE }).valid,
          isAccepted,
          `seed ${seed}`,
        );
      }
    }
    assert(counts.accepted > 20 && counts.refused > 20, JSON.stringify(counts));
  });

  Deno.test(`every path of random bodies at random speeds passes verify (poses of ${poseLength})`, () => {
    let solved = 0;
    for (let seed = 1; seed <= 4; seed++) {
      const { between, pose, shape, problem } = drawer(seed, poseLength), robots: Robot[] = [];
      while (robots.length < 14) {
        const robot = {
          shape: shape(between(0.15, 0.5)),
          start: pose(),
          goal: pose(),
          maxSpeed: between(0.5, 2),
        };
        if (isUsable(problem([...robots, robot]))) robots.push(robot);
      }
      for (const shortenAttempts of [0, 25]) {
        const result = run(problem(robots), {
          seed,
          maxIterations: 3000,
          objective: "flowtime",
          shortenAttempts,
        });
        if (!result.solved) break;
        solved++;
        assert.deepEqual(
          verifyPath(problem(robots), result.path, { times: result.times }),
          { valid: true },
          `seed ${seed}`,
        );
      }
    }
    assert(solved >= 6, `${solved} of 8`);
  });
}
