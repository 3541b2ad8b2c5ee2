import assert from "node:assert/strict";
import { verifyPath } from "../../planner/verify/mod.ts";
import { lacks } from "../support/needs.ts";
import { at, DISCS, scene } from "./scenes.ts";
import { assertNear, hideGhostsAndTraces, look, lookAt, withViewer } from "./support.ts";

const ignore = lacks("chromium");

Deno.test("a timed motion follows its clock, as a path or as trajectories", { ignore }, () => {
  const trajectories = [
    { times: [0, 30, 120], poses: DISCS.path.map(([first]) => first) },
    { times: [0], poses: [[-5, 5]] },
  ];
  return withViewer({ ...DISCS, times: [0, 30, 120] }, async (page, show) => {
    await hideGhostsAndTraces(page);
    const [corner, end] = [await lookAt(page, 0.25), await lookAt(page, 1)];
    assertNear(corner.blue.x, end.blue.x, 1);
    assert.equal(await page.locator(".viewer-readout").textContent(), "120.0 / 120.0 s");
    assert.equal(await page.getByLabel("Speed").inputValue(), "2×");

    await show({ problem: DISCS.problem, trajectories });
    await hideGhostsAndTraces(page);
    assert.deepEqual((await lookAt(page, 0.25)).blue, corner.blue);
    assert.match(
      await page.locator(".viewer-score").innerText(),
      /makespan 120.0 s\s*flowtime 120.0 s\s*arrived 1 of 2/,
    );
  });
});

Deno.test(
  "an invalid path opens paused at its fault, and a failed run shows who was left",
  { ignore },
  () => {
    const crash = scene("r2", [{ disc: 1 }, { disc: 2 }], DISCS.path, {
      obstacles: [{ disc: 1, pose: [6, -3], name: "<b>" }],
    });
    const verdict = verifyPath(crash.problem, crash.path);
    return withViewer({ ...crash, ...verdict }, async (page, show) => {
      await page.getByText('Invalid: robot 0 and obstacle 0 ("<b>") collide').waitFor();
      const position = async () => Number(await page.getByLabel("Position").inputValue());
      const { blue, orange, red } = await look(page);
      assertNear(await position(), 5 / 6, 1e-9);
      assert.ok(blue.count > 0 && orange.count === 0 && red.count > 50);
      await lookAt(page, 0);
      await page.getByLabel("Go to the fault").click();
      assertNear(await position(), 5 / 6, 1e-9);

      const [first, second] = DISCS.problem.robots;
      const problem = { ...DISCS.problem, robots: [{ ...first, goal: undefined }, second] };
      await show({ problem, stragglers: [{ robot: 1, pose: [5, 5], alone: true }] });
      await page.getByText("No path: robot 1 found no way even alone.").waitFor();
      assert.equal(await page.getByText("Grey robots have no goal.").count(), 0);
      await page.getByLabel("Goal", { exact: true }).uncheck();
      const left = await look(page);
      assert.equal(left.blue.count, 0);
      assertNear(left.red.x, left.orange.x, 1.5);
      assert.ok(left.orange.x > 380);
    }, { reducedMotion: "no-preference" });
  },
);

Deno.test("polygons, goal regions, torn tethers and seamless maps are drawn", { ignore }, () => {
  const ell = { polygon: [[0, 0], [6, 0], [6, 2], [2, 2], [2, 6], [0, 6]] };
  const cells = Array.from({ length: 900 }, (_, i) => {
    const [x, y] = [i % 30 / 7 - 9, Math.floor(i / 30) / 7 - 9];
    return { box: { min: [x, y], max: [x + 1 / 7, y + 1 / 7] } };
  });
  const { problem, path } = scene("r2", [ell, { disc: 0.5 }], [[[0, 0], [-3, 0]], [[0, 0], [-7, 5]]], {
    obstacles: cells,
    tethers: [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 4 }],
  });
  problem.robots[1].goal = { position: [-6, 5], radius: 3 };
  return withViewer({ problem, path }, async (page) => {
    const withGoals = await look(page);
    await hideGhostsAndTraces(page);
    await page.getByLabel("Obstacles", { exact: true }).fill("1");
    const [start, end] = [await lookAt(page, 0), await lookAt(page, 1)], unit = start.blue.width / 6;
    assertNear(start.blue.count / unit ** 2, 20, 1.5);
    assert.ok(withGoals.orange.height > 4 * unit && start.orange.height < 1.2 * unit);
    assert.ok(start.red.count === 0 && end.red.width > 4 * unit);
    assert.ok(start.wall.count > 0.98 * (30 / 7 * unit) ** 2);
  });
});

Deno.test("a movie, and a problem with atoms, play as a backbone coloured by domain", { ignore }, () => {
  const points = [0, 0, 0, 1, 1].map((domain, i) => ({ domain, joined: i > 0 }));
  const frame = (bend: number) =>
    points.flatMap((_, i) =>
      i < 3 ? [3.8 * i, 0, 0] : [7.6 + (i - 2) * 3.8 * (1 - bend), 0, (i - 2) * 3.8 * bend]
    );
  const movie = {
    name: "hinge",
    domains: ["core", "<lid>"],
    points,
    frames: [frame(0), frame(0.5), frame(1)],
  };
  const rod = { balls: [0, 1, 2].map((i) => [3.8 * i, 0, 0, 1]) };
  const domains = scene("se3", [rod, rod], [[at(-9, 0, 0), at(2.4, 0, 0)], [at(-9, 0, 0), at(2.4, 0, 14)]]);
  domains.problem.robots.forEach((robot, k) =>
    robot.atoms = [0, 1, 2].map((i) => ({
      name: "CA",
      element: "C",
      residue: "GLY",
      chain: "A",
      number: 3 * k + i,
    }))
  );
  return withViewer({ movie }, async (page, show) => {
    await page.getByText("<lid>").waitFor();
    const [open, closed] = [await lookAt(page, 0), await lookAt(page, 1)];
    assert.ok(open.blue.width > 2 * open.blue.height && open.orange.x > open.blue.x);
    assert.ok(closed.orange.height > 2 * closed.orange.width);

    await show(domains);
    await page.getByRole("button", { name: "Backbone" }).click();
    await page.locator(".viewer-key").first().waitFor();
    const [joined, lifted] = [await lookAt(page, 0), await lookAt(page, 1)];
    assert.ok(
      joined.blue.count > 500 && lifted.blue.height > joined.blue.height + 10,
      "the link between the domains follows both",
    );
  });
});
