import { type Contender, type Cost, COST_TITLES, costsOf } from "../../experiments/statistics/mod.ts";
import type { Filter } from "../browser/page_types.ts";
import { menu } from "../selection.ts";

export const COST_AXES: Record<Cost, string> = { ...COST_TITLES, length: "Path length" };

/** The cost that the address asks for, or else the objective that these contenders were given. */
export function chooseCost(
  query: URLSearchParams,
  contenders: readonly Contender[],
): { cost: Cost; filters: Filter[] } {
  const recorded = costsOf(contenders);
  const objective = contenders.map(({ cell }) => cell.settings.objective).find(Boolean);
  const cost =
    [query.get("cost"), objective].flatMap((name) => recorded.filter((each) => each === name))[0] ?? "length";
  return { cost, filters: menu("Cost", "cost", recorded.map((name) => [name, COST_TITLES[name]]), cost) };
}
