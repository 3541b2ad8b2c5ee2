import {
  type Contender,
  type Group,
  knobName,
  type Placed,
  placedIn,
} from "../../experiments/statistics/mod.ts";
import type { Page } from "../browser/page_types.ts";
import { heatMaps } from "../figures/heat_map.ts";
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
  varyingKnobs,
} from "../selection.ts";
import { notice, warningNotice } from "./lineup.ts";

/** A cell that two tuning stages share is drawn once, from the stage that ran it most. */
function distinctCells(groups: Group[], kept: Set<Contender>): Placed[] {
  const entries = groups.flatMap((group) => placedIn(group)).filter(({ contender }) => kept.has(contender));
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

  const curves = await mapPaced([...varyingKnobs(contenders).keys()], (setting) => {
    const source = tuning.find(({ tuned }) => tuned === knobName(setting)) ?? group;
    const kept = new Set(filterContenders(contenders, query, [setting]));
    const own = source.contenders.filter((contender) => kept.has(contender));
    return timeAgainstSetting({ group: source, lookOf }, own, setting, { measure, everyCurve });
  });
  // A filter on a knob holds it, so that the maps are over the next ones that vary. Delta and p_r always stay.
  const mapped = new Set(filterContenders(contenders, query, ["delta", "moveProbability"]));
  const entries = distinctCells(tuning.length > 0 ? tuning : [group], mapped);
  // Some marks read their runs, once, which is done here where the server can give way.
  await mapPaced(entries, ({ contender }) => measure.mark(contender));
  const maps = heatMaps(entries, lookOf, measure);
  const figures = [...curves, ...maps].filter((figure) => figure !== undefined);

  const hint = "No contenders here differ in one numeric setting alone. " +
    "List several values of a setting, such as delta, or of a planner's parameter in the campaign file to see their effect.";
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
    blocks: figures.length > 0 ? [...warningNotice(entries), ...figures] : notice("remarks", "plain", [hint]),
  };
}
