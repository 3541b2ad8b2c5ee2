import assert from "node:assert/strict";
import { loadProblem } from "../../mod.ts";
import { assertHolds, Folder, SWAP } from "./support.ts";

Deno.test("release: a problem file may use every key", async () => {
  using folder = new Folder();
  const mesh = { vertices: [0, 0, 0, 1, 0, 0, 0, 1, 0], triangles: [0, 1, 2] };
  const atom = {
    name: "ZN",
    element: "ZN",
    residue: "ZN",
    chain: "A",
    number: 1,
    insertion: "B",
    hetero: true,
  };
  const ends = (y: number) => ({ start: [1, y, 1, 0, 0, 0, 1], goal: [9, y, 1, 0, 0, 1, 0] });
  const problem = {
    format: 1,
    name: "every key",
    space: "se3",
    bounds: { min: [0, 0, 0], max: [20, 20, 20] },
    clearance: 0.02,
    robots: [
      { name: "ion", shape: { balls: [[0, 0, 0, 0.5]] }, atoms: [atom], ...ends(2) },
      { shape: { disc: 0.5 }, ...ends(6) },
      { shape: { box: { min: [0, 0, 0], max: [1, 1, 1] } }, ...ends(10) },
      { shape: { mesh }, ...ends(14) },
    ],
  };
  const placed = { name: "sail", pose: [5, 5, 15, 0, 0, 0, 1] };
  folder.write("sail.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  folder.write("every.json", {
    ...problem,
    obstacles: [{ ...placed, mesh: "sail.obj", scale: 2, up: "z", center: "box" }],
  });
  assertHolds(await loadProblem("every.json", { relativeTo: folder.path }), {
    ...problem,
    obstacles: [{ ...placed, mesh: { ...mesh, vertices: [-1, -1, 0, 1, -1, 0, -1, 1, 0] } }],
  });
  assertHolds(await loadProblem("swap.json", { relativeTo: folder.path }), SWAP);
});

Deno.test("release: a problem file may be YAML, and leave out what has a default", async () => {
  using folder = new Folder();
  folder.write(
    "least.yaml",
    "space: se2\nbounds: {min: [0, 0], max: [9, 9]}\n" +
      "robots:\n  - {shape: {disc: 1}, start: [2, 2, 0], goal: [7, 7, 1]}\n",
  );
  assertHolds(await loadProblem("least.yaml", { relativeTo: folder.path }), {
    format: 1,
    name: "least",
    space: "se2",
    clearance: 0.001,
    robots: [{ goal: [7, 7, 1] }],
    obstacles: [],
  });
});

Deno.test("release: the built-in models keep their names", async () => {
  const models = {
    "cradle-25-coarse": 25,
    "cradle-25-tight": 25,
    "cradle-64": 64,
    "cradle-9": 9,
    "discs-big": 10,
    "discs-corridor": 6,
    "discs-doorway": 10,
    "discs-small": 10,
    "drones": 8,
    "offices": 1,
  };
  for (const [name, robots] of Object.entries(models)) {
    assert.equal((await loadProblem(name)).robots.length, robots, name);
  }
});
