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

/** A group's contenders that have runs, as every table lists them, and the fastest, which is the baseline. */
export function tableRows({ contenders }: Group): { baseline?: Contender; rows: TableRow[] } {
  const shown = contenders.filter(({ sample }) => sample.summary.runs > 0);
  const baseline = fastest(shown);
  const comparisons = new Map((baseline ? compareWith(baseline, shown) : []).map((c) => [c.contender, c]));
  const rows = markBest(shown).map((marks, index) => ({
    contender: shown[index],
    marks,
    comparison: comparisons.get(shown[index]),
  }));
  return { baseline, rows };
}
