import { type Contender, type Cost, listSome } from "../../experiments/statistics/mod.ts";
import type { Figure, Mark } from "../browser/page_types.ts";
import { shownLabel } from "../wording.ts";
import { COST_AXES } from "./cost_measure.ts";
import { about, finishFigure, NO_PATHS, seriesOf, spreadRange, type Subject } from "./figure.ts";
import { successNote, type TimeMeasure } from "./time_measure.ts";

/** With more marks than this, their names would bury them, and are left to the tooltips. */
const MOST_NAMED = 16;

/** The words of a label that its `siblings`, the contenders of the same algorithm, do not all share. */
function ownWords(contender: Contender, siblings: Contender[]): string[] {
  const words = (each: Contender): string[] => shownLabel(each).split(" ");
  return words(contender).filter((word) => !siblings.every((sibling) => words(sibling).includes(word)));
}

export function timeAgainstCost(
  subject: Subject,
  contenders: Contender[],
  measure: TimeMeasure,
  cost: Cost,
): Figure {
  // An algorithm's contenders look alike, so they share a legend entry and each mark names its settings.
  const series = [...Map.groupBy(contenders, ({ algorithm }) => algorithm)].map(([algorithm, siblings]) => {
    const marks = siblings.flatMap((contender): Mark[] => {
      const [time, spent] = [measure.mark(contender), contender.sample.summary[cost]];
      if (!time || !spent) return [];
      const settings = contenders.length <= MOST_NAMED ? ownWords(contender, siblings) : [];
      return [{
        x: time.seconds,
        xRange: time.range,
        hollow: time.hollow,
        y: spent.mean,
        yRange: spreadRange(spent),
        note: [...settings, successNote(contender)].filter(Boolean).join(" ") || undefined,
        ...about(subject.group, contender),
      }];
    });
    return { ...seriesOf(subject, siblings[0], marks), ...siblings.length > 1 && { label: algorithm } };
  });
  const unsolved = contenders.filter(({ sample }) => sample.summary.solved === 0).map(shownLabel);
  const rows = contenders.map((contender) => {
    const { [cost]: spent, successRate } = contender.sample.summary;
    return [contender.label, ...measure.row(contender), successRate.value, spent?.mean, spent?.sd];
  });
  const draft = {
    id: `time-${cost}`,
    title: `Time against ${cost}`,
    caption: `Lower left is better. ${measure.caption} Costs are means ± one deviation over solved runs. ` +
      "Percentages are success rates below 100%." +
      (unsolved.length ? ` No path from ${listSome(unsolved)}.` : ""),
    shape: "points",
    x: { title: measure.axis, scale: "log" },
    y: { title: COST_AXES[cost], scale: "linear" },
    series,
    empty: NO_PATHS,
  } as const;
  const columns = ["contender", ...measure.columns, "successRate", `${cost}Mean`, `${cost}Sd`];
  return finishFigure(subject.group.modelLabel, draft, columns, rows);
}
