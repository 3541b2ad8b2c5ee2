import type { Contender } from "../../experiments/statistics/mod.ts";
import type { Figure, Mark } from "../browser/page_types.ts";
import { listSome, shownLabel } from "../wording.ts";
import { about, finishFigure, NO_PATHS, seriesOf, spreadRange, type Subject } from "./figure.ts";
import { successNote, type TimeMeasure } from "./time_measure.ts";

/** With more marks than this, their names would bury them, and are left to the tooltips. */
const MOST_NAMED = 16;

/** The words of a label that its `siblings`, the contenders of the same algorithm, do not all share. */
function ownWords(contender: Contender, siblings: Contender[]): string[] {
  const words = (each: Contender): string[] => shownLabel(each).split(" ");
  return words(contender).filter((word) => !siblings.every((sibling) => words(sibling).includes(word)));
}

export function timeAgainstLength(subject: Subject, contenders: Contender[], measure: TimeMeasure): Figure {
  // An algorithm's contenders look alike, so they share a legend entry and each mark names its settings.
  const series = [...Map.groupBy(contenders, ({ algorithm }) => algorithm)].map(([algorithm, siblings]) => {
    const marks = siblings.flatMap((contender): Mark[] => {
      const [time, { length }] = [measure.mark(contender), contender.sample.summary];
      if (!time || !length) return [];
      const settings = contenders.length <= MOST_NAMED ? ownWords(contender, siblings) : [];
      return [{
        x: time.seconds,
        xRange: time.range,
        hollow: time.hollow,
        y: length.mean,
        yRange: spreadRange(length),
        note: [...settings, successNote(contender)].filter(Boolean).join(" ") || undefined,
        ...about(subject.group, contender),
      }];
    });
    return { ...seriesOf(subject, siblings[0], marks), ...siblings.length > 1 && { label: algorithm } };
  });
  const unsolved = contenders.filter(({ sample }) => sample.summary.solved === 0).map(shownLabel);
  const rows = contenders.map((contender) => {
    const { length, successRate } = contender.sample.summary;
    return [contender.label, ...measure.row(contender), successRate.value, length?.mean, length?.sd];
  });
  const draft = {
    id: "time-length",
    title: "Time against length",
    caption: `Lower left is better. ${measure.caption} Lengths are means ± one deviation over solved runs. ` +
      "Percentages are success rates below 100%." +
      (unsolved.length ? ` No path from ${listSome(unsolved)}.` : ""),
    shape: "points",
    x: { title: measure.axis, scale: "log" },
    y: { title: "Path length", scale: "linear" },
    series,
    empty: NO_PATHS,
  } as const;
  const columns = ["contender", ...measure.columns, "successRate", "lengthMean", "lengthSd"];
  return finishFigure(subject.group.modelLabel, draft, columns, rows);
}
