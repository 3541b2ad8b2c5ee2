import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { type GeneralProblem, loadProblem, pathLength, plan, verifyPath } from "../../mod.ts";
import type { Pose, Shape } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { compileScene } from "../../planner/bodies/rigid/compile_scene.ts";
import { Random } from "../../planner/sampling/random.ts";
import { shapeDistance } from "../support/shape_distance.ts";
import { problemOf, randomPose, randomShape, SHAPE_KINDS } from "./scenes.ts";
import { RigidEnds } from "../../planner/bodies/rigid/ends/mod.ts";
import { complete } from "../../planner/timing/work.ts";

const QUICK = { shortenAttempts: 100, timeLimit: 600, maxIterations: 100_000 };
const at = (x: number, y: number, z: number) => [x, y, z, 0, 0, 0, 1];
const box = (min: number[], max: number[]) => ({ box: { min, max } });
const FACES = [0, 2, 3, 1, 4, 5, 7, 6, 0, 1, 5, 4, 2, 6, 7, 3, 0, 4, 6, 2, 1, 3, 7, 5];

/** Boxes as one surface, with `pose` baked into its vertices, which are rounded as an STL file's are. */
function meshOf(boxes: ReturnType<typeof box>[], pose = at(0, 0, 0), round = (x: number) => x): Shape {
  const vertices = boxes.flatMap(({ box: { min, max } }) =>
    [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) =>
      placePoint(pose, min.map((low, axis) => i >> axis & 1 ? max[axis] : low))
    )
  ).map(round);
  const triangles = boxes.flatMap((_, b) =>
    [0, 4, 8, 12, 16, 20].flatMap((f) => [0, 1, 2, 0, 2, 3].map((i) => 8 * b + FACES[f + i]))
  );
  return { mesh: { vertices, triangles } };
}

async function solved(problem: GeneralProblem, settings = {}) {
  const result = await plan(problem, { ...QUICK, ...settings });
  assert(result.solved);
  const verdict = verifyPath(problem, result.path, { times: result.times });
  assert.deepEqual(verdict, { valid: true, ...result.contacts && { contacts: result.contacts } });
  assert(Math.abs(result.length! - pathLength(result.path)) < 1e-9);
  return result;
}

const CUBE = box([-0.5, -0.5, 0], [0.5, 0.5, 1]), FLOOR = box([-9, -9, -1], [9, 9, 0]);
const scene = (parts: Partial<GeneralProblem>) =>
  problemOf({ space: "se3", clearance: 0.002, robots: [], ...parts });

for (const algorithm of ["auto", "rrt-c", "harf-c", "hara-c"]) {
  Deno.test(`${algorithm} lifts a carton off a table and puts it down`, async () => {
    const problem = await loadProblem(fileURLToPath(new URL("cases/resting-on-table.json", import.meta.url)));
    const { contacts, path } = await solved(problem, { algorithm });
    assert.deepEqual(contacts, ["start", "goal"].map((end) => ({ end, bodies: [0, 1], gap: 0, edges: 1 })));
    assert.deepEqual([path[0][0], path.at(-1)![0]], [problem.robots[0].start, problem.robots[0].goal]);
  });
}

Deno.test("a stack of meshes is taken apart and built again in reverse", async () => {
  const robots = [0, 1, 2].map((level) => ({
    shape: meshOf([CUBE]),
    start: at(-3, 0, level),
    goal: at(3, 0, 2 - level),
  }));
  assert.equal((await solved(scene({ robots, obstacles: [meshOf([FLOOR])] }))).contacts!.length, 6);
});

Deno.test("a box leaves the corner of a tilted room that was saved in single precision", async () => {
  const tilt = [0, 0, 0, 0.1, 0.3, 0.2, Math.sqrt(0.86)];
  const room = [box([-2, -2, -1], [2, 2, 0]), box([-1, -2, 0], [-0.5, 2, 2]), box([-2, -1, 0], [2, -0.5, 2])];
  const robots = [{ shape: meshOf([CUBE], tilt, Math.fround), start: at(0, 0, 0), goal: at(8, 8, 8) }];
  assert.equal(
    (await solved(scene({ robots, obstacles: [meshOf(room, tilt, Math.fround)] }))).contacts!.length,
    1,
  );
});

Deno.test("discs packed against each other and the bounds come apart", async () => {
  const robots = Array.from({ length: 16 }, (_, i) => {
    const [x, y] = [i % 4, i >> 2];
    return { shape: { disc: 0.5 }, start: [0.5 + x, 0.5 + y], goal: [8 + 3 * y, 8 + 3 * x] };
  });
  const problem = scene({ space: "r2", bounds: { min: [0, 0], max: [20, 20] }, robots });
  assert.equal((await solved(problem)).contacts!.length, 24);
});

