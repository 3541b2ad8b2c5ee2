import type { Contender } from "../../experiments/statistics/mod.ts";
import type { Figure } from "../browser/page_types.ts";
import { listSome, shownLabel } from "../wording.ts";
import { about, finishFigure, NO_PATHS, seriesOf, spreadRange, type Subject } from "./figure.ts";
import { successNote, type TimeMeasure } from "./time_measure.ts";

export function timeAgainstLength(subject: Subject, contenders: Contender[], measure: TimeMeasure): Figure {
  const series = contenders.map((contender) => {
    const [time, { length }] = [measure.mark(contender), contender.sample.summary];
    const marks = time && length && [{
      x: time.seconds,
      xRange: time.range,
      hollow: time.hollow,
      y: length.mean,
      yRange: spreadRange(length),
      note: successNote(contender),
      ...about(subject.group, contender),
    }];
    return seriesOf(subject, contender, marks || []);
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
