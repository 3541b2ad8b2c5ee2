import { InputError } from "../../../planner/model/input_error.ts";
import { quote } from "../../../files/file_error.ts";
import { condensed, currentResults, type Group, listSome } from "../../statistics/mod.ts";
import { uniqueNames } from "../files.ts";
import { type Float, floatText } from "./float.ts";
import { modelTables } from "./model_tables.ts";
import { summaryTables } from "./summary_tables.ts";
import { nameText } from "./text.ts";

/** LaTeX holds back only so many floats. */
const TABLES_BETWEEN_FLUSHES = 12;
const LONGEST_LABEL = 60;

const NEEDS = "% Each table stands alone, in any paper that loads booktabs and graphicx.\n";
const PREAMBLE = String.raw`\documentclass{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[utf8]{inputenc}
\usepackage[margin=2cm]{geometry}
\usepackage{booktabs,graphicx}
\begin{document}
`;

/** Each table under a label of its own, which is plain ASCII and the same from one export to the next. */
function labelledTables(given: readonly Group[], baselineName?: string): Map<string, Float> {
  const groups = condensed(given);
  const tables = [
    ...summaryTables(currentResults(groups)),
    ...groups.flatMap((group) => modelTables(group, baselineName)),
  ];
  const labels = uniqueNames(
    tables.map(({ name }) =>
      name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, "-")
        .slice(-LONGEST_LABEL).replace(/^-/, "")
    ),
  );
  return new Map(tables.map((table, index) => [labels[index], table]));
}

/** A whole document: the summary of models against planners, then each group's own tables. */
export function* latexDocument(
  name: string,
  groups: readonly Group[],
  baselineName?: string,
): Generator<string> {
  yield `${NEEDS}${PREAMBLE}\\section*{${nameText(name)}}\n\n`;
  let count = 0;
  for (const [label, table] of labelledTables(groups, baselineName)) {
    yield floatText(table, label);
    if (++count % TABLES_BETWEEN_FLUSHES === 0) yield "\\clearpage\n";
  }
  yield count === 0 ? "No results yet.\n\\end{document}\n" : "\\end{document}\n";
}

/** One table of that document, for a paper to `\input`. */
export function latexTable(wanted: string, groups: readonly Group[], baselineName?: string): string {
  const tables = labelledTables(groups, baselineName);
  const label = wanted.replace(/^tab:/, "");
  if (tables.has(label)) return NEEDS + floatText(tables.get(label)!, label);
  throw new InputError(
    `table: none is labelled ${quote(wanted)}; there are ${listSome([...tables.keys()], 12) || "none yet"}`,
  );
}
