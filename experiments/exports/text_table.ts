import type { CampaignData } from "../records.ts";
import {
  byMedian,
  fastest,
  formatEstimate,
  formatNumber,
  formatSpread,
  type Group,
  groupCampaign,
  printable,
} from "../statistics/mod.ts";

/** A terminal is for a glance; the exports have every row. */
const MOST_ROWS = 24;
const HEADER = ["", "solved", "median s [95%]", "mean s of solved", "length", "steering", "nodes"];

/** The results for a terminal: a table a model, fastest first. Tuning shows only until there are finals. */
export function summaryTable(data: CampaignData): string {
  const withRuns = groupCampaign(data).filter((group) => fastest(group.contenders));
  const firstOfEach = [...Map.groupBy(withRuns, (group) => group.model.hash).values()].map(([first]) =>
    first
  );
  return firstOfEach.length === 0 ? "No results yet." : firstOfEach.map(groupTable).join("\n\n");
}

function groupTable({ modelLabel, stage, title, contenders }: Group): string {
  const ranked = byMedian(contenders);
  const shown = ranked.slice(0, MOST_ROWS);
  const warnings = [...new Set(shown.flatMap(({ sample }) => sample.summary.warnings))];
  const rows = shown.map(({ label, sample: { summary } }) => [
    printable(label) + summary.warnings.map((warning) => ` (${warnings.indexOf(warning) + 1})`).join(""),
    `${summary.solved}/${summary.runs}`,
    formatEstimate(summary.medianSeconds),
    formatSpread(summary.solvedSeconds),
    formatNumber(summary.length?.mean),
    formatNumber(summary.steeringRate, 2),
    summary.nodes?.toFixed(0) ?? formatNumber(null),
  ]);
  const heading = printable(modelLabel) +
    (stage === "grid" ? "" : `: ${title[0].toLowerCase() + title.slice(1)}`);
  return [
    ...align([HEADER.with(0, heading), ...rows.map((row) => row.with(0, `  ${row[0]}`))]),
    ...ranked.length > shown.length
      ? [`  and ${ranked.length - shown.length} slower; export has them all`]
      : [],
    ...warnings.map((warning, index) => `  (${index + 1}) ${printable(warning)}`),
  ].join("\n");
}

function align(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((text, column) => column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column])).join(
      "  ",
    )
  );
}
