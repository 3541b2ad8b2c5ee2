// The expected values are SciPy 1.17's: binomtest, quantile_test, norm.sf, mannwhitneyu and bootstrap.
import assert from "node:assert/strict";
import { normalTail } from "../../experiments/statistics/distributions.ts";
import * as statistics from "../../experiments/statistics/mod.ts";
import { Random } from "../../planner/sampling/random.ts";
import { near } from "./support.ts";

const { ascending, holm, median, medianRatio, proportion, quantile, rankTest, spread } = statistics;
const series = (length: number, term: (i: number) => number) =>
  ascending(Array.from({ length }, (_, i) => term(i)));

Deno.test("success intervals are Clopper and Pearson's", () => {
  for (
    const [successes, trials, low, high] of [
      [0, 10, 0, 0.3084971078],
      [10, 10, 0.6915028922, 1],
      [24, 50, 0.3366050916, 0.6258480549],
      [47, 50, 0.8345180534, 0.9874514122],
      [1, 3, 0.0084037587, 0.9057006759],
      [3, 100_000, 6.1867639e-6, 8.7670203e-5],
      [500_000, 1_000_000, 0.4990195192, 0.5009804808],
    ]
  ) {
    near(proportion(successes, trials).low, low, 1e-5);
    near(proportion(successes, trials).high, high, 1e-5);
  }
});

Deno.test("the median's interval takes the tabulated order statistics", () => {
  const ranks = [[6, 1], [9, 2], [10, 2], [20, 6], [50, 18], [100, 40], [1000, 469], [100_000, 49_690]];
  for (const [n, k] of ranks) {
    assert.deepEqual(median(series(n, (i) => i + 1)), { value: (n + 1) / 2, low: k, high: n + 1 - k });
  }
  assert.deepEqual(median([1, 2, 3, 4, 5]), { value: 3, low: 0, high: Infinity });
});

Deno.test("infinite values take part in medians and quantiles", () => {
  assert.deepEqual(median([1, 2, 3, 4, Infinity, Infinity]), { value: 3.5, low: 1, high: Infinity });
  assert.equal(median([1, 2, 3, Infinity, Infinity, Infinity]).value, Infinity);
  assert.equal(quantile([Infinity, Infinity], 0.5), Infinity);
  assert.equal(quantile([1, 2, 3, 4], 0.25), 1.75);
});

Deno.test("the deviation is the sample's, and is not lost under a large mean", () => {
  assert.deepEqual(spread([4, 7, 13, 16].map((x) => x + 1e9)), { mean: 1e9 + 10, sd: Math.sqrt(30) });
  assert.deepEqual(spread(Array(8).fill(0.1)), { mean: 0.1, sd: 0 });
  assert.deepEqual(spread([3]), { mean: 3, sd: null });
});

Deno.test("the normal tail keeps its relative accuracy far out", () => {
  const tails = [[0, 0.5], [1, 0.158655253931], [3, 1.34989803163e-3], [3.5, 2.32629079036e-4], [
    10,
    7.61985302416e-24,
  ]];
  for (const [z, tail] of tails) near(normalTail(z), tail, 1e-9);
});

Deno.test("the rank test is exact for small samples, ties included, and normal for large ones", () => {
  const small = rankTest([16, 19, 22, 24, 29], [11, 12, 17, 20]);
  near(small.p, 1 / 9);
  near(small.firstBelow, 3 / 20);
  near(rankTest([1, 2, 2, 3, Infinity, Infinity], [2, 4, ...Array(5).fill(Infinity)]).p, 0.148018648);
  near(rankTest(series(30, (i) => i * 7 % 23), series(25, (i) => i * 5 % 19 + 6)).p, 0.081344698);
  for (const n of [3, 30]) assert.equal(rankTest(Array(n).fill(Infinity), Array(n).fill(Infinity)).p, 1);
});

Deno.test("Holm's correction steps down and never reorders", () => {
  holm([0.01, 0.04, 0.03, 0.005]).forEach((p, i) => near(p, [0.03, 0.06, 0.06, 0.02][i]));
  assert.deepEqual(holm([0.7, 0.9]), [1, 1]);
});

Deno.test("the speed-up's interval is that of resampling the runs", () => {
  const { value, low, high } = medianRatio(series(40, (i) => 1.08 ** i), series(31, (i) => 0.2 + 0.05 * i))!;
  near(value, 4.724556949);
  near(low, 2.7973, 0.04);
  near(high, 8.2435, 0.04);
});

Deno.test("the speed-up's interval holds the true ratio about 95 times in 100", () => {
  const random = new Random(5);
  const draw = (scale: number) => series(30, () => -scale * Math.log(1 - random.uniform()));
  const intervals = Array.from({ length: 600 }, () => medianRatio(draw(3), draw(1))!);
  const covered = intervals.filter(({ low, high }) => low <= 3 && 3 <= high).length / intervals.length;
  assert.ok(covered > 0.92 && covered < 0.985, String(covered));
});

Deno.test("a ratio claims nothing that timeouts hide", () => {
  const mostly = (solved: number) => series(20, (i) => i < solved ? i + 1 : Infinity);
  assert.equal(medianRatio(mostly(2), mostly(3)), null);
  assert.deepEqual(medianRatio(mostly(11), mostly(11)), { value: 1, low: 0, high: Infinity });
  assert.equal(medianRatio(mostly(0), mostly(20))!.low, Infinity);
});

Deno.test("rounding never turns nearly all into all, or a large number into an exponent", () => {
  assert.deepEqual([0, 0.001, 0.48, 0.999, 1].map(statistics.formatPercent), [
    "0%",
    "1%",
    "48%",
    "99%",
    "100%",
  ]);
  const shown = [1951.6, 999.7, 0.04, Infinity].map((value) => statistics.formatNumber(value));
  assert.deepEqual(shown, ["1952", "1000", "0.0400", "∞"]);
});
