import type { CampaignData } from "../records.ts";
import {
  ABSENT,
  bestMatrix,
  byMedian,
  condensed,
  type Contender,
  costsOf,
  currentResults,
  footnotesOf,
  formatEstimate,
  formatNumber,
  formatPercent,
  formatSpread,
  type Group,
  groupCampaign,
  hasRuns,
  leadingGroups,
  matrixEntries,
  mishapsOf,
  ownWarnings,
  type Placed,
  placedIn,
  printable,
  type Summary,
  timeUnitOf,
  warningsAbout,
  withPublished,
} from "../statistics/mod.ts";
import { type TableRow, tableRows } from "./table_rows.ts";

/** A terminal is for a glance; the exports have every row. */
const MOST_ROWS = 24;
const MOST_PLANNERS = 8;

type Column = [title: string, read: (row: TableRow) => string];

/** The results for a terminal: a table a model, fastest first. Tuning shows only until there are finals. */
export function summaryTable(data: CampaignData): string {
  return textTables(groupCampaign(data));
}

export function textTables(all: readonly Group[], baselineName?: string): string {
  const groups = leadingGroups(condensed(all)).filter(({ contenders }) => contenders.some(hasRuns));
  if (groups.length === 0) return "No results yet.";
  const sentences = groups.map((group) =>
    warningsAbout(placedIn(group)).filter(({ about }) => !about).map(({ text }) =>
      `Warning: ${printable(text)}`
    )
  );
  const onAll = sentences[0].filter((text) => sentences.every((own) => own.includes(text)));
  const tables = groups.map((group, index) => [
    ...groupTable(group, baselineName),
    ...sentences[index].filter((text) => !onAll.includes(text)).map((text) => `  ${text}`),
  ]);
  return [...tables, acrossModels(currentResults(groups)), onAll]
    .filter((lines) => lines.length > 0).map((lines) => lines.join("\n")).join("\n\n");
}

function speedUpText({ comparison }: TableRow): string {
  if (!comparison) return "baseline";
  const { atLeast, speedUp, verdict } = comparison;
  const text = atLeast ? `>${formatNumber(atLeast.value)}` : formatNumber(speedUp?.value);
  return verdict === "faster" || verdict === "slower" || text === ABSENT ? text : `${text}?`;
}

function columnsFor(contenders: Contender[]): Column[] {
  const figure = (title: string, read: (summary: Summary) => string): Column => [
    title,
    ({ contender }) => read(contender.sample.summary),
  ];
  const { name, perSecond } = timeUnitOf(contenders);
  return [
    figure("solved", ({ solved, runs }) => `${solved}/${runs}`),
    ...mishapsOf(contenders).map(({ key, title }) => figure(title.toLowerCase(), (own) => String(own[key]))),
    figure(`median ${name} [95%]`, ({ medianSeconds }) => formatEstimate(medianSeconds, perSecond)),
    figure(`mean ${name} of solved`, ({ solvedSeconds }) => formatSpread(solvedSeconds, perSecond)),
    ...costsOf(contenders).map((cost) => figure(cost, (own) => formatNumber(own[cost]?.mean))),
    figure("steering", ({ steeringRate }) => formatNumber(steeringRate, 2)),
    figure("nodes", ({ nodes }) => nodes?.toFixed(0) ?? ABSENT),
    ...contenders.length > 1 ? [["speed-up", speedUpText] satisfies Column] : [],
  ];
}

function groupTable(group: Group, baselineName?: string): string[] {
  const { modelLabel, stage, title } = group;
  const { baseline, rows } = tableRows(group, baselineName);
  const rowOf = new Map(rows.map((row) => [row.contender, row]));
  const ranked = byMedian(group.contenders);
  const shown = ranked.filter((contender, place) => place < MOST_ROWS || contender === baseline);
  const footnotes = warningsAbout(placedIn(group, shown), withPublished).filter(({ about }) => about);
  const columns = columnsFor(shown);
  const heading = modelLabel + (stage === "grid" ? "" : `: ${title[0].toLowerCase() + title.slice(1)}`);
  const body = shown.map((contender) => [
    `  ${contender.label}${footnotesOf(contender, footnotes).map((number) => ` (${number})`).join("")}`,
    ...columns.map(([, read]) => read(rowOf.get(contender)!)),
  ]);
  const remarks = [
    ranked.length > shown.length && `${ranked.length - shown.length} more are slower; export has them all.`,
    rows.some(({ comparison }) => comparison?.pairs) && "Speed-ups are paired by instance.",
    body.some((row) => row.at(-1)!.endsWith("?")) && "? marks no clear difference.",
  ].filter(Boolean);
  return [
    ...align([[heading, ...columns.map(([title]) => title)], ...body]),
    ...remarks.length > 0 ? [`  ${remarks.join(" ")}`] : [],
    ...footnotes.map(({ text }, index) => `  (${index + 1}) ${printable(text)}`),
  ];
}

/** Nothing for one model, whose own table says it all. */
function acrossModels(groups: Group[]): string[] {
  const matrix = bestMatrix(groups, "time");
  const { planners, rows } = matrix;
  if (rows.length < 2 || planners.length > MOST_PLANNERS) return [];
  const entries = matrixEntries(matrix);
  const { name, perSecond } = timeUnitOf(entries.map(({ contender }) => contender));
  const isDoubtful = (entry: Placed): boolean => ownWarnings(entry).length > 0;
  const text = (entry: Placed): string => {
    const { medianSeconds, solved, runs, successRate } = entry.contender.sample.summary;
    return (isDoubtful(entry) ? "!" : "") + formatNumber(medianSeconds.value * perSecond) +
      (solved < runs ? ` (${formatPercent(successRate.value)})` : "");
  };
  return [
    ...align([
      [`median ${name} at best (solved)`, ...planners.map(({ title }) => title)],
      ...rows.map((
        { group, entries },
      ) => [`  ${group.modelLabel}`, ...entries.map((entry) => entry ? text(entry) : ABSENT)]),
    ]),
    ...entries.some(isDoubtful) ? ["  ! has a warning in its model's table."] : [],
  ];
}

function align(given: string[][]): string[] {
  const rows = given.map((row) => row.map(printable));
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((text, column) => column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column])).join(
      "  ",
    )
  );
}
