import {
  byMedian,
  type Contender,
  hasRuns,
  type Phrases,
  type Placed,
  placedIn,
  plural,
  warningSentences,
  withPublished,
} from "../../experiments/statistics/mod.ts";
import type { Filter, Notice } from "../browser/page_types.ts";
import {
  algorithmFilter,
  fastestOfEach,
  filterContenders,
  menu,
  modelFilter,
  type Selection,
  settingFilters,
  stageFilter,
} from "../selection.ts";
import { formatWhole, shownLabel } from "../wording.ts";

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

export function warningNotice(entries: readonly Placed[], phrasesOf?: Phrases): Notice[] {
  return notice("warnings", "warning", warningSentences(entries, shownLabel, phrasesOf));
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
  if (contenders.some(({ pooled }) => pooled)) {
    remarks.push("Results are pooled over instances, which are the same for every planner.");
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
      ...warningNotice(placedIn(group, contenders), purpose === "table" ? withPublished : undefined),
    ],
  };
}

export function groupTitle({ group, stages }: Selection): string {
  return stages.length > 1 ? `${group.modelLabel}: ${group.title.toLowerCase()}` : group.modelLabel;
}