function pegInHole(play: number, kind: (boxes: ReturnType<typeof box>[]) => Shape[]) {
  const w = 0.5 + play;
  const walls = [
    box([-2, -2, 0], [-w, 2, 0.8]),
    box([w, -2, 0], [2, 2, 0.8]),
    box([-w, -2, 0], [w, -w, 0.8]),
    box([-w, w, 0], [w, 2, 0.8]),
  ];
  const robots = [{ name: "peg", shape: kind([CUBE])[0], start: at(0, 0, 0), goal: at(5, 0, 0) }];
  return scene({ robots, obstacles: kind([FLOOR, ...walls]) });
}

Deno.test("a peg with less play than the clearance is drawn straight out", async () => {
  for (const problem of [pegInHole(1e-4, (boxes) => boxes), pegInHole(1e-4, (boxes) => [meshOf(boxes)])]) {
    const [x, y, z] = (await solved(problem)).path[1][0];
    assert(Math.hypot(x, y) < 1e-9 && z > 0.8);
  }
});

Deno.test("a peg with no play is refused with the advice to inset it", async () => {
  for (const problem of [pegInHole(0, (boxes) => boxes), pegInHole(0, (boxes) => [meshOf(boxes)])]) {
    await assert.rejects(plan(problem), { name: "InputError", message: /"peg"\) and obstacle .*inset/ });
  }
});

Deno.test("real overlap is refused with both names, however slight or flush", async () => {
  const table = { ...FLOOR, name: "table" };
  const cases: [Shape, Pose, Shape][] = [
    [CUBE, at(0, 0, -1e-4), table],
    [{ disc: 1 }, at(0, 0, 1 - 1e-4), table],
    [meshOf([CUBE]), at(0, 0, -1e-4), { ...meshOf([FLOOR]), name: "table" }],
    [meshOf([CUBE]), at(0, 0, 0.5), { ...meshOf([CUBE]), name: "table" }],
  ];
  for (const [shape, goal, obstacle] of cases) {
    const problem = scene({
      robots: [{ name: "part", shape, start: at(5, 5, 5), goal }],
      obstacles: [obstacle],
    });
    await assert.rejects(
      plan(problem),
      /the goal is in collision: robot 0 \("part"\) and obstacle 0 \("table"\) overlap/,
    );
  }
});

Deno.test("a robot without a goal may rest on the floor that another is put down on", async () => {
  const robots = [{ shape: CUBE, start: at(-3, 0, 0), goal: at(3, 0, 0) }, {
    shape: CUBE,
    start: at(3, 0, 0),
  }];
  await solved(scene({ robots, obstacles: [FLOOR] }));
});

for (const space of ["r2", "se3"] as const) {
  Deno.test(`random bodies in ${space} that touch, or nearly, depart without going deeper`, () => {
    const random = new Random(11), clearance = 0.02, counts = { touching: 0, near: 0 };
    for (let trial = 0; trial < 96; trial++) {
      const shapes = [
        randomShape(random, SHAPE_KINDS[trial % 4]),
        randomShape(random, SHAPE_KINDS[trial >> 2 & 3]),
      ];
      const fixed = randomPose(random, space, 0.3),
        far = randomPose(random, space, 1),
        axes = space === "r2" ? 2 : 3;
      const along = (distance: number) =>
        far.map((x, i) => i < axes ? x * distance / Math.hypot(...far.slice(0, axes)) : x);
      const gapAt = (pose: Pose) => shapeDistance(shapes[0], pose, shapes[1], fixed);
      // Advancing by the gap never passes the first contact.
      const wanted = random.below(2) ? 0 : random.logUniform(1e-4, 0.45) * clearance;
      let distance = 15;
      for (let step = 0; step < 400 && distance > 0 && gapAt(along(distance)) - wanted > 1e-13; step++) {
        distance -= gapAt(along(distance)) - wanted;
      }
      const start = along(distance), gap = gapAt(start);
      if (gap > wanted + 1e-12) continue;
      const robots = [{ shape: shapes[0], start, goal: along(15) }];
      const problem = problemOf({ space, clearance, robots, obstacles: [{ ...shapes[1], pose: fixed }] });
      const ends = complete(RigidEnds.of(compileScene(problem))),
        { path, contacts } = ends.wayOut("start", ends.start);
      assert.equal(contacts.length, 1, `trial ${trial}`);
      assert(Math.abs(contacts[0].gap - gap) < 1e-9 && gapAt(path.at(-1)![0]) >= clearance, `trial ${trial}`);
      for (const share of [0.002, 0.01, 0.1, 0.3, 0.6, 0.9]) {
        const now = gapAt(start.map((x, i) => x + share * (path[1][0][i] - x)));
        assert(now > 0 && now >= gap - 1e-9, `trial ${trial}`);
      }
      counts[wanted ? "near" : "touching"]++;
    }
    assert(counts.touching > 8 && counts.near > 8, JSON.stringify(counts));
  });
}
