import assert from "node:assert/strict";
import { OMPL_PLANNERS } from "../../experiments/planners/ompl.ts";
import type { Problem, Shape } from "../../planner/model/problem.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { Random } from "../../planner/sampling/random.ts";
import { startPeer } from "../../bench/ompl/peer.ts";
import { lacks } from "../support/needs.ts";
import { shapeDistance } from "../support/shape_distance.ts";
import { BLOCK, runnerOf } from "./support.ts";

const ignore = lacks("ompl-libraries");
const ELL = { polygon: [[-0.6, -0.6], [0.9, -0.6], [0.9, -0.2], [-0.2, -0.2], [-0.2, 0.9], [-0.6, 0.9]] };
const BALLS = {
  balls: Array.from({ length: 11 }, (_, i) => [Math.sin(i), Math.cos(2 * i), i / 4 - 1, 0.2 + i / 40]),
};
const SHAPES: Shape[] = [
  BALLS,
  { box: { min: [-0.5, 0, -1], max: [1.5, 1, 0.5] } },
  { box: { min: [-0.5, 0], max: [1.5, 1] } },
  { mesh: { vertices: [0, 0, 0, 2, 0, 0, 0, 2, 1, -1, -1, 2], triangles: [0, 1, 2, 0, 2, 3] } },
  ELL,
];

const PAIR: Problem = {
  ...BLOCK,
  space: "se2",
  robots: [{ shape: ELL, start: [2, 5, Math.PI], goal: [8, 5, 7] }, {
    shape: ELL,
    start: [8, 8, 0],
    goal: [2, 2, -1],
  }],
};

Deno.test(
  "the test of a state agrees with brute force on every pair of shapes (seed 1)",
  { ignore },
  async () => {
    await using runner = await runnerOf({ ompl: "RRT" });
    const random = new Random(1);
    for (const space of ["se2", "se3"] as const) {
      const anywhere = () => {
        const pose = new Float64Array(7).map(() => 1.8 * random.uniform());
        random.rotation(pose, 3);
        return space === "se3" ? [...pose] : [pose[0], pose[1], 7 * random.uniform()];
      };
      for (const [shape, obstacle] of SHAPES.flatMap((one) => SHAPES.map((other) => [one, other]))) {
        const seen = new Set<boolean>();
        for (let trial = 0; trial < 12 || seen.size < 2; trial++) {
          const [start, pose] = [anywhere(), anywhere()];
          const bounds = space === "se3"
            ? { min: [-5, -5, -5], max: [5, 5, 5] }
            : { min: [-5, -5], max: [5, 5] };
          const problem = {
            ...BLOCK,
            space,
            bounds,
            robots: [{ shape, start, goal: start }],
            obstacles: [{ ...obstacle, pose }],
          };
          const free = await runner.solve({}, { timeLimit: 1e-9 }, problem).then(() => true, (error) => {
            assert.match(error.message, /Invalid start/);
            return false;
          });
          assert.equal(free, shapeDistance(shape, start, obstacle, pose) > 1e-9, JSON.stringify(problem));
          seen.add(free);
        }
      }
    }
  },
);

Deno.test("every planner that has a name finds a way round a block", { ignore }, async () => {
  await using peer = await startPeer(BLOCK);
  for (const planner of OMPL_PLANNERS) {
    // One of these never stops before the limit, and the other's default radii are too wide for this room.
    const isUnsuited = planner === "LBTRRT" || planner === "SST";
    const { path } = await peer.run({ planner, resolution: 0.001 }, 1, isUnsuited ? 0.01 : 20);
    if (isUnsuited) continue;
    assert(path.length > 2, planner);
    assert.deepEqual([path[0], path.at(-1)], [[[2, 5]], [[8, 5]]], planner);
  }
});

Deno.test("fleets are planned in all three spaces, and to goal regions", { ignore }, async () => {
  await using runner = await runnerOf({ ompl: "bkpiece" });
  const lifted = PAIR.robots.map(({ shape, start, goal }) => {
    const lift = ([x, y]: number[]) => [x, y, 0, 0, 0, 0, 1];
    return { shape, start: lift(start), goal: lift(goal as number[]) };
  });
  const problems: Problem[] = [
    { ...BLOCK, robots: [...BLOCK.robots, { shape: ELL, start: [8, 8], goal: [2, 2] }] },
    PAIR,
    { ...PAIR, space: "se3", bounds: { min: [0, 0, -2], max: [10, 10, 2] }, robots: lifted },
    {
      ...PAIR,
      robots: [{ ...PAIR.robots[0], goal: { position: [8, 5], radius: 0.5 } }, {
        shape: ELL,
        start: [8, 8, 0],
      }],
    },
  ];
  for (const problem of problems) {
    const { path, figures } = await runner.solve({ range: 2 }, {}, problem);
    assert(figures.solved, figures.error);
    assert(verifyPath(problem, path!, { clearance: 0 }).valid);
  }
});

Deno.test(
  "a given resolution is kept, and otherwise it is halved until the path is free",
  { ignore },
  async () => {
    await using runner = await runnerOf({ ompl: "RRTConnect" });
    const wall = { box: { min: [5, 0], max: [5.001, 9] } };
    const problem = { ...BLOCK, robots: [{ ...BLOCK.robots[0], shape: { disc: 0.01 } }], obstacles: [wall] };
    const runsAt = (parameters: object) =>
      Array.fromAsync(
        [1, 2, 3, 4],
        async (seed) => (await runner.solve(parameters, { seed }, problem)).figures,
      );
    const [fixed, auto] = [await runsAt({ resolution: 0.01 }), await runsAt({})];
    assert(fixed.some(({ stop }) => stop === "invalid-path") && auto.every(({ solved }) => solved));
    assert.deepEqual(auto.map(({ metrics }) => metrics!.searches === 1), fixed.map(({ solved }) => solved));
  },
);

Deno.test("until: limit lets a planner improve its path", { ignore }, async () => {
  await using runner = await runnerOf({ ompl: "RRT*" });
  const first = await runner.solve({ resolution: 0.0005 });
  const { figures } = await runner.solve({ resolution: 0.0005 }, { until: "limit", timeLimit: 0.2 });
  assert(first.figures.solved && figures.seconds >= 0.2);
  assert(figures.metrics!.statesChecked > first.figures.metrics!.statesChecked);
});

Deno.test("what OMPL cannot honour is refused by name", { ignore }, async () => {
  await using runner = await runnerOf({ ompl: "RRTConnect" });
  await assert.rejects(runner.solve({ rnage: 2 }), /RRTConnect has no parameter rnage; it has .*range/);
  await assert.rejects(runner.solve({ range: "far" }), /cannot take far for range/);
  const tethers = [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 20 }];
  await assert.rejects(runner.solve({}, {}, { ...PAIR, tethers }), /cannot keep to tethers/);
});
