import {
  ABSENT,
  byMedian,
  compareWith,
  type Comparison,
  type Contender,
  fastest,
  formatNumber,
  formatP,
  formatSpeedUp,
} from "../../experiments/statistics/mod.ts";
import type { Entry, Figure, Mark, Page, Table } from "../browser/page_types.ts";
import { finishFigure, openRange } from "../figures/figure.ts";
import { contenderRows } from "../figures/rows.ts";
import { hasRuns, menu, type Selection } from "../selection.ts";
import { shownLabel } from "../wording.ts";
import { contenderEntry, countEntry, estimateEntry, successEntry } from "./entries.ts";
import { chooseLineup, groupTitle, notice, warningNotice } from "./lineup.ts";

/** Unless the reader picks one, RRT-Connect: the planner that others are measured against. */
function chooseBaseline({ group, query }: Selection, shown: Contender[]): Contender | undefined {
  return group.contenders.find((contender) =>
    contender.cell.id === query.get("baseline") && hasRuns(contender)
  ) ??
    fastest(shown.filter(({ algorithm }) => algorithm === "rrt-c")) ??
    fastest(shown.filter(({ algorithm }) => algorithm === shown[0].algorithm));
}

function speedUpMarks(comparison: Comparison): Omit<Mark, "y">[] {
  const { speedUp, atLeast, verdict, adjustedP, contender } = comparison;
  const estimate = atLeast ? { ...atLeast, high: Infinity } : speedUp;
  if (!estimate || !(estimate.value > 0 && estimate.value < Infinity)) return [];
  return [{
    x: estimate.value,
    xRange: openRange(estimate),
    hollow: verdict !== "faster" && verdict !== "slower",
    note: `${atLeast ? ">" : ""}${formatNumber(estimate.value)}×`,
    tooltip: [
      shownLabel(contender),
      `Speed-up: ${formatSpeedUp(comparison)}`,
      `${verdict} (p ${formatP(adjustedP)})`,
    ],
  }];
}

function speedUpFigure(selection: Selection, baseline: Contender, comparisons: Comparison[]): Figure {
  const contenders = comparisons.map(({ contender }) => contender);
  const draft = {
    id: "speed-up",
    title: `Speed-up over ${shownLabel(baseline)}`,
    caption:
      "The baseline's median time over each contender's, with a 95% bootstrap interval; right of the line is " +
      "faster. A mark is hollow when the rank test finds no clear difference, and absent when most runs failed.",
    shape: "points",
    x: { title: "Speed-up in median time to first path", scale: "log", reference: 1 },
    ...contenderRows(selection, contenders, (_, row) => speedUpMarks(comparisons[row])),
    empty: "No other contender has a median time to compare yet.",
    wide: true,
  } as const;
  const columns = [
    "baseline",
    "contender",
    "speedUp",
    "speedUpLow",
    "speedUpHigh",
    "atLeast",
    "p",
    "adjustedP",
    "verdict",
  ];
  const rows = comparisons.map(({ contender, speedUp, atLeast, p, adjustedP, verdict }) => [
    ...[baseline.label, contender.label],
    ...[speedUp?.value, speedUp?.low, speedUp?.high, atLeast?.value],
    ...[p, adjustedP, verdict],
  ]);
  return finishFigure(selection.group.modelLabel, draft, columns, rows);
}

function testEntries({ speedUp, atLeast, p, adjustedP, verdict }: Comparison): Entry[] {
  const estimate = atLeast ?? speedUp;
  const ratio = estimate ? estimateEntry(estimate) : { text: ABSENT };
  return [
    { ...ratio, text: (atLeast ? ">" : "") + ratio.text },
    ...[p, adjustedP].map((value) => ({ text: formatP(value), value })),
    { text: verdict },
  ];
}

function speedUpTable({ group, lookOf }: Selection, baseline: Contender, comparisons: Comparison[]): Table {
  const own = (contender: Contender): Entry[] => [
    contenderEntry(group, contender, lookOf),
    countEntry(contender.sample.summary.runs),
    successEntry(contender),
    estimateEntry(contender.sample.summary.medianSeconds),
  ];
  return {
    kind: "table",
    id: "tests",
    title: "Rank tests",
    caption:
      "Each contender's times are ranked against the baseline's (Mann-Whitney, two-sided), with unsolved runs " +
      "last. Holm's correction covers the rows shown, and the verdict is at the 5% level.",
    columns: [
      { key: "contender", title: "Contender", text: true },
      { key: "runs", title: "Runs" },
      { key: "success", title: "Success" },
      { key: "median", title: "Median time (s)" },
      { key: "speedUp", title: "Speed-up" },
      { key: "p", title: "p" },
      { key: "adjustedP", title: "Corrected p" },
      { key: "verdict", title: "Verdict", text: true },
    ],
    sections: [
      { rows: [[...own(baseline), ...["1", "", "", "baseline"].map((text) => ({ text }))]] },
      { rows: comparisons.map((comparison) => [...own(comparison.contender), ...testEntries(comparison)]) },
    ],
    empty: "",
  };
}

export function speedUpPage(selection: Selection): Page {
  const { contenders, filters, notices } = chooseLineup(selection, "charts");
  const title = groupTitle(selection);
  const baseline = chooseBaseline(selection, contenders);
  const involved = [...new Set(baseline ? [...contenders, baseline] : [])];
  if (!baseline || involved.length < 2) {
    return {
      title,
      filters,
      blocks: notice("remarks", "plain", ["A speed-up needs two contenders with results."]),
    };
  }
  const comparisons = compareWith(baseline, byMedian(contenders));
  const options = involved.map((contender): [string, string] => [contender.cell.id, shownLabel(contender)]);
  return {
    title,
    filters: filters.toSpliced(-1, 0, ...menu("Baseline", "baseline", options, baseline.cell.id)),
    blocks: [
      ...notices.filter(({ tone }) => tone === "plain"),
      ...warningNotice(involved),
      speedUpFigure(selection, baseline, comparisons),
      speedUpTable(selection, baseline, comparisons),
    ],
  };
}
