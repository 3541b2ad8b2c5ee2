import assert from "node:assert/strict";
import { type GeneralProblem, loadProblem } from "../../../mod.ts";
import { assertHolds, Folder, SWAP } from "../support.ts";

function load(folder: Folder, problem: object): Promise<GeneralProblem> {
  folder.write("problem.json", problem);
  return loadProblem<GeneralProblem>("problem.json", { relativeTo: folder.path });
}

Deno.test("release 1.1: a problem file may use every new key", async () => {
  using folder = new Folder();
  const start = (y: number) => [1, y, 1, 0, 0, 0, 1];
  const problem = {
    space: "se3",
    bounds: { min: [0, 0, 0], max: [20, 20, 20] },
    robots: [
      { shape: { disc: 0.5 }, start: start(2), goal: { position: [9, 2, 1], radius: 2 }, maxSpeed: 3 },
      { shape: { disc: 0.5 }, start: start(6), maxTurnRate: 2, rotation: "yaw" },
    ],
    tethers: [{ robots: [0, 1], points: [[0, 0, 0], [0, 0, 0.5]], length: 12 }],
  };
  const polygon = { polygon: [[12, 12], [15, 12], [12, 15]] };
  const loaded = await load(folder, {
    ...problem,
    obstacles: [polygon, { disc: 2, inset: 0.5, pose: [15, 5, 5, 0, 0, 0, 1] }],
  });
  assertHolds(loaded, { ...problem, obstacles: [polygon, { disc: 1.5 }] });
  assert.equal(loaded.robots[1].goal, undefined);
});

Deno.test("release 1.1: an obstacle may be a MovingAI or a ROS map", async () => {
  using folder = new Folder();
  const robots = [{ shape: { disc: 0.1 }, start: [0.25, 0.25], goal: [0.25, 0.75] }];
  folder.write("room.map", "type octile\nheight 2\nwidth 3\nmap\n..@\n...\n");
  assertHolds(await load(folder, { space: "r2", robots, obstacles: [{ map: "room.map" }] }), {
    bounds: { min: [0, 0], max: [3, 2] },
    obstacles: [{ box: { min: [2, 0], max: [3, 1] } }],
  });
  const placed = { map: "room.map", name: "room", pose: [0, 0], height: 2, outside: "free" };
  assertHolds((await load(folder, { ...SWAP, obstacles: [placed] })).obstacles, [
    { name: "room", box: { min: [2, 0, 0], max: [3, 1, 2] } },
  ]);

  folder.write("floor.pgm", "P2 3 2 255\n255 255 0\n255 255 255\n");
  folder.write(
    "floor.yaml",
    "image: floor.pgm\nresolution: 0.5\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\n" +
      "free_thresh: 0.196\nmode: trinary\n",
  );
  assertHolds(await load(folder, { space: "r2", robots, obstacles: [{ map: "floor.yaml" }] }), {
    bounds: { min: [0, 0], max: [1.5, 1] },
    obstacles: [{ box: { min: [1, 0.5], max: [1.5, 1] } }],
  });
});
