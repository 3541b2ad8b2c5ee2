import {
  chooseBaseline,
  compareWith,
  type Comparison,
  type Contender,
  type Group,
  hasRuns,
  markBest,
  type Marks,
} from "../statistics/mod.ts";

export interface TableRow {
  contender: Contender;
  marks: Marks;
  /** Against the baseline, which itself has none. */
  comparison?: Comparison;
}

/** A group's contenders that have runs, as tables list them. */
export function tableRows(group: Group, baselineName?: string): { baseline?: Contender; rows: TableRow[] } {
  const shown = group.contenders.filter(hasRuns);
  const baseline = chooseBaseline(shown, baselineName);
  const comparisons = new Map((baseline ? compareWith(baseline, shown) : []).map((c) => [c.contender, c]));
  const rows = markBest(shown).map((marks, index) => ({
    contender: shown[index],
    marks,
    comparison: comparisons.get(shown[index]),
  }));
  return { baseline, rows };
}
