import assert from "node:assert/strict";
import { loadProblem } from "../../problems/load.ts";
import { MAX_NESTING } from "../../files/json.ts";
import { MAX_FILE_BYTES, MIB } from "../../files/text.ts";
import { MAX_YAML_BYTES } from "../../files/yaml.ts";
import { LIMITS } from "../../problems/limits.ts";
import { MAX_CFG_BYTES } from "../../problems/omplapp/cfg.ts";
import { problemSchema } from "../../problems/schema.ts";
import { plan } from "../../planner/run/plan.ts";
import { describeDomain, SETTING_NAMES, SETTINGS, settingText } from "../../planner/model/settings.ts";
import { ROOT } from "../support/cli.ts";
import { binaryStl, brick, DISC_PROBLEM, load, obj } from "./samples.ts";

function reference(page: string) {
  return Deno.readTextFileSync(`${ROOT}docs/reference/${page}.md`);
}

/** The cells of the first table under a heading of a reference page. */
function table(page: string, heading: string) {
  const section = reference(page).split(`# ${heading}\n`)[1];
  const lines = /(^\|.*\n)+/m.exec(section)![0].trimEnd().split("\n").slice(2);
  return lines.map((line) => line.split("|").slice(1, -1).map((cell) => cell.trim().replaceAll("`", "")));
}

Deno.test("the table of settings says what the settings declare", () => {
  const declared = SETTING_NAMES.map((name) => {
    const { domain, default: value, help } = SETTINGS[name];
    return [name, describeDomain(domain), settingText(name, value), help];
  });
  assert.deepEqual(table("settings", "Settings"), declared);
});

Deno.test("the tables of limits give the limits that are enforced", () => {
  const stated = (page: string) => table(page, "Limits").map(([, most]) => most.replaceAll(",", ""));
  const size = (bytes: number) => `${bytes / MIB} MiB`;
  const { sceneNodes, sceneDepth, ...ofProblems } = LIMITS;
  assert.deepEqual(
    stated("problems"),
    [size(MAX_FILE_BYTES), size(MAX_YAML_BYTES), MAX_NESTING, ...Object.values(ofProblems)].map(String),
  );
  assert.deepEqual(
    stated("meshes"),
    [size(MAX_CFG_BYTES), sceneNodes, sceneDepth].map(String),
  );
});

Deno.test("the tables of problem and result keys are complete", async () => {
  const keys = (page: string, heading: string) => table(page, heading).map(([key]) => key).sort();
  const touching = { ...DISC_PROBLEM, robots: [{ ...DISC_PROBLEM.robots[0], start: [3.5, 5] }] };
  const sealed = { ...DISC_PROBLEM, obstacles: [{ box: { min: [4, 0], max: [6, 10] } }] };
  const result = {
    ...await plan(touching, { shorten: 0 }, { keepTrees: true }),
    ...await plan(sealed, { algorithm: "rrt-c", maxIterations: 50 }),
    ...await plan(await loadProblem("drones"), { algorithm: "crowd", shorten: 0 }),
  };
  assert.deepEqual(keys("problems", "Keys"), Object.keys(problemSchema.shape).sort());
  assert.deepEqual(keys("paths", "Result file"), Object.keys(result).sort());
});

Deno.test("the manual's example problems are solved", async () => {
  const examples = ["problems", "meshes", "maps"].flatMap((
    page,
  ) => [...reference(page).matchAll(/```json\n(.*?)```/gs)]);
  const meshes = {
    "piano.stl": binaryStl(brick([0, 0, 0], [1500, 600, 1200])),
    "flat.obj": obj(brick([0, 0, -1], [0.1, 3, 5])),
    "floor.yaml": /```yaml\n(.*?)```/s.exec(reference("maps"))![1].replace("0.05", "1").replaceAll(
      "-10",
      "0",
    ),
    "floor.pgm": "P2 3 2 255 254 254 254 254 0 254",
  };
  assert.equal(examples.length, 3);
  for (const [, text] of examples) {
    assert.ok((await plan(await load({ "p.json": text, ...meshes }), { shorten: 0 })).solved);
  }
});
