import type { SettingName } from "../../planner/model/settings.ts";
import {
  ABSENT,
  type Contender,
  COST_TITLES,
  costsOf,
  formatNumber,
  formatPercent,
  formatSpread,
  type Group,
  hasRuns,
  mishapsOf,
  type Placed,
  placedIn,
} from "../../experiments/statistics/mod.ts";
import type { Choice, Facts, Page } from "../browser/page_types.ts";
import { overTimeFigure } from "../figures/over_time.ts";
import type { LookOf } from "../looks.ts";
import { menu } from "../selection.ts";
import { formatInterval, formatWhole, shownLabel, shownValue } from "../wording.ts";
import { notice, warningNotice } from "./lineup.ts";
import { runTable } from "./run_table.ts";

/** A cell at each of its stages. */
export function homesOf(groups: Group[], cellId: string | null): Placed[] {
  return groups.flatMap((group) =>
    group.contenders.filter(({ cell }) => cell.id === cellId).map((contender) => ({ group, contender }))
  );
}

export function modelCrumb({ modelLabel }: Group): Choice {
  const link = {
    page: "table",
    model: modelLabel,
    cell: null,
    runs: null,
    seed: null,
    sort: null,
    from: null,
  };
  return { label: modelLabel, link, chosen: false };
}

export function missingPage(what: string): Page {
  return {
    title: "Not found",
    filters: [],
    blocks: notice("missing", "warning", [`This campaign has no such ${what}.`]),
  };
}

function summaryFacts(contender: Contender): Facts {
  const { sample: { summary }, planned } = contender;
  const { runs, successRate, medianSeconds, solvedSeconds, steeringRate, nodes } = summary;
  return {
    kind: "facts",
    id: "summary",
    facts: [
      { label: "Runs", value: formatWhole(runs), detail: `of ${formatWhole(planned)}` },
      {
        label: "Success",
        value: formatPercent(successRate.value),
        detail: formatInterval(successRate, formatPercent),
      },
      ...mishapsOf([contender]).map(({ key, title }) => ({
        label: title,
        value: formatWhole(summary[key]),
        detail: "counted as unsolved",
      })),
      {
        label: "Median time (s)",
        value: formatNumber(medianSeconds.value),
        detail: formatInterval(medianSeconds),
      },
      { label: "Mean time (s)", value: formatSpread(solvedSeconds), detail: "solved runs only" },
      ...costsOf([contender]).map((cost) => ({
        label: COST_TITLES[cost],
        value: formatSpread(summary[cost]),
        detail: "solved runs only",
      })),
      ...steeringRate === null && nodes === null ? [] : [{
        label: "Steering rate",
        value: steeringRate?.toFixed(3) ?? ABSENT,
        detail: `${formatWhole(nodes)} nodes a run`,
      }],
    ],
  };
}

function describeSettings({ cell: { settings, external, outside } }: Contender): string {
  const ours = Object.entries(settings).map(([name, value]) =>
    `${name}: ${shownValue(name as SettingName, value)}`
  );
  const theirs = Object.entries((external ?? outside)?.parameters ?? {}).map(([name, value]) =>
    `${name}: ${value}`
  );
  const origin = outside ? [`${outside.kind}: ${outside.source} (${outside.hash.slice(0, 8)})`] : [];
  return [...ours, ...theirs, ...origin].join(" · ");
}

export async function cellPage(groups: Group[], query: URLSearchParams, lookOf: LookOf): Promise<Page> {
  const homes = homesOf(groups, query.get("cell"));
  if (homes.length === 0) return missingPage("cell");
  const { group, contender } = homes.find((home) => home.group.stage === query.get("runs")) ?? homes[0];
  const results = hasRuns(contender)
    ? [
      summaryFacts(contender),
      await overTimeFigure({ group, lookOf }, [contender], "success"),
      await overTimeFigure({ group, lookOf }, [contender], "length"),
    ]
    : [];
  return {
    title: shownLabel(contender),
    trail: [modelCrumb(group)],
    filters: menu("Stage", "runs", homes.map((home) => [home.group.stage, home.group.title]), group.stage),
    blocks: [
      ...notice("settings", "plain", [describeSettings(contender)]),
      ...warningNotice(placedIn(group, [contender])),
      ...results,
      runTable({ group, contender }, groups, query),
    ],
  };
}
