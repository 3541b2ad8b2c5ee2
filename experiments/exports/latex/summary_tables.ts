import {
  ABSENT,
  type Best,
  bestMatrix,
  COST_TITLES,
  costsOf,
  type Criterion,
  formatNumber,
  formatPercent,
  type Group,
  hasRuns,
  matrixEntries,
  type Planner,
  settingWords,
  timeUnitOf,
  warningsAbout,
} from "../../statistics/mod.ts";
import { describeConditions } from "../conditions.ts";
import { chunks, type Float, MOST_LINES, superscript } from "./float.ts";
import { escapeLatex, labelText, marked, nameText, rounded } from "./text.ts";

const MOST_PLANNERS = 6;

/** Models against planners: one table of times, and one of each cost. */
export function summaryTables(all: readonly Group[]): Float[] {
  const groups = all.filter(({ contenders }) => contenders.some(hasRuns));
  const costs = costsOf(groups.flatMap(({ contenders }) => contenders));
  return (["time", ...costs] as const).flatMap((criterion) => tablesOf(groups, criterion));
}

function valueOf({ contender: { sample: { summary } } }: Best, criterion: Criterion): number | undefined {
  return criterion === "time" ? summary.medianSeconds.value : summary[criterion]?.mean;
}

function outcomeText({ contender: { sample: { summary } } }: Best): string {
  if (summary.solved === summary.runs) return "";
  const invalid = summary.invalid > 0 ? `, ${summary.invalid} invalid` : "";
  return ` {\\footnotesize(${escapeLatex(formatPercent(summary.successRate.value))}${invalid})}`;
}

function settingText(planner: Planner, entry: Best | undefined): string {
  const words = entry && settingWords(planner, entry.contender.label, entry.contender);
  return words ? `{\\scriptsize ${labelText(entry.contender, words)}}` : "";
}

function legendOf(criterion: Criterion, entries: Best[]): string {
  const picked = criterion === "time" ? "fastest" : "most successful, then cheapest";
  return [
    criterion === "time"
      ? "An unsolved run counts as infinite."
      : "Means are over solved runs, so they flatter a planner that fails.",
    String.raw`Percentages are success rates below 100\%.`,
    String.raw`The \textbf{best} and \underline{second} of a model are marked.`,
    entries.some(({ among }) => among > 1) &&
    `Each planner is at its ${picked} setting, chosen on these same runs, which flatters it a little.`,
  ].filter(Boolean).join(" ");
}

function tablesOf(groups: Group[], criterion: Criterion): Float[] {
  const matrix = bestMatrix(groups, criterion);
  const unit = timeUnitOf(matrixEntries(matrix).map(({ contender }) => contender));
  const scale = criterion === "time" ? unit.perSecond : 1;
  const measure = criterion === "time"
    ? `Median time to the first path (${unit.name})`
    : `Mean ${COST_TITLES[criterion].toLowerCase()}`;
  return chunks([...matrix.planners.keys()], MOST_PLANNERS).flatMap((columns) =>
    chunks(matrix.rows, MOST_LINES / 2).flatMap((rows): Float[] => {
      const shown = rows.flatMap(({ entries }) => columns.flatMap((column) => entries[column] ?? []));
      if (shown.length === 0) return [];
      const warnings = warningsAbout(shown);
      const figure = (entry: Best | undefined): string => {
        if (!entry) return escapeLatex(ABSENT);
        const value = valueOf(entry, criterion);
        return marked(formatNumber(value && rounded(value * scale)), entry.mark) +
          superscript(entry.contender, warnings) + outcomeText(entry);
      };
      const settingAt = (column: number, entry?: Best): string => settingText(matrix.planners[column], entry);
      // A setting that is the same on every model goes into the heading.
      const steady = columns.map((column) => {
        const texts = new Set(
          rows.flatMap(({ entries }) => entries[column] ?? []).map((e) => settingAt(column, e)),
        );
        return texts.size === 1 ? [...texts][0] : "";
      });
      const lines = rows.flatMap(({ group, entries }) => {
        const settings = columns.map((column, place) =>
          steady[place] ? "" : settingAt(column, entries[column])
        );
        const stage = group.stage.startsWith("tune-") ? ` (${group.title.toLowerCase()})` : "";
        return [
          [nameText(group.modelLabel + stage), ...columns.map((column) => figure(entries[column]))],
          ...settings.some(Boolean) ? [["", ...settings]] : [],
        ];
      });
      return [{
        name: criterion === "time" ? "summary" : `summary ${criterion}`,
        caption: `${measure} of each planner on each model. ${escapeLatex(describeConditions(shown))}`,
        header: [
          ["Model", ...columns.map((column) => nameText(matrix.planners[column].title))],
          ...steady.some(Boolean) ? [["", ...steady]] : [],
        ],
        rows: lines,
        legend: legendOf(criterion, shown),
        warnings,
      }];
    })
  );
}
