import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { makeCell, problemHash } from "../../experiments/campaigns/ids.ts";
import { loadCampaign } from "../../experiments/campaigns/load.ts";
import { describeSize } from "../../experiments/campaigns/size.ts";
import { completeSettings } from "../../planner/run/settings.ts";
import { campaignOf } from "../support/results.ts";
import { tryProblem } from "../../experiments/campaigns/trials.ts";

const blocksOf = async (...args: Parameters<typeof campaignOf>) =>
  (await campaignOf(...args)).schedule(() => []).blocks;
const settingsOf = async (text: string) => (await blocksOf(text)).map((block) => block.cell.settings);
const robot = (y: number) => ({ shape: { disc: 1 }, start: [2, y], goal: [8, y] });
const problem = (...robots: object[]) => ({
  ...{ format: 1, name: "mine", space: "r2", bounds: { min: [0, 0], max: [10, 10] } },
  ...{ clearance: 0.01, robots, obstacles: [] },
});

Deno.test("ids are hashes of a fixed text, which stored campaigns rely on", () => {
  const hash = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 32);
  const { id } = makeCell("m", completeSettings({ delta: 10, algorithm: "HARF-C", seed: 9, neighbors: 3 }));
  assert.equal(id, hash('["m",{"algorithm":"harf-c","delta":10}]'));
  assert.equal(
    problemHash(problem({ ...robot(2), name: "named" })),
    hash(
      '{"bounds":{"max":[10,10],"min":[0,0]},"clearance":0.01,"obstacles":[],' +
        '"robots":[{"goal":[8,2],"shape":{"disc":1},"start":[2,2]}],"space":"r2"}',
    ),
  );
});

Deno.test("lists multiply, and an axis that an algorithm ignores gives it no duplicates", async () => {
  assert.deepEqual(
    await settingsOf("{models: discs-small, algorithms: [HARF-QC, hara-c], delta: [5, 10, '5']}"),
    [
      { algorithm: "harf-quick-c", delta: 5 },
      { algorithm: "harf-quick-c", delta: 10 },
      { algorithm: "hara-c" },
    ],
  );
});

Deno.test("a range gives the tasks that its list would", async () => {
  const head = "models: discs-small\nalgorithm: rrt\nmoveProbability: ";
  assert.deepEqual(
    await blocksOf(head + "{from: 0.1, to: 0.7, step: 0.2}"),
    await blocksOf(head + "[.1, .3, .5, .7]"),
  );
});

Deno.test("grids inherit the top level, which is not itself run, and share their common tasks", async () => {
  const blocks = await blocksOf(`
    models: [discs-small]
    algorithms: [harg-c]
    delta: 4
    seeds: 3
    grids: [{algorithm: rrt-c}, {algorithm: rrt-c, delta: [4, auto], seeds: 5}]`);
  assert.deepEqual(blocks.map(({ cell, seeds }) => [cell.settings, seeds]), [
    [{ algorithm: "rrt-c", delta: 4 }, 5],
    [{ algorithm: "rrt-c" }, 5],
  ]);
});

Deno.test("auto is resolved for each model, and models of one name are told apart", async () => {
  const files = {
    "a.json": JSON.stringify(problem(robot(2))),
    "b.json": JSON.stringify(problem(robot(2), robot(6))),
  };
  const campaign = await campaignOf("models: [a.json, .\\b.json]", files);
  const { blocks } = campaign.schedule(() => []);
  const meanings = campaign.models.map(({ problem }) => tryProblem(problem)({}));
  assert.equal(new Set(meanings).size, 2);
  assert.deepEqual(
    blocks.map(({ cell, seeds }) => [cell.settings.algorithm, seeds]),
    meanings.map((name) => [name, 50]),
  );
  assert.equal(new Set(campaign.models.map((model) => model.info.name)).size, 2);
});

Deno.test("auto means a planner that reads a setting that is tuned", async () => {
  const blocks = await blocksOf("{models: a.json, tune: {delta: [1, 2]}}", {
    "a.json": JSON.stringify(problem(robot(2))),
  });
  assert.deepEqual(
    blocks.map(({ cell }) => cell.settings),
    [1, 2].map((delta) => ({ algorithm: "rrt-c", delta })),
  );
});

Deno.test("a renamed copy of a model is run once, with a notice", async () => {
  const copy = (name: string) => JSON.stringify({ ...problem(robot(2)), name });
  const campaign = await campaignOf("models: [a.json, b.json]", { "a.json": copy("a"), "b.json": copy("b") });
  assert.equal(campaign.models.length, 1);
  assert.match(campaign.notices[0], /b.json is the same problem as a/);
});

