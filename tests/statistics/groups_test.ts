import assert from "node:assert/strict";
import { makeCell } from "../../experiments/campaigns/ids.ts";
import * as statistics from "../../experiments/statistics/mod.ts";
import { campaignOf, dataOf, gridOf, madeRun, simulate } from "../support/results.ts";

const { compareWith, groupCampaign, markBest, Sample } = statistics;
const cell = makeCell("hash", { algorithm: "rrt-c" });
const models = [{ name: "m", hash: "hash" }];
const steps = (first: number, length = 10) => Array.from({ length }, (_, i) => first * (1 + i / 10));
const sampleOf = (times: number[]) => new Sample(cell, () => times.map((time, i) => madeRun(cell, i, time)));
const outline = (data) =>
  groupCampaign(data).map((g) => [g.stage, g.contenders.map((c) => c.sample.summary.runs)]);

Deno.test("a summary counts unsolved runs in the median but not in the mean, and pools the steering rate", () => {
  const { summary } = new Sample(cell, () => [
    madeRun(cell, 1, 1, { iterations: 10, steered: 10 }),
    madeRun(cell, 2, 3, { iterations: 90, steered: 0 }),
    madeRun(cell, 3, Infinity, { iterations: 900, steered: 40 }),
  ]);
  assert.equal(summary.medianSeconds.value, 3);
  assert.deepEqual(summary.solvedSeconds, { mean: 2, sd: Math.SQRT2 });
  assert.equal(summary.successRate.value, 2 / 3);
  assert.equal(summary.steeringRate, 0.05);
});

Deno.test("a summary warns of few runs, errors, mixed CPUs and mixed revisions, and of nothing else", () => {
  const extras = [{}, { cpu: "other" }, { revision: "1" }, { stop: "error" }];
  const { summary } = new Sample(cell, () => extras.map((extra, i) => madeRun(cell, i, Infinity, extra)));
  assert.match(
    summary.warnings.join("\n"),
    /too few.*\n1 of 4 .*error.*\nmixes CPUs: cpu; other\n.*revisions: 1, /,
  );
  assert.deepEqual(sampleOf(steps(1, 6)).summary.warnings, []);
});

Deno.test("finals are never pooled with tuning runs, even after the campaign file has changed", async () => {
  const campaign = await campaignOf(
    "{models: discs-small, algorithm: rrt-c, seeds: 7, tuneSeeds: 4, tune: {delta: [1, 2]}}",
  );
  const { data } = simulate(campaign, ({ delta }) => delta!);
  assert.deepEqual(outline(data), [["final", [7]], ["tune-delta", [4, 4]]]);
  assert.deepEqual(outline({ ...data, blocks: () => [] }), [["other", [7]], ["other-tuning", [4, 4]]]);
});

Deno.test("runs that an edit left behind stay visible, apart from the current ones", () => {
  const data = gridOf([[{ algorithm: "rrt-c" }, steps(1)], [{ algorithm: "harf-c" }, steps(1)]]);
  const blocks = [{ ...data.blocks()[0], seeds: 6 }];
  assert.deepEqual(outline({ ...data, blocks: () => blocks }), [["grid", [6]], ["other", [4, 10]]]);
});

Deno.test("an earlier version of a model is told from the current one", () => {
  const old = makeCell("0123456789", cell.settings);
  const data = dataOf({
    models: [{ name: "m", hash: old.modelHash }, ...models],
    cells: [old, cell],
    blocks: [{ cell, stage: "grid", firstSeed: 1, seeds: 1 }],
    runs: [madeRun(old, 1, 1)],
  });
  assert.deepEqual(groupCampaign(data).map((group) => group.modelLabel), ["m", "m (01234567)"]);
});

Deno.test("labels name what differs", () => {
  const labels = statistics.labelCells([
    { algorithm: "harf-c", delta: 5, timeLimit: 2 },
    { algorithm: "harf-c", delta: 5, timeLimit: 2, kappa: 10, moveProbability: 0.5 },
    { algorithm: "hara-c", timeLimit: 2 },
  ].map((settings) => makeCell("hash", settings)));
  assert.deepEqual(labels, ["harf-c delta=5", "harf-c delta=5 p_r=0.5 kappa=10", "hara-c"]);
});

Deno.test("an outside planner's label has its parameters, and its hash once it has been edited", () => {
  const lab = (hash: string, parameters) => (
    {
      ...cell,
      settings: { algorithm: "lab" },
      outside: { kind: "command" as const, hash, source: "", parameters },
    }
  );
  const many = { a: 1, b: 2, c: 3 };
  assert.deepEqual(statistics.labelCells([lab("h", { bias: 0.2, greedy: true })]), [
    "lab bias=0.2 greedy=true",
  ]);
  assert.deepEqual(statistics.labelCells([lab("h", { ...many, d: 1 }), lab("h", { ...many, d: 2 })]), [
    "lab d=1",
    "lab d=2",
  ]);
  assert.deepEqual(statistics.labelCells([lab("0123456789", {}), lab("abcdef0123", {})]), [
    "lab@01234567",
    "lab@abcdef01",
  ]);
});

Deno.test("an invalid path, a crash and no way are unsolved, and lend a summary no cost", () => {
  const stops = ["invalid-path", "invalid-path", "crashed", "no-way"] as const;
  const { summary } = new Sample(cell, () => [
    madeRun(cell, 0, 1, { makespan: 4, flowtime: 6 }),
    ...stops.map((stop, i) => madeRun(cell, i + 1, Infinity, { stop, length: 1, makespan: 1, flowtime: 1 })),
  ]);
  const { solved, invalid, crashed, noWay, errors, medianSeconds, length, makespan, flowtime } = summary;
  assert.deepEqual([solved, invalid, crashed, noWay, errors, medianSeconds.value], [1, 2, 1, 1, 0, Infinity]);
  assert.deepEqual([length!.mean, makespan!.mean, flowtime!.mean], [11, 4, 6]);
});

