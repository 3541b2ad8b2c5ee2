import { describeConditions } from "../../experiments/exports/conditions.ts";
import {
  ABSENT,
  type Best,
  bestMatrix,
  condensed,
  COST_TITLES,
  costsOf,
  type Criterion,
  currentResults,
  formatNumber,
  formatPercent,
  type Group,
  type Matrix,
  matrixEntries,
  MISHAPS,
  ownWarnings,
  type Planner,
  settingWords,
  type TimeUnit,
  timeUnitOf,
} from "../../experiments/statistics/mod.ts";
import type { Entry, Page, Table } from "../browser/page_types.ts";
import { type LookOf, plannerLook } from "../looks.ts";
import { mapPaced } from "../pacing.ts";
import { cellLink } from "../selection.ts";
import { formatInterval, shownLabel } from "../wording.ts";
import { modelEntry, numberEntry } from "./entries.ts";
import { notice, warningNotice } from "./lineup.ts";

function bestEntry(planner: Planner, best: Best, criterion: Criterion, { perSecond }: TimeUnit): Entry {
  const { group, contender, mark } = best;
  const { summary } = contender.sample;
  const { medianSeconds, solved, runs, successRate } = summary;
  const mishaps = MISHAPS.filter(({ key }) => summary[key] > 0)
    .map(({ key, title }) => `, ${summary[key]} ${title.toLowerCase()}`);
  const details = [
    criterion === "time" && formatInterval(medianSeconds, (seconds) => formatNumber(seconds * perSecond)),
    solved < runs && `${formatPercent(successRate.value)} solved${mishaps.join("")}`,
    settingWords(planner, shownLabel(contender), contender),
  ];
  return {
    ...numberEntry(criterion === "time" ? medianSeconds.value * perSecond : summary[criterion]?.mean),
    detail: details.filter(Boolean).join("\n") || undefined,
    rank: mark ?? undefined,
    warning: ownWarnings(best).join("; ") || undefined,
    link: cellLink(group, contender),
  };
}

/** Models against planners, each at its best setting by this criterion. */
export function matrixTable(matrix: Matrix, criterion: Criterion, lookOf: LookOf): Table {
  const { planners, rows } = matrix;
  const entries = matrixEntries(matrix);
  const unit = timeUnitOf(entries.map(({ contender }) => contender));
  const picked = criterion === "time" ? "fastest" : "most successful, then cheapest";
  return {
    kind: "table",
    id: `best-${criterion}`,
    title: criterion === "time"
      ? `Median time to first path (${unit.name})`
      : `Mean ${COST_TITLES[criterion].toLowerCase()}`,
    caption: [
      "Bold marks a model's best and underlining its second.",
      criterion === "time"
        ? "Brackets hold 95% intervals, and an unsolved run counts as infinite."
        : "Means are over solved runs, so they flatter a planner that fails.",
      entries.some(({ among }) => among > 1) &&
      `Each planner is at its ${picked} setting, chosen on these same runs, which flatters it a little.`,
    ].filter(Boolean).join(" "),
    columns: [
      { key: "model", title: "Model", text: true },
      ...planners.map((planner) => (
        { key: `${criterion} ${planner.name}`, title: planner.title, look: plannerLook(planner, lookOf) }
      )),
    ],
    sections: [{
      rows: rows.map(({ group, entries: own }) => [
        modelEntry(group),
        ...own.map((best, column) =>
          best ? bestEntry(planners[column], best, criterion, unit) : { text: ABSENT }
        ),
      ]),
    }],
    empty: "This campaign has no tasks.",
  };
}

export async function summaryPage(groups: Group[], lookOf: LookOf): Promise<Page> {
  const current = currentResults(condensed(groups));
  const criteria = ["time", ...costsOf(current.flatMap(({ contenders }) => contenders))] as const;
  const matrices = await mapPaced(criteria, (criterion) => bestMatrix(current, criterion));
  const shown = [...new Map(matrices.flatMap(matrixEntries).map((best) => [best.contender, best])).values()];
  return {
    title: "Summary",
    filters: [],
    blocks: [
      ...notice("conditions", "plain", shown.length > 0 ? [describeConditions(shown)] : []),
      ...warningNotice(shown),
      ...await mapPaced(
        [...criteria.keys()],
        (index) => matrixTable(matrices[index], criteria[index], lookOf),
      ),
    ],
  };
}
