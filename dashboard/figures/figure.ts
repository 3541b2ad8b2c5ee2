import { formatCsv } from "../../files/csv.ts";
import type { Contender, Estimate, Group, Spread } from "../../experiments/statistics/mod.ts";
import type { Figure, Mark, Range, Series } from "../browser/page_types.ts";
import type { LookOf } from "../looks.ts";
import { cellLink } from "../selection.ts";
import { describeContender, shownLabel } from "../wording.ts";

/** Whose figures these are. */
export interface Subject {
  group: Group;
  lookOf: LookOf;
}

export const NO_RUNS = "No results yet for this selection.";
export const NO_PATHS = "No run of this selection has found a path yet.";

/** Of each of the two parts of a file's name, which may have 255 in all. */
const LONGEST_PART_BYTES = 100;

/** A character that the cut goes through becomes a dash, with the others that no name should have. */
function shortened(name: string): string {
  return new TextDecoder().decode(new TextEncoder().encode(name).slice(-LONGEST_PART_BYTES));
}

type Draft = Omit<Figure, "kind" | "csv" | "fileName">;

/** `rows` are the numbers behind the figure, for its CSV. */
export function finishFigure(owner: string, draft: Draft, columns: string[], rows: unknown[][]): Figure {
  return {
    kind: "figure",
    ...draft,
    series: draft.series.filter(({ marks }) => marks.length > 0),
    fileName: `${shortened(owner)}-${shortened(draft.id)}`.replace(/[^\p{L}\p{N}_-]+/gu, "-").replace(
      /^-+/,
      "",
    ),
    csv: formatCsv(columns, rows),
  };
}

export function seriesOf({ lookOf }: Subject, contender: Contender, marks: Mark[]): Series {
  return { label: shownLabel(contender), look: lookOf(contender.cell), marks };
}

/** What makes a mark lead to its contender. */
export function about(group: Group, contender: Contender): Pick<Mark, "tooltip" | "link"> {
  return { tooltip: describeContender(contender), link: cellLink(group, contender) };
}

/** An end at or below 0, or at infinity, has no place on a log axis, and is left open. */
export function openRange({ low, high }: Pick<Estimate, "low" | "high">): Range {
  return [low > 0 && low < Infinity ? low : null, high < Infinity ? high : null];
}

export function spreadRange({ mean, sd }: Spread): Range | undefined {
  return sd === null ? undefined : openRange({ low: mean - sd, high: mean + sd });
}
