import { byMedian } from "../../experiments/statistics/mod.ts";
import type { Page } from "../browser/page_types.ts";
import { overTimeFigure } from "../figures/over_time.ts";
import { barFigure, boxFigure } from "../figures/rows.ts";
import { chooseTimeMeasure } from "../figures/time_measure.ts";
import { timeAgainstLength } from "../figures/trade_off.ts";
import type { Selection } from "../selection.ts";
import { chooseLineup, groupTitle } from "./lineup.ts";

export async function comparePage(selection: Selection): Promise<Page> {
  const { contenders, filters, notices } = chooseLineup(selection, "charts");
  const time = chooseTimeMeasure(selection.query);
  const ranked = byMedian(contenders);
  return {
    title: groupTitle(selection),
    filters: filters.toSpliced(-1, 0, ...time.filters),
    blocks: [
      ...notices,
      timeAgainstLength(selection, contenders, time.measure),
      await overTimeFigure(selection, contenders, "success"),
      await boxFigure(selection, ranked, "time"),
      await boxFigure(selection, ranked, "length"),
      barFigure(selection, ranked, "steeringRate"),
      barFigure(selection, ranked, "nodes"),
      { ...await overTimeFigure(selection, contenders, "length"), wide: true },
    ],
  };
}
