import assert from "node:assert/strict";
import { contentHash } from "../../experiments/campaigns/ids.ts";
import { Random } from "../../planner/sampling/random.ts";
import { campaignOf, simulate } from "../support/results.ts";

const PROTOCOL = `
models: [discs-small]
seeds: 30
tune:
  delta: [2, 4, 8, 16, 32]
  moveProbability: [0.125, 0.25, 0.5, 1]
`;

/** Fastest at delta 8 (RRT: 4) and p_r 0.5, with noise that depends on everything but the time limit. */
function landscape({ algorithm, delta, moveProbability = 1 }, seed: number, scale = 0.05) {
  const away = Math.abs(Math.log2(delta / (algorithm.startsWith("rrt") ? 4 : 8))) +
    Math.abs(Math.log2(moveProbability / 0.5));
  const random = new Random(parseInt(contentHash([algorithm, delta, moveProbability, seed]).slice(0, 8), 16));
  return scale * 2.5 ** away * Math.exp(0.5 * random.normal());
}

const winners = ({ finals }) => finals.map((block) => block.cell.settings);
const cost = ({ runs }) => runs.filter((run) => run.seed > 1e6).reduce((sum, run) => sum + run.seconds, 0);

Deno.test("delta is tuned, then p_r at that delta, and the finals run at the winners on fresh seeds", async () => {
  const { blocks, finals } = simulate(await campaignOf(PROTOCOL + "algorithms: [rrt-c, harf-c]"), landscape);
  assert.deepEqual(winners({ finals }), [
    { algorithm: "rrt-c", delta: 4, moveProbability: 0.5 },
    { algorithm: "harf-c", delta: 8, moveProbability: 0.5 },
  ]);
  for (const { stage, cell, firstSeed } of blocks.filter((block) => block.stage !== "final")) {
    assert.ok(firstSeed >= finals[0].firstSeed + finals[0].seeds);
    if (stage === "tune-delta") assert.equal(cell.settings.moveProbability, undefined);
    else assert.equal(cell.settings.delta, cell.settings.algorithm === "rrt-c" ? 4 : 8);
  }
});

Deno.test("Quick inherits from its Connect twin, whose tuning runs stop at the first path", async () => {
  const campaign = await campaignOf(
    PROTOCOL + "algorithms: [harf-c, harf-quick-c, hara-c]\nuntil: limit\nshorten: 3",
  );
  const { blocks, finals } = simulate(campaign, landscape);
  assert.deepEqual(winners({ finals }).slice(1), [
    { algorithm: "harf-quick-c", delta: 8, moveProbability: 0.5, until: "limit", shorten: 3 },
    { algorithm: "hara-c", until: "limit", shorten: 3 },
  ]);
  const tuning = blocks.filter((block) => block.stage !== "final").map((block) => block.cell.settings);
  assert.equal(tuning.length, 9);
  assert.ok(tuning.every(({ algorithm, until, shorten }) => algorithm === "harf-c" && !until && !shorten));
});

Deno.test("stages run in the order written, from the values given beside tune", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt-c, delta: 7, tune: {moveProbability: [0.5, 1], delta: [1, 2]}}",
  );
  const { blocks, complete, laterTasks } = campaign.schedule(() => []);
  assert.deepEqual(
    blocks.map((b) => [b.stage, b.cell.settings.delta]),
    Array(2).fill(["tune-moveProbability", 7]),
  );
  assert.deepEqual([complete, laterTasks], [false, 150]);
});

Deno.test("timeouts count against a candidate that is fast when it succeeds", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt-c, seeds: 10, tune: {delta: [1, 2]}}",
  );
  const outcome = simulate(campaign, ({ delta }, seed) => delta === 2 ? 10 : seed % 10 ? 0.001 : Infinity);
  assert.equal(winners(outcome)[0].delta, 2);
});

for (const racing of [false, true]) {
  const text = `${PROTOCOL}algorithms: [rrt-c, harf-c]\nracing: ${racing}`;

  Deno.test(`results in any order and any instalments lead to the same tasks (racing: ${racing})`, async () => {
    const campaign = await campaignOf(text);
    const random = new Random(3);
    const straight = simulate(campaign, landscape);
    const halting = simulate(
      campaign,
      landscape,
      (due) => due.filter(() => random.uniform() < 0.3).reverse(),
    );
    assert.deepEqual(halting.blocks, straight.blocks);
    assert.equal(halting.runs.length, straight.runs.length);
  });

  Deno.test(`tuning ends in the middle of the range when nothing solves (racing: ${racing})`, async () => {
    assert.equal(winners(simulate(await campaignOf(text), () => Infinity))[0].delta, 8);
  });
}

Deno.test("racing finds the grid's winners for a third of the time, however hard the problem", async () => {
  const grid = await campaignOf(PROTOCOL + "algorithm: harf-c");
  const racing = await campaignOf(PROTOCOL + "algorithm: harf-c\nracing: true");
  for (const scale of [0.001, 0.05, 2]) {
    const [full, raced] = [grid, racing].map((c) =>
      simulate(c, (settings, seed) => landscape(settings, seed, scale))
    );
    assert.deepEqual(winners(raced), winners(full));
    assert.ok(cost(raced) < cost(full) / 3, `${cost(raced)} of ${cost(full)} at scale ${scale}`);
  }
});

Deno.test("racing caps a hopeless candidate's time, but not the finals'", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt-c, racing: yes, tune: {delta: [1, 2]}}",
  );
  const outcome = simulate(campaign, ({ delta }) => delta === 1 ? Infinity : 0.1);
  assert.deepEqual(winners(outcome), [{ algorithm: "rrt-c", delta: 2 }]);
  assert.ok(cost(outcome) < 10, String(cost(outcome)));
});
