import {
  type Box,
  boxPlot,
  type Contender,
  type Cost,
  formatNumber,
  formatPercent,
} from "../../experiments/statistics/mod.ts";
import type { Axis, Figure, Mark, Series } from "../browser/page_types.ts";
import { mapPaced, perSample } from "../pacing.ts";
import { formatWhole, shownLabel } from "../wording.ts";
import { COST_AXES } from "./cost_measure.ts";
import { about, finishFigure, NO_PATHS, NO_RUNS, seriesOf, type Subject } from "./figure.ts";

/** The y axis and series of a chart with a row a contender. */
export function contenderRows(
  subject: Subject,
  contenders: Contender[],
  marksOf: (contender: Contender, index: number) => Omit<Mark, "y">[],
): { y: Axis; series: Series[] } {
  return {
    y: { title: "", scale: "linear", categories: contenders.map(shownLabel) },
    series: contenders.map((contender, y) => {
      const marks = marksOf(contender, y).map((mark) => ({ ...about(subject.group, contender), ...mark, y }));
      return seriesOf(subject, contender, marks);
    }),
  };
}

const BARS = {
  steeringRate: {
    id: "steering",
    title: "Steering rate",
    caption: "The share of iterations whose steering step added a node, pooled over all runs.",
    x: { title: "Successful steering per iteration", scale: "share" },
    format: formatPercent,
  },
  nodes: {
    id: "nodes",
    title: "Nodes",
    caption: "The mean size of the search trees when a run ended, unsolved runs included.",
    x: { title: "Nodes", scale: "log" },
    format: formatWhole,
  },
} as const;

export function barFigure(subject: Subject, contenders: Contender[], measure: keyof typeof BARS): Figure {
  const { format, ...words } = BARS[measure];
  const valueOf = ({ sample }: Contender): number | null => sample.summary[measure];
  const rows = contenderRows(subject, contenders, (contender) => {
    const x = valueOf(contender);
    return x === null ? [] : [{ x, note: format(x) }];
  });
  const empty = contenders.length > 0 ? "These runs do not record it." : NO_RUNS;
  const numbers = contenders.map((contender) => [contender.label, valueOf(contender)]);
  return finishFigure(subject.group.modelLabel, { ...words, ...rows, shape: "bars", empty }, [
    "contender",
    measure,
  ], numbers);
}

interface BoxKind {
  title: string;
  x: Axis;
  boxOf(contender: Contender): Box | null;
}

function costBoxes(cost: Cost): BoxKind {
  return {
    title: `Spread of ${cost}s`,
    x: { title: COST_AXES[cost], scale: "linear" },
    boxOf: perSample((sample) => boxPlot(sample, cost)),
  };
}

const BOXES: Record<Cost | "time", BoxKind> = {
  time: {
    title: "Spread of times",
    x: { title: "Time to first path, solved runs (s)", scale: "log" },
    boxOf: perSample((sample) => boxPlot(sample, "firstPathSeconds")),
  },
  length: costBoxes("length"),
  makespan: costBoxes("makespan"),
  flowtime: costBoxes("flowtime"),
};
const BOX_COLUMNS = ["count", "missing", "whiskerLow", "q1", "median", "q3", "whiskerHigh"] as const;

function boxMarks(contender: Contender, box: Box): Omit<Mark, "y">[] {
  const { count, missing, whiskerLow, q1, median, q3, whiskerHigh, outliers } = box;
  const label = shownLabel(contender);
  const quartiles = `Quartiles: ${[q1, median, q3].map((value) => formatNumber(value)).join(", ")}`;
  return [
    {
      x: median,
      box: [q1, q3],
      xRange: [whiskerLow, whiskerHigh],
      note: missing > 0 ? `${count} of ${count + missing}` : undefined,
      tooltip: [label, quartiles],
    },
    ...outliers.map((x) => ({ x, tooltip: [label, `Outlier: ${formatNumber(x)}`] })),
  ];
}

export async function boxFigure(
  subject: Subject,
  contenders: Contender[],
  measure: keyof typeof BOXES,
): Promise<Figure> {
  const { boxOf, ...words } = BOXES[measure];
  const boxes = await mapPaced(contenders, boxOf);
  const draft = {
    ...words,
    ...contenderRows(
      subject,
      contenders,
      (contender, row) => boxes[row] ? boxMarks(contender, boxes[row]) : [],
    ),
    id: `${measure}-box`,
    caption:
      "Quartiles of the solved runs, counted where some failed. Whiskers reach 1.5 interquartile ranges.",
    shape: "boxes",
    empty: NO_PATHS,
  } as const;
  const numbers = contenders.map(({ label }, row) => [label, ...BOX_COLUMNS.map((key) => boxes[row]?.[key])]);
  return finishFigure(subject.group.modelLabel, draft, ["contender", ...BOX_COLUMNS], numbers);
}
