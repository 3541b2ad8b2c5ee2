import {
  type Contender,
  formatEstimate,
  formatNumber,
  formatPercent,
  lengthOverTime,
  successOverTime,
  type TimePoint,
} from "../../experiments/statistics/mod.ts";
import type { Figure, Mark } from "../browser/page_types.ts";
import { mapPaced, perSample } from "../pacing.ts";
import { formatInterval, shownLabel } from "../wording.ts";
import { finishFigure, NO_PATHS, seriesOf, type Subject } from "./figure.ts";

const CURVES = {
  success: {
    title: "Success over time",
    caption: "The share of all runs that had found a path by each time. Upper left is better.",
    y: { title: "Runs solved", scale: "share" },
    empty: NO_PATHS,
    column: "successRate",
    curveOf: perSample(successOverTime),
    describe: (point: TimePoint): string =>
      `${formatPercent(point.value)} ${formatInterval(point, formatPercent)}`,
  },
  length: {
    title: "Length over time",
    caption: "The median over all runs of the best length so far, before shortening. " +
      "A curve starts once most runs have a path; only runs with until: limit go on improving it.",
    y: { title: "Median best length", scale: "linear" },
    empty: "A curve starts once most of a contender's runs have found a path.",
    column: "medianLength",
    curveOf: perSample(lengthOverTime),
    describe: formatEstimate,
  },
} as const;

const lastSecond = perSample(({ read }) => read().reduce((last, run) => Math.max(last, run.seconds), 0));

export async function overTimeFigure(
  subject: Subject,
  contenders: Contender[],
  measure: keyof typeof CURVES,
): Promise<Figure> {
  const { curveOf, describe, column, ...words } = CURVES[measure];
  const curves = await mapPaced(contenders, curveOf);
  const end = Math.max(...await mapPaced(contenders, lastSecond));
  const series = contenders.map((contender, index) => {
    const marks: Mark[] = curves[index].map((point) => ({
      x: point.seconds,
      y: point.value,
      tooltip: [shownLabel(contender), `${describe(point)} at ${formatNumber(point.seconds)} s`],
    }));
    if (marks.length === 0) return seriesOf(subject, contender, []);
    // Nothing is known of unsolved runs past the time at which they were stopped.
    const { solved, runs } = contender.sample.summary;
    const last = { x: solved === runs ? end : lastSecond(contender), y: marks.at(-1)!.y };
    const first = measure === "success" ? [{ x: marks[0].x, y: 0 }] : [];
    return seriesOf(subject, contender, [...first, ...marks, last]);
  });
  const rows = contenders.flatMap(({ label }, index) =>
    curves[index].map(({ seconds, value, low, high }) => [label, seconds, value, low, high])
  );
  const draft = {
    ...words,
    id: `${measure}-over-time`,
    shape: "steps",
    x: { title: "Time (s)", scale: "log" },
    series,
  } as const;
  return finishFigure(subject.group.modelLabel, draft, [
    "contender",
    "seconds",
    column,
    `${column}Low`,
    `${column}High`,
  ], rows);
}
