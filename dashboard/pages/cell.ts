import type { SettingName } from "../../planner/model/settings.ts";
import type { Run } from "../../experiments/records.ts";
import {
  ABSENT,
  type Contender,
  formatNumber,
  formatPercent,
  formatSpread,
  type Group,
} from "../../experiments/statistics/mod.ts";
import type { Choice, Column, Entry, Facts, Page, Table } from "../browser/page_types.ts";
import { sortBy } from "../browser/sort_rows.ts";
import { overTimeFigure } from "../figures/over_time.ts";
import type { LookOf } from "../looks.ts";
import { hasRuns, menu } from "../selection.ts";
import { formatInterval, formatWhole, shownLabel, shownSetting } from "../wording.ts";
import { countEntry, numberEntry, onePage } from "./entries.ts";
import { notice, warningNotice } from "./lineup.ts";

/** A cell at one stage. */
export interface Home {
  group: Group;
  contender: Contender;
}

export function homesOf(groups: Group[], cellId: string | null): Home[] {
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

const RUN_COLUMNS: (Column & { key: keyof Run; entry?(value: number | null): Entry })[] = [
  { key: "seed", title: "Seed" },
  { key: "stop", title: "Stop", text: true },
  { key: "firstPathSeconds", title: "First path (s)", entry: numberEntry },
  { key: "seconds", title: "Total (s)", entry: numberEntry },
  { key: "length", title: "Length", entry: (value) => numberEntry(value, 4) },
  { key: "iterations", title: "Iterations", entry: countEntry },
  { key: "nodes", title: "Nodes", entry: countEntry },
  { key: "worker", title: "Worker", text: true },
  { key: "cpu", title: "CPU", text: true },
];

function runTable({ sample }: Contender, query: URLSearchParams): Table {
  const sort = query.get("sort") ?? "";
  const by = RUN_COLUMNS.find(({ key }) => sort === key || sort === `-${key}`)?.key;
  const { runs } = sample;
  const sorted = by ? sortBy(runs, sort, (run) => run[by] as string | number | null) : runs;
  const { rows, paging } = onePage(sorted, query);
  const entries = (run: Run): Entry[] =>
    RUN_COLUMNS.map(({ key, entry }) => {
      if (key !== "seed") return entry ? entry(run[key] as number | null) : { text: String(run[key]) };
      return { text: `Run ${run.seed}`, value: run.seed, link: { page: "run", seed: String(run.seed) } };
    });
  return {
    kind: "table",
    id: "runs",
    title: "Runs",
    columns: RUN_COLUMNS.map(({ key, title, text }) => ({ key, title, text })),
    sections: [{ rows: rows.map(entries) }],
    paging,
    empty: "None of its runs has finished yet.",
  };
}

function summaryFacts({ sample: { summary }, planned }: Contender): Facts {
  const { runs, successRate, medianSeconds, solvedSeconds, length, steeringRate, nodes } = summary;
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
      {
        label: "Median time (s)",
        value: formatNumber(medianSeconds.value),
        detail: formatInterval(medianSeconds),
      },
      { label: "Mean time (s)", value: formatSpread(solvedSeconds), detail: "solved runs only" },
      { label: "Length", value: formatSpread(length), detail: "solved runs only" },
      {
        label: "Steering rate",
        value: steeringRate?.toFixed(3) ?? ABSENT,
        detail: `${formatWhole(nodes)} nodes a run`,
      },
    ],
  };
}

function describeSettings({ cell: { settings, external } }: Contender): string {
  const ours = Object.entries(settings).map(([name, value]) =>
    `${name}: ${shownSetting(name as SettingName, value)}`
  );
  const theirs = Object.entries(external?.parameters ?? {}).map(([name, value]) => `${name}: ${value}`);
  return [...ours, ...theirs].join(" · ");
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
      ...warningNotice([contender]),
      ...results,
      runTable(contender, query),
    ],
  };
}