Deno.test("a file means the same however it was saved", async () => {
  const clean = await blocksOf("models: [discs-small]\nalgorithms: [rrt-c]\ndelta: [5]\nseeds: 2\n");
  const yaml = '# été\r\nmodels: [" Discs-Small"]\r\nalgorithms: RRT-C\r\ndelta: ["5.0"]\r\nseeds: "2"\r\n';
  const json = '\uFEFF// note\n{"models": ["discs-small"], "algorithm": "rrt-c", "delta": 5, "seeds": 2}';
  assert.deepEqual(await blocksOf(Buffer.from(`\uFEFF${yaml}`, "utf16le"), {}, "mes essais é.YML"), clean);
  assert.deepEqual(await blocksOf(json, {}, "C.JSON"), clean);
});

Deno.test("a million tasks are a few blocks, and their size is told", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt, delta: {from: 1, to: 100, step: 1}, seeds: 10000, shorten: 26.4}",
  );
  assert.equal(campaign.schedule(() => assert.fail("a plain grid reads no results")).blocks.length, 100);
  assert.match(describeSize(campaign), /1,000,000 tasks in 100 cells; 1000 d 0 h of CPU time/);
});

Deno.test("a mistake is reported with the file, the field and the cause", async () => {
  const huge = "{from: 1, to: 9999, step: 1}";
  const mistakes: [string, RegExp][] = [
    ["moveProbability: [0.5, 0]", /moveProbability: expected a number in \(0, 1\], got 0/],
    ["algorithms: [rrt-c, harx]", /algorithms: unknown name "harx"/],
    ["algorithms: rrt\nalgorithm: rrt", /not both/],
    ["deltas: 3", /unknown key "deltas"/],
    ["seed: 3", /unknown key "seed".*seeds/],
    ["seeds: 0", /seeds: expected at least 1/],
    ["seeds: 2.5", /seeds: expected a whole number/],
    ["delta: []", /delta: must not be empty/],
    ["delta:", /delta: has no value/],
    ["delta: 1,5", /delta: "1,5" has a comma/],
    ["delta: [[1]]", /delta: expected a number/],
    ["delta: {from: 3, to: 1, step: 1}", /delta: expected a value, a list, or/],
    ["delta: {from: 1, to: 1e12, step: 1}", /delta: .* over the limit of 10000/],
    [`delta: ${huge}\nkappa: ${huge}`, /99,980,001 cells, over the limit/],
    [`delta: ${huge}\nseeds: 100000`, /tasks, over the limit/],
    ["grids: [{}, {kappa: -1}]", /grids\[1\]\.kappa: expected/],
    ["grids: [{name: x}]", /grids\[0\]: unknown key "name"/],
    ["tune: {timeLimit: [1, 2]}", /tune: unknown key "timeLimit"/],
    ["tune: [delta]", /tune: expected keys and values/],
    ["tune: {delta: [0]}", /tune: delta: expected a number/],
    ["delta: [1, 2]\ntune: {delta: [3, 4]}", /delta: it is tuned/],
    ["racing: true", /racing: has no effect without tune/],
    ["grids: [{racing: true}]", /racing: has no effect without tune/],
    ["racing: maybe", /racing: expected true or false/],
    ["format: 2", /format: this release reads format 1/],
    ['name: "a\\nb"', /name: must be one line/],
    ["grids: [{models: cradle-10}]", /models: "cradle-10" is neither/],
    ["grids: [{models: ./none.json}]", /models: .*none.json: cannot read/],
    ["grids: [{models: ./hit.json}]", /models: .*hit.json: .*robot/],
    ["delta: [1", /line \d+: malformed YAML/],
  ];
  const files = { "hit.json": JSON.stringify(problem(robot(2), robot(3))) };
  for (const [text, cause] of mistakes) {
    const message = new RegExp(`c\\.yaml: .*${cause.source}`);
    await assert.rejects(
      campaignOf(`models: [discs-small]\n${text}`, files),
      { name: "InputError", message },
      text,
    );
  }
  await assert.rejects(campaignOf("seeds: 1"), /c\.yaml: models: missing/);
  await assert.rejects(loadCampaign("papers"), /neither a file nor a built-in campaign; .*paper-quick/);
});

Deno.test("a setting that none of a grid's algorithms reads gets a notice", async () => {
  const noticesOf = async (keys: string) => (await campaignOf(`models: [discs-small]\n${keys}`)).notices;
  assert.deepEqual(await noticesOf("algorithm: hara-c\ntune: {delta: [1, 2]}"), [
    "delta has no effect on hara-c.",
  ]);
  assert.deepEqual(await noticesOf("algorithms: [hara-c, rrt-c]\ndelta: [1, 2]"), []);
});
