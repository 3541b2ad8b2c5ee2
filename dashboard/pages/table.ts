import { parseAlgorithm } from "../../planner/model/algorithm.ts";
import { publishedFor } from "../../experiments/published.ts";
import {
  ABSENT,
  byMedian,
  type Contender,
  markBest,
  type Marks,
  settingValue,
} from "../../experiments/statistics/mod.ts";
import type { Column, Entry, Page, Table } from "../browser/page_types.ts";
import { sortRows } from "../browser/sort_rows.ts";
import { hasRuns, type Selection } from "../selection.ts";
import { formatWhole, shownSetting } from "../wording.ts";
import { contenderEntry, countEntry, estimateEntry, onePage, spreadEntry, successEntry } from "./entries.ts";
import { chooseLineup, groupTitle, notice } from "./lineup.ts";
import { otherPublishedRows, PUBLISHED_CAVEAT, PUBLISHED_COLUMNS, publishedEntries } from "./published.ts";

const SOLVED = "Solved runs only";
const COLUMNS: Column[] = [
  { key: "algorithm", title: "Algorithm", text: true },
  { key: "delta", title: "δ", help: "Steering range" },
  { key: "moveProbability", title: "pᵣ", help: "Moving probability" },
  { key: "runs", title: "Runs" },
  { key: "success", title: "Success", help: "With a 95% Clopper-Pearson interval" },
  { key: "median", title: "Median time (s)", help: "To the first path; an unsolved run counts as infinite" },
  { key: "mean", title: "Mean time (s)", help: "To the first path, ± one deviation", group: SOLVED },
  { key: "length", title: "Length", help: "Mean ± one deviation", group: SOLVED },
  { key: "steeringRate", title: "Steering", help: "Successful steering per iteration" },
  { key: "nodes", title: "Nodes" },
];
const CAPTION = "Bold marks the best of a block and underlining the second. Brackets hold 95% intervals. " +
  "Times are to the first path; the median counts unsolved runs as infinite.";

/** The paper sets planners that stop at a path apart from those that rewire to shorten it. */
function blockOf({ cell }: Contender): string {
  const rewiring = cell.external ? "none" : parseAlgorithm(cell.settings.algorithm).rewiring;
  return { none: "No rewiring", quick: "Quick", star: "Star" }[rewiring];
}

function ourEntries({ group, lookOf }: Selection, contender: Contender, marks: Marks): Entry[] {
  const { cell, planned, sample: { summary } } = contender;
  const name = contenderEntry(group, contender, lookOf);
  if (!cell.external) name.text = name.text.replace(/ (δ|pᵣ)=\S+/g, "");
  const settings = (["delta", "moveProbability"] as const).map((setting) => {
    const value = settingValue(cell, setting);
    return { text: shownSetting(setting, value), value: typeof value === "number" ? value : undefined };
  });
  const runs = {
    ...countEntry(summary.runs),
    detail: summary.runs < planned ? `of ${formatWhole(planned)}` : undefined,
  };
  const figures = [
    successEntry(contender),
    { ...estimateEntry(summary.medianSeconds), rank: marks.medianSeconds ?? undefined },
    { ...spreadEntry(summary.solvedSeconds), rank: marks.solvedSeconds ?? undefined },
    { ...spreadEntry(summary.length), rank: marks.length ?? undefined },
    { text: summary.steeringRate?.toFixed(3) ?? ABSENT, value: summary.steeringRate ?? undefined },
    countEntry(summary.nodes),
  ];
  return [name, ...settings, runs, ...hasRuns(contender) ? figures : figures.map(() => ({ text: ABSENT }))];
}

/** Sorts within each section, then cuts out the page that the address asks for. */
function paged(table: Table, query: URLSearchParams): Table {
  const sorted = table.sections.flatMap(({ title, rows }) =>
    sortRows(rows, table.columns, query.get("sort")).map((row) => ({ title, row }))
  );
  const { rows, paging } = onePage(sorted, query);
  const sections = [...Map.groupBy(rows, ({ title }) => title)]
    .map(([title, own]) => ({ title, rows: own.map(({ row }) => row) }));
  return paging ? { ...table, sections, paging } : table;
}

export function tablePage(selection: Selection, extent: "page" | "whole" = "page"): Page {
  const { contenders, filters, notices } = chooseLineup(selection, "table");
  const { model } = selection.group;
  const published = new Map(contenders.map((contender) => [contender, publishedFor(model, contender.cell)]));
  const beside = [...published.values()].some((row) => row !== undefined);
  const blocks = Map.groupBy(contenders, blockOf);
  const sections = [...blocks].sort(([a], [b]) => a.localeCompare(b)).map(([title, members]) => {
    const ranked = [...byMedian(members), ...members.filter((member) => !hasRuns(member))];
    const marks = markBest(ranked);
    const rows = ranked.map((contender, row) => [
      ...ourEntries(selection, contender, marks[row]),
      ...beside ? publishedEntries(published.get(contender)) : [],
    ]);
    return { title: blocks.size > 1 ? title : undefined, rows };
  });
  const table: Table = {
    kind: "table",
    id: "results",
    title: "Results",
    caption: CAPTION,
    columns: beside ? [...COLUMNS, ...PUBLISHED_COLUMNS] : COLUMNS,
    sections,
    empty: "No contender to show.",
  };
  return {
    title: groupTitle(selection),
    filters,
    blocks: [
      ...notices,
      ...notice("published-caveat", "plain", beside ? [PUBLISHED_CAVEAT] : []),
      extent === "page" ? paged(table, selection.query) : table,
      ...otherPublishedRows(model, new Set(published.values())),
    ],
  };
}
