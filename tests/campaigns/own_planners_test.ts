import assert from "node:assert/strict";
import { makeBundle } from "../../experiments/planners/bundle.ts";
import { withTempDir } from "../support/cli.ts";
import { campaignOf, madeRun } from "../support/results.ts";

const FILES = {
  "mine.ts": 'import "./part.ts"; export default () => ({ path: null });',
  "part.ts": "",
  "lab.py": "",
};
const HEAD = `
planners:
  mine: { module: ./mine.ts, parameters: { bias: [0.05, "0.2"], greedy: true } }
  Lab & co: { command: python3 "lab.py" }
  kpiece: { ompl: bkpiece, parameters: { range: 5 } }
models: [discs-small]
`;
const cellsOf = async (text: string, files = FILES) =>
  (await campaignOf(text, files)).schedule(() => []).blocks.map(({ cell }) => cell);

Deno.test("parameters are axes, and an own planner runs once over a setting that it cannot read", async () => {
  const cells = await cellsOf(
    `${HEAD}algorithms: [rrt-c, MINE, lab & co, kpiece]\ndelta: [1, 2]\ntimeLimit: 3`,
  );
  assert.deepEqual(
    cells.slice(2).map(({ settings, outside }) => [settings, outside!.source, outside!.parameters]),
    [
      [{ algorithm: "mine", timeLimit: 3 }, "mine.ts", { bias: 0.05, greedy: true }],
      [{ algorithm: "mine", timeLimit: 3 }, "mine.ts", { bias: 0.2, greedy: true }],
      [{ algorithm: "Lab & co", timeLimit: 3 }, "python3 lab.py", {}],
      [{ algorithm: "kpiece", timeLimit: 3 }, "BKPIECE1", { range: 5 }],
    ],
  );
});

Deno.test("editing a planner's file, or one that it imports, changes its tasks alone, and moving none", async () => {
  const before = (await cellsOf(HEAD)).map(({ id }) => id);
  const changed = async (edit: object) =>
    (await cellsOf(HEAD, { ...FILES, ...edit })).filter(({ id }) => !before.includes(id)).map((
      { settings },
    ) => settings.algorithm);
  assert.deepEqual(await changed({}), []);
  assert.deepEqual(await changed({ "part.ts": "// new" }), ["mine", "mine"]);
  assert.deepEqual(await changed({ "lab.py": "# new" }), ["Lab & co"]);
});

Deno.test("a folder travels less its litter, and a virtual environment stays where it is", () =>
  withTempDir(async (dir) => {
    for (const folder of ["env/bin", "lab/__pycache__"]) {
      Deno.mkdirSync(`${dir}/${folder}`, { recursive: true });
    }
    for (const file of ["env/pyvenv.cfg", "env/bin/python", "lab/a.py", "lab/__pycache__/a.pyc"]) {
      Deno.writeTextFileSync(`${dir}/${file}`, "");
    }
    const { start, files } = await makeBundle(
      { command: ["env/bin/python", "-m", "lab.a"], files: ["lab"] },
      dir,
    );
    assert.deepEqual([start, Object.keys(files)], [[`${dir}/env/bin/python`, "-m", "lab.a"], ["lab/a.py"]]);
  }));

for (const racing of [false, true]) {
  Deno.test(`a parameter is ${racing ? "raced" : "tuned"} for the planners that it belongs to`, async () => {
    const tune =
      `tune: { range: [1, 2, 3], mine.depth: [7, 8] }\nracing: ${racing}\nseeds: { from: 5, to: 12 }`;
    const campaign = await campaignOf(HEAD + tune, FILES);
    let { blocks, complete } = campaign.schedule(() => []);
    while (!complete) {
      const due = blocks;
      ({ blocks, complete } = campaign.schedule((id) =>
        due.filter(({ cell }) => cell.id === id).flatMap(({ cell, firstSeed, seeds }) => {
          const { range, depth } = cell.outside?.parameters ?? {};
          return Array.from(
            { length: seeds },
            (_, i) => madeRun(cell, firstSeed + i, range === 3 || depth === 8 ? 0.01 : 0.03),
          );
        })
      ));
    }
    const finals = blocks.filter(({ stage, cell }) => stage === "final" && cell.outside);
    assert.deepEqual(
      finals.map(({ cell, firstSeed, seeds }) => [cell.outside!.parameters, firstSeed, seeds]),
      [
        [{ bias: 0.05, greedy: true, depth: 8 }, 5, 8],
        [{ bias: 0.2, greedy: true, depth: 8 }, 5, 8],
        [{}, 5, 8],
        [{ range: 3 }, 5, 8],
      ],
    );
  });
}

Deno.test("a mistake in a planner is reported with its name and the cause", async () => {
  const tied = JSON.stringify({
    ...{ format: 1, space: "r2", bounds: { min: [0, 0], max: [9, 9] }, obstacles: [] },
    robots: [2, 5].map((y) => ({ shape: { disc: 1 }, start: [2, y], goal: [7, y] })),
    tethers: [{ robots: [0, 1], points: [[0, 0], [0, 0]], length: 4 }],
  });
  const files = {
    ...FILES,
    "bare.ts": 'import "lodash";',
    "lost.ts": 'import "./gone.ts";',
    "tied.json": tied,
  };
  const mistakes: [string, RegExp, string?][] = [
    ["a: {}", /planners.a: give exactly one of module, command, ompl/],
    ["a: {module: mine.ts, ompl: RRT}", /planners.a: give exactly one/],
    ["a: {modul: mine.ts}", /planners.a: unknown key "modul"/],
    ["a: {module: none.ts}", /planners.a: .*none.ts: cannot read/],
    ["a: {module: bare.ts}", /imports "lodash", but workers have no import map/],
    ["a: {module: lost.ts}", /imports ".\/gone.ts", which is not there/],
    ["a: {command: [x], files: [gone.py]}", /planners.a: .*gone.py: cannot read/],
    ["a: {command: x > y}", /planners.a.command: ">" needs a shell/],
    ["a: {command: []}", /planners.a.command: must not be empty/],
    ["a: {ompl: RRTConect}", /OMPL has no planner "RRTConect".*RRTConnect/],
    ["a: {ompl: RRT, parameters: {range: [[1]]}}", /planners.a.parameters.range: expected a number/],
    ["a: {ompl: RRT, parameters: {a b: 1}}", /"a b" cannot name a parameter/],
    ["RRT: {ompl: RRT}", /"RRT" is one of Harrier's planners/],
    ["a: {ompl: RRT}", /algorithms: unknown name "b".*this file's planners, a/, "algorithms: b"],
    ["a: {ompl: RRT, parameters: {range: [1, 2]}}", /parameters.range: it is tuned/, "tune: {range: [3, 4]}"],
    ["a: {ompl: RRT}", /planners.a on tied: .* tethers/, "grids: [{models: tied.json}]"],
  ];
  for (const [planner, cause, rest = ""] of mistakes) {
    const message = new RegExp(`c\\.yaml: .*${cause.source}`);
    await assert.rejects(campaignOf(`models: discs-small\nplanners: {${planner}}\n${rest}`, files), {
      name: "InputError",
      message,
    });
  }
});
