import {
  bestMatrix,
  costsOf,
  type Group,
  hasRuns,
  placedIn,
  plannersAcross,
  type Scaling,
  scalingName,
  scalings,
  withPools,
} from "../../experiments/statistics/mod.ts";
import type { Filter, Page } from "../browser/page_types.ts";
import { bySetting, costQuantity, scalingFigure, SUCCESS, timeQuantity } from "../figures/scaling.ts";
import { chooseTimeMeasure } from "../figures/time_measure.ts";
import type { LookOf } from "../looks.ts";
import { mapPaced } from "../pacing.ts";
import { algorithmFilter, filterContenders, menu, settingFilters } from "../selection.ts";
import { notice, warningNotice } from "./lineup.ts";
import { matrixTable } from "./summary.ts";

const HINT = "This campaign has no family to plot. Give a generator a list in the campaign file, as in " +
  "models: [{ generate: discs, count: [10, 20, 40] }], or a glob of problems that differ in their robots.";

/** Narrows the lines down a menu at a time. What the address does not give, or gives wrongly, is the first. */
function chooseScaling(all: Scaling[], query: URLSearchParams): { scaling: Scaling; filters: Filter[] } {
  let left = all;
  const narrow = (label: string, parameter: string, read: (scaling: Scaling) => string): Filter[] => {
    const values = [...new Set(left.map(read))];
    const chosen = values.find((value) => value === query.get(parameter)) ?? values[0];
    left = left.filter((scaling) => read(scaling) === chosen);
    return menu(label, parameter, values.map((value) => [value, value]), chosen);
  };
  const filters = [
    ...narrow("Family", "family", ({ family }) => family),
    ...narrow("Against", "axis", ({ axis }) => axis),
  ];
  for (const [index, [axis]] of left[0].held.entries()) {
    filters.push(...narrow(axis, `at.${axis}`, ({ held }) => String(held[index]?.[1])));
  }
  return { scaling: left[0], filters };
}

/** Time, success and each cost along one line through a family. */
export async function scalingLinePage(given: Scaling, query: URLSearchParams, lookOf: LookOf): Promise<Page> {
  const all = given.points.flatMap(({ group }) => group.contenders);
  const kept = new Set(filterContenders(all, query));
  const points = given.points.map(({ value, group }) => (
    { value, group: { ...group, contenders: group.contenders.filter((contender) => kept.has(contender)) } }
  ));
  const groups = points.map(({ group }) => group);
  const planners = plannersAcross(groups);
  const hasRivals = planners.some(({ contenders }) => [...contenders.values()].some((own) => own.length > 1));
  const show = hasRivals && query.get("show") === "all" ? "all" : "best";
  const lines = show === "all" ? planners.flatMap(bySetting) : planners;
  const time = chooseTimeMeasure(query);
  const quantities = [timeQuantity(time.measure), SUCCESS, ...costsOf([...kept]).map(costQuantity)];
  const figures = await mapPaced(
    quantities,
    (quantity) => scalingFigure({ ...given, points }, lines, quantity, lookOf),
  );
  return {
    title: `Scaling: ${scalingName(given)}`,
    filters: [
      ...hasRivals ? menu("Settings", "show", [["best", "Best of each"], ["all", "All"]], show) : [],
      ...settingFilters({ query }, all),
      ...time.filters,
      ...algorithmFilter({ query, lookOf }, all),
    ],
    blocks: [
      ...notice("remarks", "plain", kept.size === 0 ? ["The filters leave no contender."] : []),
      ...warningNotice(groups.flatMap((group) => placedIn(group, group.contenders.filter(hasRuns)))),
      // An odd one out would leave a gap, and time deserves the room.
      ...figures.with(0, { ...figures[0], wide: figures.length % 2 === 1 }),
      matrixTable(bestMatrix(groups, "time"), "time", lookOf),
    ],
  };
}

export async function scalingPage(groups: Group[], lookOf: LookOf, query: URLSearchParams): Promise<Page> {
  const all = scalings(withPools(groups));
  if (all.length === 0) return { title: "Scaling", filters: [], blocks: notice("remarks", "plain", [HINT]) };
  const { scaling, filters } = chooseScaling(all, query);
  const page = await scalingLinePage(scaling, query, lookOf);
  return { ...page, filters: [...filters, ...page.filters] };
}
