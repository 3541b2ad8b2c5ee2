import {
  ABSENT,
  byMedian,
  chooseBaseline,
  compareWith,
  type Comparison,
  type Contender,
  type Cost,
  COSTS,
  type Estimate,
  formatNumber,
  formatP,
  formatSpeedUp,
  isNamed,
  placedIn,
  plural,
  timeUnitOf,
} from "../../experiments/statistics/mod.ts";
import type { Column, Entry, Figure, Mark, Page, Table } from "../browser/page_types.ts";
import { finishFigure, openRange } from "../figures/figure.ts";
import { contenderRows } from "../figures/rows.ts";
import { mapPaced } from "../pacing.ts";
import { menu, type Selection } from "../selection.ts";
import { shownLabel } from "../wording.ts";
import { contenderEntry, countEntry, estimateEntry, successEntry } from "./entries.ts";
import { chooseLineup, groupTitle, notice, warningNotice } from "./lineup.ts";

/** The reader may name one that the filters hide. */
function baselineOf({ group, query }: Selection, shown: Contender[]): Contender | undefined {
  const name = query.get("baseline") ?? "";
  return chooseBaseline(group.contenders.filter((contender) => isNamed(contender, name))) ??
    chooseBaseline(shown);
}

const isPaired = ({ pairs }: Comparison): boolean => pairs !== undefined;

/** The words for the kinds of comparison that were made, the paired ones first. */
function forKinds(comparisons: Comparison[], paired: string, apart: string): string {
  if (!comparisons.some(isPaired)) return apart;
  return comparisons.every(isPaired)
    ? paired
    : `${paired} For a contender that shares no instances: ${apart}`;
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
    caption: forKinds(
      comparisons,
      "The median over instances of the baseline's time over each contender's, with a 95% interval.",
      "The baseline's median time over each contender's, with a 95% bootstrap interval.",
    ) + " Right of the line is faster. A mark is hollow when the rank test finds no clear difference, and " +
      "absent when most runs failed.",
    shape: "points",
    x: { title: "Speed-up in time to first path", scale: "log", reference: 1 },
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
    "pairs",
  ];
  const rows = comparisons.map(({ contender, speedUp, atLeast, p, adjustedP, verdict, pairs }) => [
    ...[baseline.label, contender.label],
    ...[speedUp?.value, speedUp?.low, speedUp?.high, atLeast?.value],
    ...[p, adjustedP, verdict, pairs],
  ]);
  return finishFigure(selection.group.modelLabel, draft, columns, rows);
}

function ratioEntry(estimate: Estimate | null | undefined): Entry {
  return estimate ? estimateEntry(estimate) : { text: ABSENT };
}

function testEntries(comparison: Comparison, costs: Cost[]): Entry[] {
  const { speedUp, atLeast, p, adjustedP, verdict, pairs, costRatios } = comparison;
  const ratio = ratioEntry(atLeast ?? speedUp);
  return [
    { ...ratio, text: (atLeast ? ">" : "") + ratio.text },
    ...[p, adjustedP].map((value) => ({ text: formatP(value), value })),
    { text: verdict, detail: pairs === undefined ? undefined : plural(pairs, "pair") },
    ...costs.map((cost) => ratioEntry(costRatios?.[cost])),
  ];
}

function speedUpTable({ group, lookOf }: Selection, baseline: Contender, comparisons: Comparison[]): Table {
  const costs = COSTS.filter((cost) => comparisons.some(({ costRatios }) => costRatios?.[cost]));
  const unit = timeUnitOf([baseline, ...comparisons.map(({ contender }) => contender)]);
  const own = (contender: Contender): Entry[] => [
    contenderEntry(group, contender, lookOf),
    countEntry(contender.sample.summary.runs),
    successEntry(contender),
    estimateEntry(contender.sample.summary.medianSeconds, unit.perSecond),
  ];
  return {
    kind: "table",
    id: "tests",
    title: "Rank tests",
    caption: forKinds(
      comparisons,
      "Times are compared instance by instance (Wilcoxon's signed-rank test, two-sided).",
      "Times are ranked against the baseline's (Mann-Whitney, two-sided).",
    ) +
      " Unsolved runs come last. Holm's correction covers the rows shown, and the verdict is at the 5% level." +
      (costs.length > 0
        ? " A cost ratio is the median over the instances that both solved; below 1 is cheaper."
        : ""),
    columns: [
      { key: "contender", title: "Contender", text: true },
      { key: "runs", title: "Runs" },
      { key: "success", title: "Success" },
      { key: "median", title: `Median time (${unit.name})` },
      { key: "speedUp", title: "Speed-up" },
      { key: "p", title: "p" },
      { key: "adjustedP", title: "Corrected p" },
      { key: "verdict", title: "Verdict", text: true },
      ...costs.map((cost): Column => ({
        key: `${cost}Ratio`,
        title: `${cost[0].toUpperCase()}${cost.slice(1)} ratio`,
      })),
    ],
    sections: [
      {
        rows: [[
          ...own(baseline),
          ...[
            "1",
            "",
            "",
            "baseline",
            ...costs.map(() => "1"),
          ].map((text) => ({ text })),
        ]],
      },
      {
        rows: comparisons.map((
          comparison,
        ) => [...own(comparison.contender), ...testEntries(comparison, costs)]),
      },
    ],
    empty: "",
  };
}

export async function speedUpPage(selection: Selection): Promise<Page> {
  const { contenders, filters, notices } = chooseLineup(selection, "charts");
  const title = groupTitle(selection);
  const baseline = baselineOf(selection, contenders);
  const involved = [...new Set(baseline ? [...contenders, baseline] : [])];
  if (!baseline || involved.length < 2) {
    return {
      title,
      filters,
      blocks: notice("remarks", "plain", ["A speed-up needs two contenders with results."]),
    };
  }
  // Pairing reads each contender's runs, once, which is done here where the server can give way.
  await mapPaced(involved.filter(({ pooled }) => pooled), ({ sample }) => sample.columns);
  const comparisons = compareWith(baseline, byMedian(contenders));
  const options = involved.map((contender): [string, string] => [contender.cell.id, shownLabel(contender)]);
  return {
    title,
    filters: filters.toSpliced(-1, 0, ...menu("Baseline", "baseline", options, baseline.cell.id)),
    blocks: [
      ...notices.filter(({ tone }) => tone === "plain"),
      ...warningNotice(placedIn(selection.group, involved)),
      speedUpFigure(selection, baseline, comparisons),
      speedUpTable(selection, baseline, comparisons),
    ],
  };
}
