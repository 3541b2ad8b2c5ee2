import { formatCsvRows } from "../../files/csv.ts";
import type { Estimate, Group, Spread } from "../statistics/mod.ts";
import { LEADING_SETTINGS, settingFields, TRAILING_SETTINGS } from "./setting_columns.ts";
import { type TableRow, tableRows } from "./table_rows.ts";

type Column = [name: string, read: (row: TableRow) => unknown];

function estimateColumns(name: string, read: (row: TableRow) => Estimate | null | undefined): Column[] {
  return [
    [name, (row) => read(row)?.value],
    [`${name}Low`, (row) => read(row)?.low],
    [`${name}High`, (row) => read(row)?.high],
  ];
}

function spreadColumns(name: string, read: (row: TableRow) => Spread | null): Column[] {
  return [[`${name}Mean`, (row) => read(row)?.mean], [`${name}Sd`, (row) => read(row)?.sd]];
}

const COLUMNS: Column[] = [
  ["runs", ({ contender }) => contender.sample.summary.runs],
  ["solved", ({ contender }) => contender.sample.summary.solved],
  ["errors", ({ contender }) => contender.sample.summary.errors],
  ...estimateColumns("successRate", ({ contender }) => contender.sample.summary.successRate),
  ...estimateColumns("medianSeconds", ({ contender }) => contender.sample.summary.medianSeconds),
  ...spreadColumns("solvedSeconds", ({ contender }) => contender.sample.summary.solvedSeconds),
  ...spreadColumns("length", ({ contender }) => contender.sample.summary.length),
  ...spreadColumns("rawLength", ({ contender }) => contender.sample.summary.rawLength),
  ["steeringRate", ({ contender }) => contender.sample.summary.steeringRate],
  ["nodesMean", ({ contender }) => contender.sample.summary.nodes],
  ["iterationsMean", ({ contender }) => contender.sample.summary.iterations],
  ...estimateColumns("speedUp", ({ comparison }) => comparison?.speedUp),
  ["p", ({ comparison }) => comparison?.p],
  ["adjustedP", ({ comparison }) => comparison?.adjustedP],
  ["verdict", ({ comparison }) => comparison?.verdict ?? "baseline"],
  ["warnings", ({ contender }) => contender.sample.summary.warnings.join(" | ")],
  ["contender", ({ contender }) => contender.label],
  ["cellId", ({ contender }) => contender.cell.id],
];

/** A row for each contender of each group, in pieces. */
export function* summaryCsv(groups: readonly Group[], baselineName?: string): Generator<string> {
  yield formatCsvRows([[
    "model",
    ...LEADING_SETTINGS,
    ...COLUMNS.map(([name]) => name),
    "baseline",
    "stage",
    ...TRAILING_SETTINGS,
  ]]);
  for (const group of groups) {
    const { baseline, rows } = tableRows(group, baselineName);
    yield formatCsvRows(rows.map((row) => [
      group.modelLabel,
      ...settingFields(row.contender.cell, LEADING_SETTINGS),
      ...COLUMNS.map(([, read]) => read(row)),
      baseline?.label,
      group.stage,
      ...settingFields(row.contender.cell, TRAILING_SETTINGS),
    ]));
  }
}
