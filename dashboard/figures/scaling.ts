import {
  bestBy,
  type Contender,
  type Cost,
  type Criterion,
  hasRuns,
  isNumeric,
  type Planner,
  type Scaling,
  scalingName,
} from "../../experiments/statistics/mod.ts";
import type { Axis, Figure, Mark } from "../browser/page_types.ts";
import { type LookOf, plannerLook } from "../looks.ts";
import { shownLabel } from "../wording.ts";
import { COST_AXES } from "./cost_measure.ts";
import { about, finishFigure, NO_PATHS, NO_RUNS, spreadRange } from "./figure.ts";
import { successNote, type TimeMeasure } from "./time_measure.ts";

/** An axis that spans at least this ratio is logarithmic. */
const WIDE = 8;

/** What a scaling chart has up its side. */
export interface Quantity {
  name: string;
  y: Axis;
  caption: string;
  empty: string;
  /** What a planner's best setting is picked by. */
  criterion: Criterion;
  mark(contender: Contender): Omit<Mark, "x"> | undefined;
  columns: string[];
  row(contender: Contender): unknown[];
}

export function timeQuantity(measure: TimeMeasure): Quantity {
  return {
    ...measure,
    name: "time",
    y: { title: measure.axis, scale: "log" },
    caption: `${measure.caption} Percentages are success rates below 100%.`,
    empty: NO_PATHS,
    criterion: "time",
    mark(contender): Omit<Mark, "x"> | undefined {
      const time = measure.mark(contender);
      if (!time) return undefined;
      const note = time.hollow ? undefined : successNote(contender);
      return { y: time.seconds, yRange: time.range, hollow: time.hollow, note };
    },
  };
}

export const SUCCESS: Quantity = {
  name: "success",
  y: { title: "Runs solved", scale: "share" },
  caption: "With 95% intervals. An invalid path or a crash is unsolved.",
  empty: NO_RUNS,
  criterion: "time",
  mark: ({ sample: { summary: { successRate: { value, low, high } } } }) => ({
    y: value,
    yRange: [low, high],
  }),
  columns: ["runs", "solved", "invalid", "crashed", "successRate", "successRateLow", "successRateHigh"],
  row: (
    { sample: { summary: { runs, solved, invalid, crashed, successRate: { value, low, high } } } },
  ) => [runs, solved, invalid, crashed, value, low, high],
};

export function costQuantity(cost: Cost): Quantity {
  return {
    name: cost,
    y: { title: COST_AXES[cost], scale: "log" },
    caption: "Means ± one deviation over solved runs. A mark is hollow where most runs failed, since those " +
      "solved are then likely the easy ones.",
    empty: NO_PATHS,
    criterion: cost,
    mark(contender): Omit<Mark, "x"> | undefined {
      const { [cost]: spent, medianSeconds } = contender.sample.summary;
      if (!spent) return undefined;
      const hollow = medianSeconds.value === Infinity;
      return { y: spent.mean, yRange: spreadRange(spent), hollow, note: successNote(contender) };
    },
    columns: ["runs", "solved", `${cost}Mean`, `${cost}Sd`],
    row: ({ sample: { summary } }) => [summary.runs, summary.solved, summary[cost]?.mean, summary[cost]?.sd],
  };
}

/** A line for each of a planner's settings, where the default is one through its best at each point. */
export function bySetting({ name, title, contenders }: Planner): Planner[] {
  const lines = new Map<string, Planner>();
  for (const [group, own] of contenders) {
    for (const contender of own) {
      const label = title + shownLabel(contender).slice(contender.algorithm.length);
      if (!lines.has(label)) lines.set(label, { name, title: label, contenders: new Map() });
      lines.get(label)!.contenders.set(group, [contender]);
    }
  }
  return [...lines.values()];
}

function familyAxis({ axis, points }: Scaling): Axis {
  const values = [...new Set(points.map(({ value }) => value))];
  if (!isNumeric({ points })) return { title: axis, scale: "linear", categories: values.map(String) };
  const ticks = values as number[];
  const robots = points.every(({ value, group }) => group.model.problem?.robots === value);
  return {
    title: robots || axis === "robots" ? "Robots" : axis,
    scale: ticks[0] > 0 && ticks.at(-1)! >= WIDE * ticks[0] ? "log" : "linear",
    ticks,
  };
}

export function scalingFigure(
  scaling: Scaling,
  planners: Planner[],
  quantity: Quantity,
  lookOf: LookOf,
): Figure {
  const x = familyAxis(scaling);
  const lines = planners.map((planner) => {
    const stops = scaling.points.flatMap(({ value, group }) => {
      const contender = bestBy(planner.contenders.get(group) ?? [], quantity.criterion);
      return contender ? [{ value, group, contender }] : [];
    });
    return { planner, stops };
  }).filter(({ stops }) => stops.length > 0);
  const series = lines.map(({ planner, stops }) => {
    const marks = stops.flatMap(({ value, group, contender }): Mark[] => {
      const mark = quantity.mark(contender);
      const { tooltip = [], link } = about(group, contender);
      const place = x.categories?.indexOf(String(value)) ?? Number(value);
      return mark ? [{ ...mark, x: place, link, tooltip: [group.modelLabel, ...tooltip] }] : [];
    });
    return { label: planner.title, look: plannerLook(planner, lookOf), marks };
  });
  const picked = planners.some(({ contenders }) =>
    [...contenders.values()].some((own) => own.filter(hasRuns).length > 1)
  );
  const absent = series.filter(({ marks }) => marks.length === 0).map(({ label }) => label);
  const draft = {
    id: `${quantity.name}-by-${scaling.axis}`,
    title: `${quantity.name[0].toUpperCase()}${quantity.name.slice(1)} against ${
      x.title === "Robots" ? "robots" : x.title
    }`,
    caption: `${quantity.caption} Lines are nudged apart sideways.` +
      (picked
        ? ` Each point is the planner's ${quantity.criterion === "time" ? "fastest" : "best"} setting there.`
        : "") +
      (absent.length > 0 ? ` No path from ${absent.join(", ")}.` : ""),
    shape: "lines",
    x,
    y: quantity.y,
    series,
    empty: quantity.empty,
  } as const;
  const rows = lines.flatMap(({ planner, stops }) =>
    stops.map((
      { value, group, contender },
    ) => [planner.name, contender.label, group.modelLabel, value, ...quantity.row(contender)])
  );
  return finishFigure(scalingName(scaling), draft, [
    "planner",
    "contender",
    "model",
    scaling.axis,
    ...quantity.columns,
  ], rows);
}
