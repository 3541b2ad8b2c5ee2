import assert from "node:assert/strict";
import { instanceOf } from "../../experiments/campaigns/recipe.ts";
import { instanceSource } from "../../experiments/campaigns/repeat_arguments.ts";
import { describeSize } from "../../experiments/campaigns/size.ts";
import { instanceName } from "../../experiments/records.ts";
import { generateDiscs } from "../../problems/generators/discs.ts";
import { campaignOf } from "../support/results.ts";

const scenario = (column: number) =>
  ["version 1", ...[0, 1, 2, 3].map((row) => `0\troom.map\t4\t4\t${column}\t${row}\t3\t${row}\t1`)].join(
    "\n",
  );
const FILES = {
  "room.map": `type octile\nheight 4\nwidth 4\nmap\n${"....\n".repeat(4)}`,
  "room-2.scen": scenario(0),
  "room-10.scen": scenario(1),
  ...Object.fromEntries([2, 3].map((count) => [`s${count}.json`, JSON.stringify(generateDiscs({ count }))])),
};

Deno.test("a list is an axis, and each seed has the instance that the generator gives for it", async () => {
  const campaign = await campaignOf(
    "models: [{generate: discs, count: [3, 5], max-radius: 2}]\nseeds: 1000000",
  );
  assert.deepEqual(campaign.models.map(({ info }) => [info.name, info.family!.name, info.problem!.robots]), [
    ["discs maxRadius=2 count=3", "discs maxRadius=2", 3],
    ["discs maxRadius=2 count=5", "discs maxRadius=2", 5],
  ]);
  const { recipe, info } = campaign.models[1];
  assert.deepEqual(instanceOf(recipe!, 999_999), generateDiscs({ count: 5, maxRadius: 2, seed: 999_999 }));
  assert.deepEqual(instanceSource(info, 9), {
    generate: ["discs", "--max-radius", "2", "--count", "5", "--seed", "9"],
  });
  assert.match(describeSize(campaign), /2,000,000 tasks in 2 cells/);
});

Deno.test("a default that is spelt out makes the same model, and a seed makes a plain one", async () => {
  const { models } = await campaignOf(
    "models: [{generate: discs}, {generate: discs, count: 10}, {generate: discs, seed: 4}]",
  );
  assert.deepEqual(models.map(({ recipe }) => Boolean(recipe)), [true, false]);
  assert.deepEqual(models[1].problem, generateDiscs({ seed: 4 }));
});

Deno.test("scenario files take turns by seed, first with their first agents", async () => {
  const text = "models: [{generate: mapf, map: room.map, scen: room-*.scen, agents: [2]}]";
  const [{ recipe, info }] = (await campaignOf(text, FILES)).models;
  const starts = (seed: number) => instanceOf(recipe!, seed).robots.map(({ start }) => start);
  assert.deepEqual([starts(1), starts(2)], [[[0.5, 0.5], [0.5, 1.5]], [[1.5, 0.5], [1.5, 1.5]]]);
  const later = [3, 5, 7, 9, 11].map(starts);
  assert(later.every(([[x]]) => x === 0.5) && new Set(later.map(String)).size > 1);
  assert.deepEqual([1, 2, 3].map((seed) => instanceName(info, seed)), [
    "room-2.scen",
    "room-10.scen",
    "room-2.scen seed=2",
  ]);
  const resaved = { ...FILES, "room.map": FILES["room.map"].replaceAll("\n", "\r\n") };
  assert.equal((await campaignOf(text, resaved)).models[0].info.hash, info.hash);
});

Deno.test("a glob is a model a file, less the campaign itself, and instances pools them", async () => {
  const { models } = await campaignOf('{"models": ["./*.json", {"instances": "s?.json"}]}', FILES, "c.json");
  assert.deepEqual(models.map(({ info }) => [info.family!.name, info.family!.pooled]), [
    ["./*.json", false],
    ["./*.json", false],
    ["s?.json", true],
  ]);
  assert.deepEqual([1, 2, 3].map((seed) => instanceOf(models[2].recipe!, seed).robots.length), [2, 3, 2]);
});

Deno.test("ranges of seeds that overlap are one block, and those apart are two", async () => {
  const campaign = await campaignOf(
    "models: discs-small\ngrids: [{seeds: 5}, {seeds: {from: 4, to: 8}}, {seeds: {from: 51, to: 100}}]",
  );
  assert.deepEqual(campaign.schedule(() => []).blocks.map(({ firstSeed, seeds }) => [firstSeed, seeds]), [[
    1,
    8,
  ], [51, 50]]);
});

Deno.test("a mistake in a family is reported with the field and the cause", async () => {
  const mistakes: [string, RegExp][] = [
    ["models: [{generate: disks}]", /models\[0\]: generate: expected cradle or discs/],
    ["models: [{generate: discs, robots: 3}]", /unknown key "robots".*count/],
    ["models: [{generate: discs, count: [3, many]}]", /count: expected a number, got "many"/],
    ["models: [{generate: discs, count: [3, 0]}]", /discs count=0: count: expected a whole number/],
    ["models: [{generate: discs, count: {from: 1, to: 5000, step: 1}}]", /5,000 models, over the limit/],
    ["models: [{generate: mapf, map: room.map}]", /scen: missing/],
    ["models: [{generate: mapf, map: room.map, scen: hall-*.scen}]", /no file matches "hall-\*.scen"/],
    [
      "models: [{generate: mapf, map: room.map, scen: room-*.scen, agents: 5}]",
      /room-2.scen: holds only 4 agents/,
    ],
    ["models: [{count: 3}]", /models\[0\]: expected a name, a file, a glob/],
    ["models: [./none/*.json]", /models: no file matches/],
    ["models: s2.json\nseeds: {from: 5, to: 4}", /seeds: from, 5, is above to, 4/],
    ["models: s2.json\nseeds: {from: 1, to: 1000001}", /seeds: to: expected at most 1000000/],
    ["models: s2.json\nseeds: [1, 2]", /seeds: expected a count or \{from, to\}/],
  ];
  for (const [text, cause] of mistakes) {
    await assert.rejects(campaignOf(text, FILES), {
      name: "InputError",
      message: new RegExp(`c\\.yaml: .*${cause.source}`),
    });
  }
});
