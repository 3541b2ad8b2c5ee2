import assert from "node:assert/strict";
import { join } from "node:path";
import { stringify } from "../../libraries/yaml.ts";
import { LIMITS } from "../../problems/limits.ts";
import { BUILT_IN_MODELS, formatProblem, loadProblem } from "../../problems/load.ts";
import { parseProblem } from "../../problems/parse.ts";
import { ROOT } from "../support/cli.ts";
import {
  assertNear,
  brick,
  DISC_PROBLEM,
  inline,
  load,
  obj,
  refused,
  spatialProblem,
  utf16,
  withFiles,
} from "./samples.ts";

const TEXT = JSON.stringify(DISC_PROBLEM, null, 2);
const [ROBOT] = DISC_PROBLEM.robots;

Deno.test("every built-in model passes the schema, and is the same problem by name, by path and written out", async () => {
  for (const name of BUILT_IN_MODELS.filter((name) => name !== "cubicles")) {
    const warnings: string[] = [];
    const text = formatProblem(
      await loadProblem(name.toUpperCase(), { onWarning: (message) => warnings.push(message) }),
    );
    assert.deepEqual(warnings, []);
    assert.equal(formatProblem(await loadProblem(join(ROOT, "fixtures/models", `${name}.json`))), text);
    assert.equal(formatProblem(await load({ "again.json": text })), text);
  }
});

Deno.test("a problem reads the same however it was saved", async () => {
  const saved = [
    { "p.json": TEXT },
    { "Mon Problème.JSON": `\uFEFF${TEXT.replaceAll("\n", "\r\n")}` },
    { "p.json": utf16(`\uFEFF${TEXT}`) },
    { "p.json": utf16(TEXT, "be") },
    { "p.json": `// a note\n${TEXT.replace(/\n}$/, ", /* done */\n}")}` },
    { "p.json": TEXT.replace(/[\d.]+(?=,?\n)/g, '"$&"').replace("r2", "R2") },
    { "p.json": TEXT.normalize("NFD") },
    { "p.txt": TEXT },
    { "p.world": TEXT },
    { "p.map": TEXT },
    { "p.yaml": stringify(DISC_PROBLEM) },
  ];
  for (const files of saved) assert.deepEqual(await load(files), DISC_PROBLEM);
});

Deno.test("the format, name, clearance and obstacles may be left out", async () => {
  const { space, bounds, robots } = DISC_PROBLEM;
  assert.deepEqual(await load({ "yard.json": { space, bounds, robots } }), {
    format: 1,
    name: "yard",
    space,
    bounds,
    clearance: 0.001,
    robots,
    obstacles: [],
  });
});

Deno.test("the default clearance follows the smallest robot, in any unit", () => {
  assert.equal(parseProblem(spatialProblem({ disc: 0.01 })).clearance, 2e-5);
  assert.equal(parseProblem(spatialProblem({ box: { min: [0, 0, 0], max: [3, 4, 0] } })).clearance, 0.005);
  assert.equal(parseProblem(spatialProblem({ balls: [[0, 0, 0, 40]] })).clearance, 0.02);
});

Deno.test("a quaternion that is nearly unit is made unit", () => {
  const { obstacles } = parseProblem(
    spatialProblem({ disc: 1 }, [{ disc: 1, pose: [1, 2, 3, 0, 0, 0.7, 0.7] }]),
  );
  assertNear(obstacles[0].pose!, [1, 2, 3, 0, 0, Math.SQRT1_2, Math.SQRT1_2], 1e-15);
});

Deno.test("a relative path starts from the given folder, and each file that is read is reported", async () => {
  const files = {
    "a/p.json": spatialProblem({ mesh: "m.obj" }),
    "a/m.obj": obj(brick([0, 0, 0], [1, 1, 1])),
  };
  await withFiles(files, async (dir) => {
    const read: string[] = [];
    await loadProblem("a/p.json", { relativeTo: dir, onFile: (path) => read.push(path) });
    assert.deepEqual(read, Object.keys(files).map((name) => join(dir, name)));
  });
});

