import assert from "node:assert/strict";
import { type GeneralProblem, InputError, plan, verifyPath } from "../../mod.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import { Random } from "../../planner/sampling/random.ts";
import { FREE } from "../../planner/bodies/space.ts";
import { tetherOffset } from "../../planner/bodies/rigid/tethers.ts";
import { problemOf, randomPose, spaceOf } from "./scenes.ts";

const LEVEL = [0, 0, 0, 1];
const QUICK = { shortenAttempts: 200, timeLimit: 600, maxIterations: 200_000 };

for (const name of ["r2", "se2", "se3"] as const) {
  Deno.test(`a tether in ${name} holds along what is proved, and what holds well is accepted`, () => {
    const random = new Random(3), counts = { accepted: 0, brokenBetweenEnds: 0 };
    for (let trial = 0; trial < 300; trial++) {
      using arena = Arena.borrow();
      const robot = () => ({
        shape: { disc: 1e-6 },
        start: randomPose(random, name, 1),
        goal: randomPose(random, name, 1),
      });
      const point = () => [0, 0, 0].map(() => 6 * random.uniform() - 3);
      const robots = [robot(), robot()], tether = { robots: [0, 1], points: [point(), point()], length: 0 };
      const span = (poses: number[][]) => Math.hypot(...tetherOffset(tether, poses));
      const ends = Math.max(span(robots.map(({ start }) => start)), span(robots.map(({ goal }) => goal)));
      tether.length = ends * (1 + 0.1 * random.uniform());
      const problem = problemOf({ space: name, clearance: 1e-5, robots, tethers: [tether] });
      const { space, start, goal } = spaceOf(arena, problem), probe = arena.allocate(space.size);
      const longest = (place: (share: number) => void) =>
        Math.max(...Array.from({ length: 101 }, (_, i) => (place(i / 100), span(space.load(probe)))));

      const most = longest((share) => space.interpolate(start, goal, share, probe));
      const accepted = space.edgeFree(start, goal);
      assert(accepted ? most <= tether.length : most > 0.99 * tether.length, `trial ${trial}`);
      counts[accepted ? "accepted" : "brokenBetweenEnds"]++;
      space.holdEdge(0, start, goal);
      assert.equal(space.blocker(0, 1, start, goal), accepted ? FREE : 0);

      const ray = arena.allocate(space.directionSize);
      space.randomDirection(random, 0.3, ray);
      const time = space.firstContact(start, ray);
      assert(longest((share) => space.move(start, ray, share * time, probe)) <= tether.length * (1 + 1e-9));
    }
    assert(counts.accepted > 50 && (name === "r2" || counts.brokenBetweenEnds > 10), JSON.stringify(counts));
  });
}

/** Alone, each disc would pass the pillar on its own side. */
const PAIR: GeneralProblem = problemOf({
  space: "r2",
  bounds: { min: [0, 0], max: [10, 8] },
  clearance: 0.01,
  robots: [2.8, 5.2].map((y) => ({ shape: { disc: 0.3 }, start: [1, y], goal: [9, y] })),
  obstacles: [{ box: { min: [4, 2.5], max: [6, 5.5] } }],
  tethers: [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 2.5 }],
});

for (const algorithm of ["auto", "rrt-c", "harg-c", "harl-c", "harf-star-c", "hara-c"]) {
  Deno.test(`${algorithm} takes two tethered discs round one side of a pillar`, async () => {
    const { solved, path } = await plan(PAIR, { ...QUICK, algorithm });
    assert(solved);
    assert(path.every(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) <= 2.5 + 1e-9));
    assert.deepEqual(verifyPath(PAIR, path), { valid: true });
  });
}

Deno.test("a tether that is too short at an end is refused with its span", async () => {
  const tethers = [{ ...PAIR.tethers![0], length: 2 }];
  await assert.rejects(plan({ ...PAIR, tethers }), /tethers\[0\]: its points are 2.4 apart at the start/);
});

const TILTED = [Math.sin(0.2), 0, 0, Math.cos(0.2)];
const SLAB = { box: { min: [-0.4, -0.2, -0.05], max: [0.4, 0.2, 0.05] } };
const FLIGHT: GeneralProblem = problemOf({
  space: "se3",
  bounds: { min: [-3, -3, 0], max: [3, 3, 3] },
  clearance: 0.01,
  robots: [
    {
      shape: SLAB,
      start: [-2, -1, 1, ...LEVEL],
      goal: [2, 1, 1, 0, 0, Math.sin(1), Math.cos(1)],
      rotation: "yaw",
    },
    { shape: SLAB, start: [-2, 1, 1, ...TILTED], goal: [2, -1, 1, ...TILTED], rotation: "none" },
    { shape: SLAB, start: [2, 0, 2, ...LEVEL], goal: [-2, 0, 2, ...TILTED] },
  ],
  obstacles: [{ box: { min: [-0.1, -4, -1], max: [0.1, 4, 1.5] } }],
});

for (
  const settings of [{}, { algorithm: "rrt-c", randomRotations: true }, { algorithm: "harg-c" }, {
    algorithm: "harf-c",
    kappa: 5,
  }, { algorithm: "hara-c" }]
) {
  Deno.test(`limits on rotation hold with ${JSON.stringify(settings)}`, async () => {
    const { solved, path } = await plan(FLIGHT, { ...QUICK, ...settings });
    assert(solved && path.length > 2);
    for (const [yawing, fixed] of path) {
      assert(Math.hypot(yawing[3], yawing[4]) < 1e-9);
      assert(TILTED.every((value, i) => Math.abs(fixed[3 + i] - value) < 1e-9));
    }
    assert.deepEqual(verifyPath(FLIGHT, path), { valid: true });
  });
}

Deno.test("a goal that a robot may not turn to is refused by name", async () => {
  const robots = [{ ...FLIGHT.robots[2], name: "tray", rotation: "yaw" as const }];
  await assert.rejects(plan({ ...FLIGHT, robots }), InputError);
  await assert.rejects(
    plan({ ...FLIGHT, robots }),
    /"tray"\) is tilted 22.92° from its start.*rotation: yaw/,
  );
});
