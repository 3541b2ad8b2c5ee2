import {
  compareWith,
  type Comparison,
  type Contender,
  fastest,
  type Group,
  markBest,
  type Marks,
} from "../statistics/mod.ts";

export interface TableRow {
  contender: Contender;
  marks: Marks;
  /** Against the baseline, which itself has none. */
  comparison?: Comparison;
}

export function isNamed({ label, algorithm }: Contender, name: string): boolean {
  return [label, algorithm].some((own) => own.toLowerCase() === name.toLowerCase());
}

/**
 * A group's contenders that have runs, as tables list them. The baseline is the fastest of those that have the
 * given label or algorithm, or else the fastest of all.
 */
export function tableRows(group: Group, baselineName = ""): { baseline?: Contender; rows: TableRow[] } {
  const shown = group.contenders.filter(({ sample }) => sample.summary.runs > 0);
  const baseline = fastest(shown.filter((contender) => isNamed(contender, baselineName))) ?? fastest(shown);
  const comparisons = new Map((baseline ? compareWith(baseline, shown) : []).map((c) => [c.contender, c]));
  const rows = markBest(shown).map((marks, index) => ({
    contender: shown[index],
    marks,
    comparison: comparisons.get(shown[index]),
  }));
  return { baseline, rows };
}