Deno.test("a mistake is refused with the file, the field and the cause", async () => {
  const withRobot = (changes: object) => ({ robots: [{ ...ROBOT, ...changes }] });
  const mesh = inline(brick([0, 0, 0], [1, 1, 1]));
  const cases: [object, RegExp][] = [
    [{ robots: undefined, robot: [] }, /p\.json: unknown key "robot"; the keys here are format, name, space/],
    [{ space: undefined }, /p\.json: space: missing/],
    [{ space: "r3" }, /space: expected r2 or se2 or se3, got "r3"/],
    [{ format: 2 }, /format: this release reads format 1, not 2/],
    [{ clearance: 0 }, /clearance: expected more than 0, got 0/],
    [{ clearance: "0,5" }, /clearance: expected a number, got "0,5"/],
    [{ clearance: "" }, /clearance: expected a number/],
    [{ name: "a\nb" }, /name: must be one line/],
    [{ robots: [] }, /robots: must not be empty/],
    [{ bounds: { min: [0, 0, 0], max: [1, 1, 1] } }, /bounds: expected 2 coordinates in r2, got 3/],
    [{ bounds: { min: [0, 5], max: [1, 1] } }, /bounds: min 5 is above max 1 in y/],
    [withRobot({ goal: [1, 2, 3] }), /robots\[0\]\.goal: expected \[x, y\] in r2, got 3 numbers/],
    [withRobot({ goal: [1e300, 0] }), /robots\[0\]\.goal\[0\]: expected at most 1000000000/],
    [
      withRobot({ shape: {} }),
      /robots\[0\]\.shape: expected one of disc, balls, box, polygon or mesh, got none/,
    ],
    [withRobot({ shape: { disc: 1, mesh } }), /got disc and mesh/],
    [withRobot({ shape: { disc: 1, scale: 2 } }), /scale goes with a mesh only/],
    [withRobot({ shape: { balls: [[0, 0, 0, -1]] } }), /shape\.balls\[0\]: the radius/],
    [
      withRobot({ shape: { mesh: { ...mesh, triangles: [0, 1, 8] } } }),
      /shape\.mesh: triangles names vertex 8/,
    ],
    [
      withRobot({ shape: { mesh: { ...mesh, vertices: [0, "x", 0] } } }),
      /shape\.mesh\.vertices\[1\]: expected a number/,
    ],
    [
      withRobot({ atoms: [{ name: "CA", element: "C", residue: "ALA", chain: "A", number: 1 }] }),
      /atoms: expected one atom for each ball/,
    ],
    [
      { obstacles: [{ disc: 1, pose: [0, 0, 0, 0, 0, 1, 90] }] },
      /obstacles\[0\]\.pose: the quaternion .* length 90\.01/,
    ],
    [{ robots: Array(LIMITS.robots + 1).fill(0) }, /robots: expected at most 10000 entries, got 10001/],
  ];
  for (const [changes, message] of cases) {
    await refused(() => load({ "p.json": { ...DISC_PROBLEM, ...changes } }), message);
  }
});

Deno.test("the limit on triangles counts every use of a mesh", async () => {
  const strip = {
    points: Array.from({ length: 2002 }, (_, at) => [at, at % 2, 0]),
    faces: Array.from({ length: 2000 }, (_, at) => [at, at + 1, at + 2]),
  };
  const problem = spatialProblem({ disc: 1 }, Array(1001).fill({ mesh: "m.obj" }));
  await refused(
    () => load({ "p.json": problem, "m.obj": obj(strip) }),
    /obstacles\[1000\]\.mesh: more than the limit of 2000000 triangles/,
  );
});

Deno.test("an unknown name lists the models, and data cannot name a mesh file", async () => {
  await refused(
    () => loadProblem("cradle-10"),
    /neither a file nor a built-in model; the models are .*cradle-9/,
  );
  await refused(
    () => parseProblem(spatialProblem({ mesh: "m.obj" }), "data"),
    /^data: robots\[0\]\.shape: a mesh's path needs a problem file/,
  );
});
