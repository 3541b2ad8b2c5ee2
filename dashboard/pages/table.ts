import { parseAlgorithm } from "../../planner/planners/mod.ts";
import { publishedFor } from "../../experiments/published.ts";
import { isBuiltIn } from "../../experiments/records.ts";
import {
  ABSENT,
  byMedian,
  type Contender,
  COST_TITLES,
  costsOf,
  hasRuns,
  markBest,
  type Marks,
  mishapsOf,
  settingValue,
  type Summary,
  type TimeUnit,
  timeUnitOf,
} from "../../experiments/statistics/mod.ts";
import type { Column, Entry, Page, Table } from "../browser/page_types.ts";
import { sortRows } from "../browser/sort_rows.ts";
import { knobTitle } from "../figures/setting_curve.ts";
import type { Selection } from "../selection.ts";
import { formatWhole, knobSymbol, shownValue } from "../wording.ts";
import { contenderEntry, countEntry, estimateEntry, onePage, spreadEntry, successEntry } from "./entries.ts";
import { chooseLineup, groupTitle } from "./lineup.ts";
import { otherPublishedRows, PUBLISHED_CAVEAT, publishedColumns, publishedEntries } from "./published.ts";

const SOLVED = "Solved runs only";
const CAPTION = "Bold marks the best of a block and underlining the second. Brackets hold 95% intervals. " +
  "Times are to the first path; the median counts unsolved runs as infinite.";

/** The paper sets planners that stop at a path apart from those that rewire to shorten it. */
function blockOf({ cell }: Contender): string {
  const rewiring = isBuiltIn(cell) ? parseAlgorithm(cell.settings.algorithm).rewiring : "none";
  return { none: "No rewiring", quick: "Quick", star: "Star" }[rewiring];
}

/** A column of figures, which a contender with no runs leaves empty. */
interface FigureColumn extends Column {
  entry(summary: Summary, marks: Marks, contender: Contender): Entry;
}

/** Those that say something of these contenders. */
function figureColumns(contenders: Contender[], unit: TimeUnit): FigureColumn[] {
  const search: (FigureColumn & { key: keyof Summary })[] = [
    {
      key: "steeringRate",
      title: "Steering",
      help: "Successful steering per iteration",
      entry: ({ steeringRate }) => ({
        text: steeringRate?.toFixed(3) ?? ABSENT,
        value: steeringRate ?? undefined,
      }),
    },
    { key: "nodes", title: "Nodes", entry: ({ nodes }) => countEntry(nodes) },
  ];
  return [
    {
      key: "success",
      title: "Success",
      help: "With a 95% Clopper-Pearson interval",
      entry: (_summary, _marks, contender) => successEntry(contender),
    },
    ...mishapsOf(contenders).map(({ key, title, help }): FigureColumn => (
      { key, title, help, entry: (summary) => countEntry(summary[key]) }
    )),
    {
      key: "median",
      title: `Median time (${unit.name})`,
      help: "To the first path; an unsolved run counts as infinite",
      entry: ({ medianSeconds }, marks) => ({
        ...estimateEntry(medianSeconds, unit.perSecond),
        rank: marks.medianSeconds ?? undefined,
      }),
    },
    ...(["solvedSeconds", ...costsOf(contenders)] as const).map((name): FigureColumn => ({
      ...name === "solvedSeconds"
        ? { key: "mean", title: `Mean time (${unit.name})`, alone: `Mean of solved (${unit.name})` }
        : { key: name, title: COST_TITLES[name] },
      help: "Mean ± one deviation",
      group: SOLVED,
      entry: (summary, marks) => ({
        ...spreadEntry(summary[name], name === "solvedSeconds" ? unit.perSecond : 1),
        rank: marks[name] ?? undefined,
      }),
    })),
    ...search.filter(({ key }) => contenders.some(({ sample }) => sample.summary[key] !== null)),
  ];
}

/** The columns for these contenders, and the entries of each under them. */
function layOut(
  { group, lookOf }: Selection,
  contenders: Contender[],
  unit: TimeUnit,
): { columns: Column[]; entries(contender: Contender, marks: Marks): Entry[] } {
  const settings = (["delta", "moveProbability"] as const)
    .filter((name) => contenders.some(({ cell }) => settingValue(cell, name) !== undefined));
  const figures = figureColumns(contenders, unit);
  return {
    columns: [
      { key: "algorithm", title: "Algorithm", text: true },
      ...settings.map((key) => ({ key, title: knobSymbol(key), help: knobTitle(key) })),
      { key: "runs", title: "Runs" },
      ...figures.map(({ entry: _entry, ...column }) => column),
    ],
    entries(contender, marks): Entry[] {
      const { cell, planned, sample: { summary } } = contender;
      const name = contenderEntry(group, contender, lookOf);
      if (isBuiltIn(cell)) name.text = name.text.replace(/ (δ|pᵣ)=\S+/g, "");
      return [
        contender.auto ? { ...name, detail: "auto" } : name,
        ...settings.map((setting) => {
          const value = settingValue(cell, setting);
          return { text: shownValue(setting, value), value: typeof value === "number" ? value : undefined };
        }),
        {
          ...countEntry(summary.runs),
          detail: summary.runs < planned ? `of ${formatWhole(planned)}` : undefined,
        },
        ...figures.map(({ entry }) =>
          hasRuns(contender) ? entry(summary, marks, contender) : { text: ABSENT }
        ),
      ];
    },
  };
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
  const unit = timeUnitOf(contenders);
  const { columns, entries } = layOut(selection, contenders, unit);
  const blocks = Map.groupBy(contenders, blockOf);
  const sections = [...blocks].sort(([a], [b]) => a.localeCompare(b)).map(([title, members]) => {
    const ranked = [...byMedian(members), ...members.filter((member) => !hasRuns(member))];
    const marks = markBest(ranked);
    const rows = ranked.map((contender, row) => [
      ...entries(contender, marks[row]),
      ...beside ? publishedEntries(published.get(contender), unit) : [],
    ]);
    return { title: blocks.size > 1 ? title : undefined, rows };
  });
  const table: Table = {
    kind: "table",
    id: "results",
    title: "Results",
    caption: beside ? `${CAPTION} ${PUBLISHED_CAVEAT}` : CAPTION,
    columns: beside ? [...columns, ...publishedColumns(unit)] : columns,
    sections,
    empty: "No contender to show.",
  };
  return {
    title: groupTitle(selection),
    filters,
    blocks: [
      ...notices,
      extent === "page" ? paged(table, selection.query) : table,
      ...otherPublishedRows(model, new Set(published.values()), unit),
    ],
  };
}
