import { formatCsvRows } from "../../files/csv.ts";
import {
  bestMatrix,
  type Contender,
  COSTS,
  currentResults,
  type Estimate,
  type Group,
  matrixEntries,
  MISHAPS,
  placedIn,
  scalings,
  type Spread,
  type Summary,
  warningsAbout,
  withPools,
  withPublished,
} from "../statistics/mod.ts";
import { axisColumns, headerWith, parameterColumns } from "./own_columns.ts";
import { LEADING_SETTINGS, settingFields, TRAILING_SETTINGS } from "./setting_columns.ts";
import { type TableRow, tableRows } from "./table_rows.ts";

interface Row extends TableRow {
  group: Group;
  summary: Summary;
  baseline: Contender;
  warnings: string[];
}

type Column = [name: string, read: (row: Row) => unknown];

function estimateColumns(name: string, read: (row: Row) => Estimate | null | undefined): Column[] {
  return [
    [name, (row) => read(row)?.value],
    [`${name}Low`, (row) => read(row)?.low],
    [`${name}High`, (row) => read(row)?.high],
  ];
}

function spreadColumns(name: string, read: (row: Row) => Spread | null): Column[] {
  return [[`${name}Mean`, (row) => read(row)?.mean], [`${name}Sd`, (row) => read(row)?.sd]];
}

/** Between the leading and the trailing settings. Scripts read these by position too. */
const COLUMNS: Column[] = [
  ["runs", ({ summary }) => summary.runs],
  ["solved", ({ summary }) => summary.solved],
  ["errors", ({ summary }) => summary.errors],
  ...estimateColumns("successRate", ({ summary }) => summary.successRate),
  ...estimateColumns("medianSeconds", ({ summary }) => summary.medianSeconds),
  ...spreadColumns("solvedSeconds", ({ summary }) => summary.solvedSeconds),
  ...spreadColumns("length", ({ summary }) => summary.length),
  ...spreadColumns("rawLength", ({ summary }) => summary.rawLength),
  ["steeringRate", ({ summary }) => summary.steeringRate],
  ["nodesMean", ({ summary }) => summary.nodes],
  ["iterationsMean", ({ summary }) => summary.iterations],
  ...estimateColumns("speedUp", ({ comparison }) => comparison?.speedUp),
  ["p", ({ comparison }) => comparison?.p],
  ["adjustedP", ({ comparison }) => comparison?.adjustedP],
  ["verdict", ({ comparison }) => comparison?.verdict ?? "baseline"],
  ["warnings", ({ warnings }) => warnings.join(" | ")],
  ["contender", ({ contender }) => contender.label],
  ["cellId", ({ contender }) => contender.cell.id],
  ["baseline", ({ baseline }) => baseline.label],
  ["stage", ({ group }) => group.stage],
  ["robots", ({ group }) => group.model.problem?.robots],
  ["family", ({ group }) => group.model.family?.name],
  ...MISHAPS.map(({ key }): Column => [key, ({ summary }) => summary[key]]),
  ...spreadColumns("makespan", ({ summary }) => summary.makespan),
  ...spreadColumns("flowtime", ({ summary }) => summary.flowtime),
  ["cpuSecondsMean", ({ summary }) => summary.cpuSeconds],
  ["auto", ({ contender }) => contender.auto],
  ["pairs", ({ comparison }) => comparison?.pairs],
  ...COSTS.flatMap((cost) =>
    estimateColumns(`${cost}Ratio`, ({ comparison }) => comparison?.costRatios?.[cost])
  ),
];

function rowsOf(group: Group, baselineName?: string): Row[] {
  const { baseline, rows } = tableRows(group, baselineName);
  const onAll = warningsAbout(placedIn(group)).filter(({ about }) => !about).map(({ text }) => text);
  return rows.map((row) => {
    const { contender } = row;
    const warnings = [...withPublished({ group, contender }), ...onAll];
    return { ...row, group, summary: contender.sample.summary, baseline: baseline!, warnings };
  });
}

function* csvOf(groups: readonly Group[], rowsIn: (group: Group) => Row[]): Generator<string> {
  const [parameters, axes] = [parameterColumns(groups), axisColumns(groups)];
  const fixed = ["model", ...LEADING_SETTINGS, ...COLUMNS.map(([name]) => name), ...TRAILING_SETTINGS];
  yield formatCsvRows([headerWith(fixed, [...parameters, ...axes])]);
  for (const group of groups) {
    yield formatCsvRows(
      rowsIn(group).map((row) => [
        group.modelLabel,
        ...settingFields(row.contender.cell, LEADING_SETTINGS),
        ...COLUMNS.map(([, read]) => read(row)),
        ...settingFields(row.contender.cell, TRAILING_SETTINGS),
        ...parameters.map(({ read }) => read(row.contender.cell)),
        ...axes.map(({ read }) => read(group.model)),
      ]),
    );
  }
}

/** A row for each contender of each group, in pieces. */
export function summaryCsv(groups: readonly Group[], baselineName?: string): Generator<string> {
  return csvOf(groups, (group) => rowsOf(group, baselineName));
}

function fastestRows(groups: Group[], baselineName?: string): Generator<string> {
  const picked = new Set(matrixEntries(bestMatrix(groups, "time")).map(({ contender }) => contender));
  return csvOf(
    groups,
    (group) => rowsOf(group, baselineName).filter(({ contender }) => picked.has(contender)),
  );
}

/** The summary's rows for each planner at its fastest settings, on each model and each pool of files. */
export function bestCsv(groups: readonly Group[], baselineName?: string): Generator<string> {
  return fastestRows(currentResults(withPools(groups)), baselineName);
}

/** Those rows for the models of families, in order along their axes. */
export function scalingCsv(groups: readonly Group[], baselineName?: string): Generator<string> {
  const members = new Set(
    scalings(withPools(groups)).flatMap(({ points }) => points.map(({ group }) => group)),
  );
  return fastestRows([...members], baselineName);
}
