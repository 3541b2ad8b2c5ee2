import { byMedian, costsOf } from "../../experiments/statistics/mod.ts";
import type { Figure, Page } from "../browser/page_types.ts";
import { chooseCost } from "../figures/cost_measure.ts";
import { overTimeFigure } from "../figures/over_time.ts";
import { barFigure, boxFigure } from "../figures/rows.ts";
import { chooseTimeMeasure } from "../figures/time_measure.ts";
import { timeAgainstCost } from "../figures/trade_off.ts";
import type { Selection } from "../selection.ts";
import { chooseLineup, groupTitle } from "./lineup.ts";

export async function comparePage(selection: Selection): Promise<Page> {
  const { contenders, filters, notices } = chooseLineup(selection, "charts");
  const time = chooseTimeMeasure(selection.query);
  const cost = chooseCost(selection.query, contenders);
  const ranked = byMedian(contenders);
  const spreads: Figure[] = [];
  for (const measure of new Set(["time", "length", ...costsOf(contenders)] as const)) {
    spreads.push(await boxFigure(selection, ranked, measure));
  }
  return {
    title: groupTitle(selection),
    filters: filters.toSpliced(-1, 0, ...time.filters, ...cost.filters),
    blocks: [
      ...notices,
      timeAgainstCost(selection, contenders, time.measure, cost.cost),
      await overTimeFigure(selection, contenders, "success"),
      ...spreads,
      barFigure(selection, ranked, "steeringRate"),
      barFigure(selection, ranked, "nodes"),
      { ...await overTimeFigure(selection, contenders, "length"), wide: true },
    ],
  };
}
