import { type Contender, footnotesOf, type Warning } from "../../statistics/mod.ts";
import { escapeLatex } from "./text.ts";

/** A table that stands alone. Its texts are LaTeX, its warnings aside. */
export interface Float {
  /** What its label is made from. */
  name: string;
  caption: string;
  header: string[][];
  rows: string[][];
  /** How to read it. */
  legend: string;
  warnings: Warning[];
}

/** Lines that fit on a page with a caption and notes. */
export const MOST_LINES = 36;
const LONGEST_NOTE = 400;

export function superscript(contender: Contender, warnings: readonly Warning[]): string {
  const letters = footnotesOf(contender, warnings.filter(({ about }) => about)).map(letterOf);
  return letters.length > 0 ? `\\textsuperscript{${letters}}` : "";
}

/** Letters, since a digit after a number would be read as a power. */
function letterOf(number: number): string {
  return String.fromCharCode(97 + (number - 1) % 26).repeat(Math.ceil(number / 26));
}

export function chunks<Item>(items: readonly Item[], most: number): Item[][] {
  const count = Math.ceil(items.length / most);
  const size = Math.ceil(items.length / count);
  return Array.from({ length: count }, (_, index) => items.slice(index * size, (index + 1) * size));
}

/** It spans both columns of a paper that has two, and shrinks only if it is wider still. */
export function floatText({ caption, header, rows, legend, warnings }: Float, label: string): string {
  const line = (cells: string[]): string => `${cells.join(" & ")} \\\\`;
  const note = (text: string): string =>
    escapeLatex(text.length > LONGEST_NOTE ? `${text.slice(0, LONGEST_NOTE)}…` : text);
  const notes = [
    legend,
    ...warnings.filter(({ about }) => !about).map(({ text }) => `\\textbf{Warning.} ${note(text)}`),
    ...warnings.filter(({ about }) => about).map(({ text }, index) =>
      `\\textsuperscript{${letterOf(index + 1)}}\\,${note(text[0].toUpperCase() + text.slice(1))}.`
    ),
  ];
  return [
    "\\begin{table*}[htp]",
    "\\centering",
    `\\caption{${caption}}`,
    `\\label{tab:${label}}`,
    String.raw`\smallskip\small\setlength{\tabcolsep}{5pt}`,
    String.raw`\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%`,
    `\\begin{tabular}{l${"r".repeat(header[0].length - 1)}}`,
    "\\toprule",
    ...header.map(line),
    "\\midrule",
    ...rows.map(line),
    "\\bottomrule",
    "\\end{tabular}}",
    String.raw`\par\smallskip\parbox{\linewidth}{\footnotesize`,
    `${notes.join("\\par\n")}}`,
    "\\end{table*}\n\n",
  ].join("\n");
}
