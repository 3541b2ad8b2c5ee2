import { publishedFor, type PublishedRow } from "../published.ts";
import {
  type Contender,
  formatEstimate,
  formatNumber,
  formatP,
  formatPercent,
  formatSpeedUp,
  formatSpread,
  type Group,
  type Mark,
} from "../statistics/mod.ts";
import { escapeLatex } from "./latex_text.ts";
import { type TableRow, tableRows } from "./table_rows.ts";

const ROWS_A_TABLE = 22;
/** LaTeX holds back only so many floats. */
const TABLES_BETWEEN_FLUSHES = 12;
/** TeX cannot measure a line much longer than five metres. */
const LONGEST_NAME = 200;

const HEADER = [
  "Contender",
  "Solved",
  "Median time",
  "Mean time",
  "Length",
  "Steering",
  "Nodes",
  "Speed-up",
  "$p$",
];

const PREAMBLE = String.raw`% To use a table in a paper, copy it and load booktabs and graphicx there.
\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[utf8]{inputenc}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\begin{document}
`;

const LEGEND = String.raw`Times are seconds to the first path. The median is over all runs, an unsolved one
counting as infinite; means and deviations are over solved runs only. Brackets hold 95\% intervals.
Speed-up is the baseline's median over the row's, and $p$ is that of a rank test, with Holm's correction
within a model. The \textbf{best} and \underline{second} of a column are marked. Published figures are
Cazals and Feyeux's, on their own instances and hardware.

`;

/** A whole document: a booktabs table for each group, in the paper's layout. */
export function* latexDocument(
  name: string,
  groups: readonly Group[],
  baselineName?: string,
): Generator<string> {
  yield `${PREAMBLE}\\section*{${nameText(name)}}\n${LEGEND}`;
  let count = 0;
  for (const group of groups) {
    const { baseline, rows } = tableRows(group, baselineName);
    for (let from = 0; from < rows.length; from += ROWS_A_TABLE) {
      const caption =
        `${nameText(group.modelLabel)}: ${nameText(group.title)}${from > 0 ? ", continued" : ""}. ` +
        `Baseline: ${labelText(baseline!)}.`;
      yield table(group, rows.slice(from, from + ROWS_A_TABLE), caption);
      if (++count % TABLES_BETWEEN_FLUSHES === 0) yield "\\clearpage\n";
    }
  }
  yield "\\end{document}\n";
}

function table({ model }: Group, rows: TableRow[], caption: string): string {
  const warnings = [...new Set(rows.flatMap(({ contender }) => contender.sample.summary.warnings))];
  const body = rows.flatMap((row) => {
    const published = publishedFor(model, row.contender.cell);
    return [fields(row, warnings), ...published ? [publishedFields(published)] : []];
  });
  const line = (cells: string[]): string => `${cells.join(" & ")} \\\\`;
  return [
    "\\begin{table}[htbp]",
    "\\centering",
    `\\caption{${caption}}`,
    String.raw`\smallskip\small\setlength{\tabcolsep}{4pt}`,
    String.raw`\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%`,
    `\\begin{tabular}{l${"r".repeat(HEADER.length - 1)}}`,
    "\\toprule",
    line(HEADER),
    "\\midrule",
    ...body.map(line),
    "\\bottomrule",
    "\\end{tabular}}",
    ...warnings.map((warning, index) => `\\par{\\footnotesize$^{${index + 1}}$${nameText(warning)}}`),
    "\\end{table}\n\n",
  ].join("\n");
}

function fields({ contender, marks, comparison }: TableRow, notes: string[]): string[] {
  const { summary } = contender.sample;
  const references = summary.warnings.map((warning) => notes.indexOf(warning) + 1);
  return [
    labelText(contender) + (references.length > 0 ? `$^{${references}}$` : ""),
    `${summary.solved}/${summary.runs}`,
    marked(formatEstimate(summary.medianSeconds), marks.medianSeconds),
    marked(formatSpread(summary.solvedSeconds), marks.solvedSeconds),
    marked(formatSpread(summary.length), marks.length),
    ...[
      formatNumber(summary.steeringRate, 2),
      summary.nodes?.toFixed(0) ?? formatNumber(null),
      comparison ? formatSpeedUp(comparison) : "baseline",
      comparison ? formatP(comparison.adjustedP) : "",
    ].map(escapeLatex),
  ];
}

function publishedFields(
  { successRate, solvedSeconds, length, steeringRate, nodes }: PublishedRow,
): string[] {
  const figures = [formatPercent(successRate), "", formatSpread(solvedSeconds), formatSpread(length)];
  const texts = [...figures, formatNumber(steeringRate, 2), String(nodes), "", ""];
  return ["\\quad\\textit{published}", ...texts.map((text) => text && `\\textit{${escapeLatex(text)}}`)];
}

/** Our own labels, with the paper's symbols. */
function labelText({ cell, label }: Contender): string {
  const text = nameText(label);
  return cell.external ? text : text
    .replace(" delta=", " $\\delta$=")
    .replace(" p\\_r=", " $p_r$=")
    .replace(" kappa=", " $\\kappa$=")
    .replace(/ timeLimit=(\S+)/, " ($1\\,s)");
}

function marked(text: string, mark: Mark): string {
  return mark ? `\\${mark === "best" ? "textbf" : "underline"}{${escapeLatex(text)}}` : escapeLatex(text);
}

function nameText(name: string): string {
  const characters = [...name];
  return escapeLatex(
    characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME).join("")}…` : name,
  );
}
