// The expected values are SciPy 1.17's: wilcoxon (exact, by permutation and normal) and quantile_test.
import assert from "node:assert/strict";
import { compareWith, groupCampaign, markBest } from "../../experiments/statistics/mod.ts";
import { signedRankTest } from "../../experiments/statistics/signed_rank.ts";
import { Random } from "../../planner/sampling/random.ts";
import { MemoryCampaign } from "../dashboard/memory_campaign.ts";
import { near, series } from "./support.ts";

type Times = (number | null)[];

function compare(base: Times, own: Times, { pooled = true, firstSeed = 1, timeLimit = 1e7 } = {}) {
  const view = new MemoryCampaign();
  view.addModel("m", { family: { name: "f", axes: { count: 1 }, pooled } });
  view.addRuns(view.addCell("m", { algorithm: "rrt-c", timeLimit }, { seeds: base.length }), base, {
    makespan: 4,
  });
  const cell = view.addCell("m", { algorithm: "harf-c", timeLimit: 1e7 }, { seeds: own.length, firstSeed });
  view.addRuns(cell, own, { makespan: 3 });
  const [{ contenders }] = groupCampaign(view);
  return compareWith(contenders[0], contenders)[0];
}

Deno.test("the signed-rank test is exact for few pairs, with ties, zeros and infinities, and normal for many", () => {
  near(signedRankTest([1.5, -0.25, 3, 4.5, -2, 6, 7, 0.75, 5, 9]).p, 0.01953125);
  near(signedRankTest([1, 1, -1, 2, 0, 0, -3, Infinity, Infinity, -Infinity, 2, 5]).p, 0.298828125);
  near(signedRankTest(series(50, (i) => (i + 1) * (i % 3 === 0 ? -1 : 1))).p, 0.0399683465);
  near(signedRankTest(series(120, (i) => i * 7 % 23 - 9)).p, 0.00321050007);
  assert.equal(signedRankTest([0, 0]).p, 1);
});

Deno.test("pairing finds a steady gain that the spread of the instances hides", () => {
  const base = series(21, (i) => 2 ** i);
  const own = base.map((time, i) => time / (1.051 + 0.02 * (i * 5 % 21 - 5)));
  const { speedUp, p, verdict, pairs, costRatios } = compare(base, own);
  [1.151, 1.051, 1.251].forEach((expected, i) =>
    near([speedUp!.value, speedUp!.low, speedUp!.high][i], expected)
  );
  near(p, 4.10079956e-5);
  assert.deepEqual([verdict, pairs, costRatios!.makespan!.value, costRatios!.flowtime], [
    "faster",
    21,
    0.75,
    null,
  ]);
  assert.equal(compare(own, base).verdict, "slower");
  const apart = compare(base, own, { pooled: false });
  assert.deepEqual([apart.verdict, apart.pairs], ["no clear difference", undefined]);
});

Deno.test("runs pair by seed, and contenders that share no seed are compared apart", () => {
  const shifted = compare(series(12, (i) => 2 ** i), series(12, (i) => 2 ** (i + 3)), { firstSeed: 5 });
  assert.deepEqual([shifted.pairs, shifted.speedUp!.value], [8, 2]);
  assert.equal(compare(Array(8).fill(1), Array(8).fill(2), { firstSeed: 50 }).pairs, undefined);
});

Deno.test("an instance that one side solved counts for it, and one that neither solved for nobody", () => {
  const none = Array(10).fill(null);
  const { speedUp, atLeast, p } = compare(none, [...Array(7).fill(2), null, null, null]);
  assert.deepEqual([speedUp!.value, atLeast!.value, p], [Infinity, 30, 2 / 2 ** 7]);
  assert.deepEqual([compare(none, none).speedUp, compare(none, none).verdict], [null, "no clear difference"]);
  assert.equal(compare(none, Array(10).fill(2), { timeLimit: 1 }).p, 1);
});

Deno.test("between equals, the paired test and interval each err at most about 5 times in 100", () => {
  const random = new Random(3);
  const found = series(400, () => {
    const hardness = series(17, () => Math.exp(2 * random.normal()));
    const draw = () =>
      hardness.map((scale) => scale * Math.exp(random.normal())).map((t) => t > 8 ? null : t);
    return compare(draw(), draw());
  });
  const rejected = found.filter(({ p }) => p < 0.05).length;
  const missed = found.filter(({ speedUp }) => speedUp!.low > 1 || speedUp!.high < 1).length;
  assert.ok(rejected > 8 && rejected < 32 && missed > 2 && missed < 32, `${rejected} ${missed}`);
});

Deno.test("a planner that solves only the easy instances is not marked for its mean cost", () => {
  const view = new MemoryCampaign();
  view.addModel("m", { family: { name: "f", axes: { count: 1 }, pooled: true } });
  view.addRuns(view.addCell("m", { algorithm: "rrt-c" }), [1, 1, 1, null], { flowtime: 5 });
  view.addRuns(view.addCell("m", { algorithm: "harf-c" }), [2, 2, 2, 2], { flowtime: 9 });
  const marks = markBest(groupCampaign(view)[0].contenders);
  assert.deepEqual(marks.map((own) => [own.medianSeconds, own.flowtime]), [["best", null], [
    "second",
    "best",
  ]]);
});
