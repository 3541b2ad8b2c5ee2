import { publishedFor, type PublishedRow } from "../../published.ts";
import {
  ABSENT,
  type Contender,
  COST_TITLES,
  costsOf,
  formatNumber,
  formatP,
  formatPercent,
  type Group,
  mishapsOf,
  placedIn,
  plural,
  type Summary,
  timeUnitOf,
  warningsAbout,
  withPublished,
} from "../../statistics/mod.ts";
import { describeConditions } from "../conditions.ts";
import { type TableRow, tableRows } from "../table_rows.ts";
import { chunks, type Float, MOST_LINES, superscript } from "./float.ts";
import { escapeLatex, estimateText, labelText, marked, nameText, spreadText } from "./text.ts";

interface Column {
  title: string;
  ours(summary: Summary, row: TableRow): string;
  published?(row: PublishedRow): string;
}

const MARKS = String.raw`The \textbf{best} and \underline{second} are marked.`;
const PUBLISHED = "Published figures are Cazals and Feyeux's, on their own instances and hardware.";

const SOLVED: Column = {
  title: "Solved",
  ours: ({ solved, runs }) => `${solved}/${runs}`,
  published: ({ successRate }) => formatPercent(successRate),
};

function speedUpText({ comparison }: TableRow): string {
  if (!comparison) return "baseline";
  const { atLeast, speedUp } = comparison;
  return escapeLatex(atLeast ? `>${estimateText(atLeast)}` : speedUp ? estimateText(speedUp) : ABSENT);
}

function timeColumns(contenders: Contender[]): Column[] {
  const { name, perSecond } = timeUnitOf(contenders);
  const compared: Column[] = [
    { title: "Speed-up", ours: (_, row) => speedUpText(row) },
    {
      title: "$p$",
      ours: (_, { comparison }) => comparison ? escapeLatex(formatP(comparison.adjustedP)) : "",
    },
  ];
  return [
    SOLVED,
    ...mishapsOf(contenders).map(({ key, title }): Column => ({ title, ours: (own) => String(own[key]) })),
    {
      title: `Median (${name})`,
      ours: ({ medianSeconds }, { marks }) =>
        marked(estimateText(medianSeconds, perSecond), marks.medianSeconds),
    },
    {
      title: `Mean (${name})`,
      ours: ({ solvedSeconds }, { marks }) =>
        marked(spreadText(solvedSeconds, perSecond), marks.solvedSeconds),
      published: ({ solvedSeconds }) => spreadText(solvedSeconds, perSecond),
    },
    ...contenders.length > 1 ? compared : [],
  ];
}

function costColumns(contenders: Contender[]): Column[] {
  const search: (Column & { key: keyof Summary })[] = [
    {
      key: "steeringRate",
      title: "Steering",
      ours: ({ steeringRate }) => escapeLatex(formatNumber(steeringRate, 2)),
      published: ({ steeringRate }) => formatNumber(steeringRate, 2),
    },
    {
      key: "nodes",
      title: "Nodes",
      ours: ({ nodes }) => escapeLatex(nodes?.toFixed(0) ?? ABSENT),
      published: ({ nodes }) => String(nodes),
    },
  ];
  return [
    SOLVED,
    ...costsOf(contenders).map((cost): Column => ({
      title: COST_TITLES[cost],
      ours: (own, { marks }) => marked(spreadText(own[cost]), marks[cost]),
      published: cost === "length" ? ({ length }) => spreadText(length) : undefined,
    })),
    ...search.filter(({ key }) => contenders.some(({ sample }) => sample.summary[key] !== null)),
  ];
}

function timeLegend(rows: TableRow[]): string {
  const paired = rows.filter(({ comparison }) => comparison?.pairs).length;
  const apart = rows.length - 1 - paired;
  return [
    "The median is over all runs, an unsolved one counting as infinite; mean and deviation are over solved runs.",
    String.raw`Brackets hold 95\% intervals.`,
    paired > 0 &&
    "Speed-up is the median over instances of the baseline's time over the row's, and $p$ is Wilcoxon's signed-rank test.",
    apart > 0 &&
    `${
        paired > 0 ? "Where no instance is shared, speed-up" : "Speed-up"
      } is the baseline's median over the row's, ` +
      "and $p$ is the Mann-Whitney test.",
    rows.length > 1 && `Holm's correction covers the model. ${MARKS}`,
  ].filter(Boolean).join(" ");
}

function subjectOf({ model: { problem, family }, modelLabel, stage, title }: Group): string {
  const details = [
    problem && `${plural(problem.robots, "robot")} in ${problem.space.toUpperCase()}`,
    problem && family?.pooled &&
    (family.turns ? plural(family.turns.length, "instance") : "an instance a seed"),
    stage !== "grid" && title[0].toLowerCase() + title.slice(1),
  ].filter(Boolean);
  return nameText(modelLabel) + (details.length > 0 ? ` (${nameText(details.join(", "))})` : "");
}

/** A group's times, then its costs. Together they would be too wide for a page. */
export function modelTables(group: Group, baselineName?: string): Float[] {
  const { baseline, rows } = tableRows(group, baselineName);
  if (!baseline) return [];
  const contenders = rows.map(({ contender }) => contender);
  const auto = contenders.find((contender) => contender.auto);
  const kinds = [
    {
      name: "time",
      lead: `Time to the first path on ${subjectOf(group)}.` +
        (rows.length > 1 ? ` Baseline: ${labelText(baseline)}.` : ""),
      columns: timeColumns(contenders),
      legend: timeLegend(rows),
    },
    {
      name: "cost",
      lead: `Cost of the paths on ${subjectOf(group)}.`,
      columns: costColumns(contenders),
      legend: `Costs are means and deviations over solved runs.${rows.length > 1 ? ` ${MARKS}` : ""}`,
    },
  ];
  const hasPublished = contenders.some(({ cell }) => publishedFor(group.model, cell));
  const stem = group.stage === "grid" ? group.modelLabel : `${group.modelLabel} ${group.stage}`;
  return kinds.filter(({ columns }) => columns.length > 1).flatMap(({ name, lead, columns, legend }) =>
    chunks(rows, hasPublished ? MOST_LINES / 2 : MOST_LINES).map((own, part): Float => {
      const entries = placedIn(group, own.map(({ contender }) => contender));
      const warnings = warningsAbout(entries, name === "cost" ? withPublished : undefined);
      const lines = own.flatMap((row) => {
        const { contender } = row;
        const published = publishedFor(group.model, contender.cell);
        const theirs = published && columns.map((column) => escapeLatex(column.published?.(published) ?? ""));
        return [
          [
            labelText(contender) + superscript(contender, warnings),
            ...columns.map((column) => column.ours(contender.sample.summary, row)),
          ],
          ...theirs
            ? [["\\quad\\textit{published}", ...theirs.map((text) => text && `\\textit{${text}}`)]]
            : [],
        ];
      });
      return {
        name: `${stem} ${name}`,
        caption: `${lead}${part > 0 ? " Continued." : ""} ${escapeLatex(describeConditions(entries))}`,
        header: [["Planner", ...columns.map(({ title }) => title)]],
        rows: lines,
        legend: [legend, auto && `Here auto means ${nameText(auto.algorithm)}.`, hasPublished && PUBLISHED]
          .filter(Boolean).join(" "),
        warnings,
      };
    })
  );
}
