import { byMedian, type Contender, plural } from "../../experiments/statistics/mod.ts";
import type { Filter, Notice } from "../browser/page_types.ts";
import {
  algorithmFilter,
  fastestOfEach,
  filterContenders,
  hasRuns,
  menu,
  modelFilter,
  type Selection,
  settingFilters,
  stageFilter,
} from "../selection.ts";
import { formatWhole, listSome, shownLabel } from "../wording.ts";

/** Beyond this many contenders, charts start with each algorithm's fastest. */
const COMFORTABLE = 8;
const MOST_CHARTED = 48;

/** The contenders that a page sets side by side, with the filters that chose them. */
export interface Lineup {
  contenders: Contender[];
  filters: Filter[];
  notices: Notice[];
}

export function notice(id: string, tone: Notice["tone"], lines: string[]): Notice[] {
  return lines.length > 0 ? [{ kind: "notice", id, tone, lines }] : [];
}

export function warningNotice(contenders: readonly Contender[]): Notice[] {
  const named = contenders.flatMap((contender) =>
    contender.sample.summary.warnings.map((text) => ({ text, contender }))
  );
  const lines = [...Map.groupBy(named, ({ text }) => text)].map(([text, same]) =>
    `${listSome(same.map(({ contender }) => shownLabel(contender)))}: ${text}.`
  );
  const shown = lines.length > 5
    ? [...lines.slice(0, 4), `${lines.length - 4} more are marked in the table.`]
    : lines;
  for (
    const [key, what] of [["cpus", "on different CPUs"], [
      "revisions",
      "at different planner revisions",
    ]] as const
  ) {
    const measured = contenders.filter(({ cell }) => key === "cpus" || !cell.external);
    const kinds = new Set(measured.map(({ sample }) => sample.summary[key].join(" + ")).filter(Boolean));
    if (kinds.size > 1) {
      shown.push(`These contenders ran ${what}, so their times may not compare: ${listSome([...kinds])}.`);
    }
  }
  return notice("warnings", "warning", shown);
}

export function chooseLineup(selection: Selection, purpose: "charts" | "table"): Lineup {
  const { query, group } = selection;
  const matching = filterContenders(group.contenders, query);
  const crowded = purpose === "charts" && matching.length > COMFORTABLE;
  const show = ["best", "all"].find((mode) => mode === query.get("show")) ?? (crowded ? "best" : "all");
  const hasRivals = new Set(matching.map(({ algorithm }) => algorithm)).size < matching.length;
  let contenders = show === "best"
    ? fastestOfEach(matching)
    : purpose === "table"
    ? matching
    : matching.filter(hasRuns);

  const remarks: string[] = [];
  if (show === "best" && hasRivals && contenders.length > 0) {
    remarks.push(
      "Each algorithm is shown at its fastest settings, chosen on these same runs, which flatters it a little.",
    );
  }
  if (purpose === "charts" && contenders.length > MOST_CHARTED) {
    remarks.push(
      `Showing the ${MOST_CHARTED} fastest of ${plural(contenders.length, "contender")}. The table has all.`,
    );
    contenders = byMedian(contenders).slice(0, MOST_CHARTED);
  }
  const [done, planned] = contenders.reduce(
    ([a, b], each) => [a + each.sample.summary.runs, b + each.planned],
    [0, 0],
  );
  if (done > 0 && done < planned) {
    remarks.push(`${formatWhole(done)} of ${formatWhole(planned)} runs are in.`);
  }
  if (matching.length === 0) remarks.push("The filters leave no contender.");

  const modes: [string, string][] = [["best", "Fastest of each"], ["all", "All"]];
  return {
    contenders,
    filters: [
      ...modelFilter(selection),
      ...stageFilter(selection),
      ...hasRivals ? menu("Settings", "show", modes, show) : [],
      ...settingFilters(selection, group.contenders),
      ...algorithmFilter(selection, group.contenders),
    ],
    notices: [
      ...notice("remarks", "plain", remarks.length ? [remarks.join(" ")] : []),
      ...warningNotice(contenders),
    ],
  };
}

export function groupTitle({ group, stages }: Selection): string {
  return stages.length > 1 ? `${group.modelLabel}: ${group.title.toLowerCase()}` : group.modelLabel;
}
