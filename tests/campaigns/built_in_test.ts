import assert from "node:assert/strict";
import { BUILT_IN_CAMPAIGNS, loadCampaign } from "../../experiments/campaigns/load.ts";
import { PUBLISHED_ROWS, publishedFor } from "../../experiments/published.ts";
import { lacks } from "../support/needs.ts";
import { campaignOf, simulate } from "../support/results.ts";

async function contendersOf(name: string) {
  const campaign = await loadCampaign(name);
  const { blocks } = simulate(campaign, () => 1);
  return blocks.filter(({ stage }) => !stage.startsWith("tune-")).map(({ cell, seeds }) => {
    const { info } = campaign.models.find((model) => model.info.hash === cell.modelHash)!;
    return { model: info.name, ...cell.settings, seeds, row: publishedFor(info, cell) };
  });
}

const available = PUBLISHED_ROWS.filter((row) => row.model !== "cubicles" || !lacks("ompl-resources"));

Deno.test("paper has every published row once, at its limit, and the drones", async () => {
  const contenders = await contendersOf("paper");
  const published = contenders.filter(({ model }) => model !== "drones");
  assert.equal(PUBLISHED_ROWS.length, 62);
  assert.equal(published.length, available.length);
  assert.deepEqual(new Set(published.map(({ row }) => row)), new Set(available));
  for (const { row, timeLimit = 60 } of published) assert.equal(timeLimit, row!.timeLimit ?? 300);
  assert.ok(
    contenders.every(({ seeds, shorten, until }) => seeds === 50 && shorten === 30 && until === "limit"),
  );
  assert.ok(contenders.length > published.length);
});

Deno.test("paper-quick has every published row, hara-c, and mass start on the tight cradle", async () => {
  const contenders = await contendersOf("paper-quick");
  assert.deepEqual(new Set(contenders.flatMap(({ row }) => row ?? [])), new Set(available));
  assert.ok(contenders.every(({ until, shorten }) => !until && !shorten));
  for (const [model, own] of Map.groupBy(contenders, ({ model }) => model)) {
    assert.ok(own.some(({ algorithm }) => algorithm === "hara-c"), model);
  }
  const massStart = contenders.filter((c) => c.model === "cradle-25-tight" && !c.moveProbability);
  for (const name of ["rrt-c", "harf-c"]) {
    assert.ok(massStart.some(({ algorithm }) => algorithm === name), name);
  }
});

Deno.test("paper-ablations tries each of the five failed improvements", async () => {
  const contenders = await contendersOf("paper-ablations");
  for (
    const setting of ["orthogonal", "chainSteps", "deltaDistribution", "rotationWeight", "randomRotations"]
  ) {
    assert.ok(contenders.some((contender) => setting in contender), setting);
  }
  assert.ok(
    contenders.filter((contender) => contender.orthogonal).every(({ row }) => !row),
    "no row is a variant's",
  );
});

Deno.test("without Cubicles a built-in campaign says so and runs the rest, but a user's is refused", async () => {
  const resources = Deno.env.get("OMPL_RESOURCES");
  Deno.env.delete("OMPL_RESOURCES");
  try {
    for (const name of BUILT_IN_CAMPAIGNS) {
      const campaign = await loadCampaign(name);
      assert.equal(campaign.name, name);
      assert.ok(campaign.schedule(() => []).blocks.length > 0);
      assert.equal(
        /cubicles.*runs without it/.test(campaign.notices.join()),
        !/demo|ablations/.test(name),
        name,
      );
    }
    await assert.rejects(campaignOf("models: [cubicles, discs-small]"), /models: cubicles: OMPL_RESOURCES/);
  } finally {
    if (resources) Deno.env.set("OMPL_RESOURCES", resources);
  }
});
