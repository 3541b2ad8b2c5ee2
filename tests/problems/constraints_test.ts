import assert from "node:assert/strict";
import { formatProblem } from "../../problems/load.ts";
import { parseProblem } from "../../problems/parse.ts";
import { DISC_PROBLEM, load, refused, spatialProblem } from "./samples.ts";

const [ROVER] = DISC_PROBLEM.robots;
const withRobots = (...changes: object[]) => ({
  ...DISC_PROBLEM,
  robots: changes.map((change) => ({ ...ROVER, ...change })),
});
const TETHER = { robots: [0, 1], points: [[0, 0], [0.1, 0, 0]], length: 3 };

Deno.test("regions, absent goals, limits, polygons and tethers are kept, and read back", async () => {
  const polygon = [[0, 0], [1, 0], [0.2, 0.2], [0, 1]];
  const problem = {
    ...DISC_PROBLEM,
    space: "se3",
    bounds: { min: [0, 0, 0], max: [9, 9, 9] },
    robots: [
      { shape: { polygon }, start: [1, 1, 1, 0, 0, 0, 1], maxSpeed: 2, maxTurnRate: 0.5, rotation: "yaw" },
      { shape: { disc: 1 }, start: [3, 1, 1, 0, 0, 0, 1], goal: { position: [5, 5, 5], radius: 0 } },
    ],
    obstacles: [{ polygon, pose: [4, 4, 1] }],
    tethers: [TETHER],
  };
  const loaded = await load({ "p.json": problem });
  assert.deepEqual(loaded, problem);
  assert.deepEqual(parseProblem(JSON.parse(formatProblem(loaded))), problem);
});

Deno.test("a key at its default leaves the problem as it was", () => {
  const spelt = { ...withRobots({ maxSpeed: 1, rotation: "Free" }), tethers: [] };
  assert.equal(JSON.stringify(parseProblem(spelt)), JSON.stringify(DISC_PROBLEM));
  assert.ok(!("goal" in parseProblem(withRobots({ goal: null })).robots[0]));
});

Deno.test("a polygon may close itself, repeat a corner and wind either way", () => {
  const square = [[0, 0], [3, 0], [3, 4], [0, 4]];
  for (const corners of [square, square.toReversed()]) {
    const [a, b, c, d] = corners;
    const problem = parseProblem(spatialProblem({ polygon: [a, b, b, c, d, a] }));
    assert.deepEqual(problem.robots[0].shape, { polygon: corners });
    assert.equal(problem.clearance, 0.005);
  }
});

Deno.test("a mistake in a goal, a limit, a polygon or a tether is named", async () => {
  const withPolygon = (polygon: number[][]) => ({ ...DISC_PROBLEM, obstacles: [{ polygon }] });
  const withTether = (change: object) => ({ ...withRobots({}, {}), tethers: [{ ...TETHER, ...change }] });
  const cases: [object, RegExp][] = [
    [withRobots({ goal: { position: [1, 1] } }), /robots\[0\]\.goal\.radius: missing/],
    [withRobots({ goal: { position: [1, 1], radius: -1 } }), /goal\.radius: expected at least 0/],
    [withRobots({ goal: { position: [1, 1, 1], radius: 1 } }), /goal\.position: expected 2 finite numbers/],
    [withRobots({ goal: { position: [1, 1], radious: 1 } }), /goal: unknown key "radious"/],
    [withRobots({ maxSpeed: 0 }), /maxSpeed: expected more than 0/],
    [withRobots({ rotation: "roll" }), /rotation: expected free or yaw or none/],
    [withRobots({ rotation: "yaw" }), /^problem: robots\[0\]\.rotation: applies in se3 only/],
    [
      withPolygon([[0, 0], [0, 0], [1, 1], [1, 0], [0, 1]]),
      /obstacles\[0\]: polygon: .* corners 1 and 3 cross/,
    ],
    [withPolygon([[0, 0], [1, 1], [2, 2]]), /polygon: it has no area/],
    [withPolygon([[0, 0], [1, 1]]), /polygon: expected at least 3 entries/],
    [
      withTether({ robots: [0, 2] }),
      /tethers\[0\]\.robots: expected two different robots, numbered from 0 to 1/,
    ],
    [withTether({ robots: [1, 1] }), /tethers\[0\]\.robots: expected two different/],
    [withTether({ length: 0 }), /tethers\[0\]\.length: expected more than 0/],
    [{ ...DISC_PROBLEM, bounds: undefined }, /bounds: missing/],
  ];
  for (const [problem, message] of cases) await refused(() => parseProblem(problem), message);
});
