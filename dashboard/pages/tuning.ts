import type { Contender, Group } from "../../experiments/statistics/mod.ts";
import type { Page } from "../browser/page_types.ts";
import { heatMap, type Staged } from "../figures/heat_map.ts";
import { timeAgainstSetting } from "../figures/setting_curve.ts";
import { chooseTimeMeasure } from "../figures/time_measure.ts";
import { mapPaced } from "../pacing.ts";
import {
  algorithmFilter,
  filterContenders,
  menu,
  modelFilter,
  type Selection,
  settingFilters,
  stageFilter,
  varyingSettings,
} from "../selection.ts";
import { notice, warningNotice } from "./lineup.ts";

/** A cell that two tuning stages share is drawn once, from the stage that ran it most. */
function distinctCells(groups: Group[], kept: Set<Contender>): Staged[] {
  const entries = groups.flatMap((group) =>
    group.contenders.filter((contender) => kept.has(contender)).map((contender) => ({ group, contender }))
  );
  return [...Map.groupBy(entries, ({ contender }) => contender.cell.id).values()].map((same) =>
    same.reduce((a, b) => b.contender.sample.summary.runs > a.contender.sample.summary.runs ? b : a)
  );
}

/** How time depends on each setting: from the tuning stages if there are any, and from the chosen stage. */
export async function tuningPage(selection: Selection): Promise<Page> {
  const { query, lookOf, group, stages } = selection;
  const tuning = stages.filter(({ tuned }) => tuned !== undefined);
  const contenders = [...new Set([...tuning, group])].flatMap((each) => each.contenders);
  const { measure, filters } = chooseTimeMeasure(query);
  const everyCurve = query.get("show") === "all";

  const curves = await mapPaced([...varyingSettings(contenders).keys()], (setting) => {
    const source = tuning.find(({ tuned }) => tuned === setting) ?? group;
    const kept = new Set(filterContenders(contenders, query, [setting]));
    const own = source.contenders.filter((contender) => kept.has(contender));
    return timeAgainstSetting({ group: source, lookOf }, own, setting, { measure, everyCurve });
  });
  const mapped = new Set(filterContenders(contenders, query, ["delta", "moveProbability"]));
  const entries = distinctCells(tuning.length > 0 ? tuning : [group], mapped);
  const byAlgorithm = [...Map.groupBy(entries, ({ contender }) => contender.algorithm).values()];
  const maps = await mapPaced(byAlgorithm, (own) => heatMap(own, lookOf, measure));
  const figures = [...curves, ...maps].filter((figure) => figure !== undefined);

  const hint = "No contenders here differ in one numeric setting alone. " +
    "List several values of delta, moveProbability or kappa in the campaign file to see their effect.";
  const modes: [string, string][] = [["best", "Fastest of each"], ["all", "All"]];
  return {
    title: group.modelLabel,
    filters: [
      ...modelFilter(selection),
      ...tuning.length > 0 ? [] : stageFilter(selection),
      ...menu("Settings", "show", modes, everyCurve ? "all" : "best"),
      ...settingFilters(selection, contenders),
      ...filters,
      ...algorithmFilter(selection, contenders),
    ],
    blocks: figures.length > 0
      ? [...warningNotice(entries.map(({ contender }) => contender)), ...figures]
      : notice("remarks", "plain", [hint]),
  };
}
