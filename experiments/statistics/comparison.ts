import { medianRatio } from "./bootstrap.ts";
import { ALPHA, type Estimate, MIN_RUNS_FOR_INTERVAL } from "./estimates.ts";
import type { Contender } from "./groups.ts";
import { compareInPairs, type PairedFigures } from "./paired.ts";
import { holm, type RankTest, rankTest } from "./rank_sum.ts";
import type { Sample } from "./sample.ts";

export interface Comparison extends Partial<Pick<PairedFigures, "pairs" | "costRatios">> {
  contender: Contender;
  /**
   * The baseline's median time over the contender's, with a bootstrap interval; null if both are infinite.
   * With `pairs`, it is the median of that ratio over the instances that either solved.
   */
  speedUp: Estimate | null;
  /** When the baseline's unsolved runs make that infinite: the speed-up had they been solved as they ended. */
  atLeast: Estimate | null;
  /** Of the rank test, before and after Holm's correction over this call's comparisons. */
  p: number;
  adjustedP: number;
  verdict: "faster" | "slower" | "no clear difference" | "too few runs";
}

type Figures = RankTest & Pick<Comparison, "speedUp" | "atLeast" | "pairs" | "costRatios">;

/** Compares each contender that has runs, the baseline aside, with the baseline; in pairs where it can. */
export function compareWith(baseline: Contender, contenders: readonly Contender[]): Comparison[] {
  const base = baseline.sample;
  if (base.times.length === 0) return [];
  const others = contenders.filter(({ sample }) => sample !== base && sample.times.length > 0);
  const found = others.map(({ sample, pooled }): Figures => {
    // A run solved after the other side's limit cannot be ranked against one that was cut off there.
    const limits = [base.summary.timeLimit, sample.summary.timeLimit];
    const limit = limits[0] === limits[1] ? Infinity : Math.min(...limits);
    const paired = pooled && baseline.pooled
      ? compareInPairs(base.columns, sample.columns, limit)
      : undefined;
    return paired ?? compareApart(base, sample, limit);
  });
  const adjusted = holm(found.map(({ p }) => p));
  return others.map((contender, index) => {
    const { firstBelow, ...figures } = found[index];
    const few = Math.min(contender.sample.times.length, base.times.length) < MIN_RUNS_FOR_INTERVAL;
    const direction = firstBelow > 0.5 ? "faster" : "slower";
    return {
      contender,
      ...figures,
      adjustedP: adjusted[index],
      verdict: few ? "too few runs" : adjusted[index] < ALPHA ? direction : "no clear difference",
    };
  });
}

function compareApart(base: Sample, own: Sample, limit: number): Figures {
  const censored = ({ times, summary }: Sample): Float64Array =>
    summary.timeLimit > limit ? times.map((time) => time > limit ? Infinity : time) : times;
  const speedUp = medianRatio(base.times, own.times);
  return {
    ...rankTest(censored(own), censored(base)),
    speedUp,
    atLeast: speedUp?.value === Infinity ? medianRatio(base.columns.spent.toSorted(), own.times) : null,
  };
}