Deno.test("only a cell that changed is read again", () => {
  const data = gridOf([[{ algorithm: "rrt-c" }, steps(1)], [{ algorithm: "harf-c" }, steps(1)]]);
  const read: string[] = [];
  let version = 0;
  const live = {
    ...data,
    runs: (id: string) => (read.push(id), data.runs(id)),
    version: () => version,
    cellVersion: (id: string) => id === cell.id ? version : 0,
  };
  assert.equal(groupCampaign(live), groupCampaign(live));
  read.length = 0;
  version++;
  groupCampaign(live);
  assert.deepEqual(read, [cell.id]);
});

Deno.test("comparisons give a direction only where the corrected test does", () => {
  const times = [steps(10), steps(1), steps(100), steps(10.1), steps(1, 3)];
  const [{ contenders }] = groupCampaign(
    gridOf(times.map((t, i) => [{ algorithm: "rrt-c", delta: i + 1 }, t])),
  );
  const found = compareWith(contenders[0], contenders);
  assert.deepEqual(found.map((c) => c.verdict), ["faster", "slower", "no clear difference", "too few runs"]);
  assert.ok(Math.abs(found[0].speedUp!.value - 10) < 1e-9);
  assert.equal(found[0].adjustedP, 4 * found[0].p);
});

Deno.test("a longer time limit is no advantage in the rank test", () => {
  const [{ contenders }] = groupCampaign(gridOf([
    [{ algorithm: "rrt-c", timeLimit: 1 }, steps(Infinity)],
    [{ algorithm: "harf-c" }, steps(20)],
    [{ algorithm: "harl-c" }, Array(10).fill(0.1)],
  ]));
  const [late, early] = compareWith(contenders[0], contenders);
  assert.equal(late.verdict, "no clear difference");
  assert.equal(early.verdict, "faster");
  assert.equal(early.atLeast!.value, 10);
});

Deno.test("one lucky run earns no mark", () => {
  const times = [[0.1, Infinity, Infinity], [3, 3, 3], [2, 2, 2], [4, 4, 4]];
  const [{ contenders }] = groupCampaign(
    gridOf(times.map((t, i) => [{ algorithm: "rrt-c", delta: i + 1 }, t])),
  );
  assert.deepEqual(markBest(contenders).map((marks) => marks.solvedSeconds), [null, "second", "best", null]);
});

Deno.test("success over time is a share of all runs, and ends at the success rate when thinned", () => {
  const curve = statistics.successOverTime(sampleOf([2, 1, 2, Infinity]));
  assert.deepEqual(curve.map((point) => [point.seconds, point.value]), [[1, 0.25], [2, 0.75]]);
  const thinned = statistics.successOverTime(sampleOf([...steps(1, 999), Infinity]), 10);
  assert.deepEqual([thinned.length, thinned[9].value], [10, 0.999]);
});

Deno.test("length over time starts when most runs have a path, and never rises", () => {
  const histories = [[[1, 10], [4, 5]], [[2, 30], [5, 8]], [[3, 50]]];
  const sample = new Sample(
    cell,
    () => histories.map((h, i) => madeRun(cell, i, h[0][0], { lengthOverTime: h })),
  );
  const curve = statistics.lengthOverTime(sample).map((point) => [point.seconds, point.value]);
  assert.deepEqual(curve, [[2, 30], [3, 30], [4, 30], [5, 8]]);
  assert.deepEqual(statistics.lengthOverTime(sampleOf([1, Infinity, Infinity])), []);
});

Deno.test("a box plot sets outliers and unsolved runs apart", () => {
  assert.deepEqual(statistics.boxPlot(sampleOf([1, 2, 3, 4, 100, Infinity]), "firstPathSeconds"), {
    ...{ count: 5, missing: 1, outliers: [100] },
    ...{ whiskerLow: 1, q1: 2, median: 3, q3: 4, whiskerHigh: 4 },
  });
});

Deno.test("a setting's curve joins the contenders that differ in it alone, its default included", () => {
  const settings = [{ moveProbability: 1 }, { moveProbability: 0.5 }, { delta: 3 }];
  const [{ contenders }] = groupCampaign(gridOf(settings.map((s) => [{ algorithm: "rrt-c", ...s }, [1]])));
  const curves = statistics.settingCurves(contenders, "moveProbability");
  assert.deepEqual(curves.map(({ label, points }) => [label, points.map((p) => p.x)]), [["rrt-c", [0.5, 1]]]);
});

Deno.test("another library's planner joins whichever runs of ours the model has, and its length gets no mark", () => {
  const theirs = { ...cell, id: "theirs", external: { library: "OMPL", parameters: {} } };
  const runs = [madeRun(cell, 1, 2), madeRun(theirs, 2 ** 40, 1)];
  const blocks = [{ cell, stage: "final", firstSeed: 1, seeds: 1 }];
  assert.deepEqual(outline(dataOf({ models, cells: [theirs], runs })), [["grid", [1]]]);
  assert.deepEqual(outline(dataOf({ models, cells: [cell, theirs], runs })), [["other", [1, 1]]]);
  const [{ stage, contenders }] = groupCampaign(dataOf({ models, cells: [cell, theirs], blocks, runs }));
  assert.equal(stage, "final");
  assert.deepEqual(markBest(contenders).map((m) => [m.medianSeconds, m.length]), [["second", "best"], [
    "best",
    null,
  ]]);
});
