import type { Scale, ScaleOptions } from "chart.js";
import type { Axis, Figure } from "../page_types.ts";
import type { Palette } from "../theme.ts";
import { logTicks, tickLabel } from "./ticks.ts";

const MAX_TRIED_TICKS = 12;

/** Every finite coordinate that is drawn along one axis. */
function extent(figure: Figure, name: "x" | "y"): number[] {
  const values = figure.series.flatMap(({ marks }) =>
    marks.flatMap((mark) => [mark[name], ...mark[`${name}Range`] ?? []])
  );
  return [...values, figure[name].reference].filter((value) => typeof value === "number");
}

/** The data's extent with a margin, so that no mark or note touches the frame. */
function limits(figure: Figure, name: "x" | "y", log: boolean): { min: number; max: number } {
  const values = extent(figure, name).filter((value) => !log || value > 0).map((v) =>
    log ? Math.log10(v) : v
  );
  if (values.length === 0) values.push(0);
  const fromZero = !log && figure.shape === "bars";
  const low = values.reduce((a, b) => Math.min(a, b), fromZero ? 0 : Infinity);
  const high = values.reduce((a, b) => Math.max(a, b));
  const span = log ? Math.max(high - low, 0.3) : high - low || Math.abs(high) / 10 || 1;
  const slack = (span - (high - low)) / 2;
  const hasNotes = name === "x" && ["points", "bars", "boxes"].includes(figure.shape);
  const below = log && figure.shape === "bars" ? Math.max(0.3, span / 4) : span * 0.06;
  const [min, max] = [low - slack - below, high + slack + span * (hasNotes ? 0.16 : 0.06)];
  return log ? { min: 10 ** min, max: 10 ** max } : { min: low >= 0 ? Math.max(min, 0) : min, max };
}

function setTicks(values: (scale: Scale) => number[]): (scale: Scale) => void {
  return (scale) => scale.ticks = values(scale).map((value) => ({ value }));
}

/** Long names wrap, so that they leave the data its share of a narrow screen. */
function wrap(label: string, width: number): string[] {
  if (label.length <= width) return [label];
  const space = label.lastIndexOf(" ", width);
  const [first, rest] = space > 0
    ? [label.slice(0, space), label.slice(space + 1)]
    : [label.slice(0, width), label.slice(width)];
  return [first, rest.length > width ? `${rest.slice(0, width - 1)}…` : rest];
}

function categoryScale({ categories }: Required<Pick<Axis, "categories">>, reverse: boolean): object {
  return {
    min: -0.5,
    max: categories.length - 0.5,
    reverse,
    grid: { display: false },
    afterBuildTicks: setTicks(() => categories.map((_, index) => index)),
    ticks: {
      autoSkip: !reverse,
      callback(this: Scale, index: number): string[] {
        return wrap(categories[index], Math.floor(this.chart.width / 18));
      },
    },
  };
}

function numberScale(figure: Figure, name: "x" | "y", linear: boolean): object {
  const { scale, ticks: tried } = figure[name];
  if (scale === "share") {
    return {
      min: figure.shape === "bars" ? 0 : -0.02,
      max: figure.shape === "bars" ? 1.14 : 1.03,
      afterBuildTicks: setTicks(() => [0, 0.25, 0.5, 0.75, 1]),
      ticks: { callback: (value: number) => `${value * 100}%` },
    };
  }
  const log = scale === "log" && !linear;
  const room = ({ chart }: Scale): number => name === "x" ? Math.max(4, chart.width / 85) : 8;
  const chosen = tried && tried.length <= MAX_TRIED_TICKS
    ? setTicks(() => tried)
    : log && setTicks((axis) => logTicks(axis.min, axis.max, room(axis)));
  return {
    type: log ? "logarithmic" : "linear",
    ...limits(figure, name, log),
    afterBuildTicks: chosen || undefined,
    ticks: { callback: tickLabel, includeBounds: false, maxTicksLimit: chosen ? undefined : 8 },
  };
}

export function scaleOptions(
  figure: Figure,
  name: "x" | "y",
  linear: boolean,
  palette: Palette,
): ScaleOptions {
  const { title, categories } = figure[name];
  const own: { ticks?: object } = categories
    ? categoryScale({ categories }, name === "y" && figure.shape !== "tiles")
    : numberScale(figure, name, linear);
  const font = { family: palette.font, size: 12 };
  return {
    type: "linear",
    title: { display: title !== "", text: title, color: palette.text, font },
    grid: { color: palette.border, tickLength: 5 },
    border: { color: palette.muted },
    ...own,
    ticks: { color: categories ? palette.text : palette.muted, font, maxRotation: 0, ...own.ticks },
  } as ScaleOptions;
}
