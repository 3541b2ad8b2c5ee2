import type { Figure } from "../page_types.ts";

/** Of the x axis: between neighbouring series, and across them all. */
const STEP = 0.012;
const MOST = 0.07;

/** Moves each line a little sideways, since error bars at the same setting would hide one another. */
export function nudgeApart(figure: Figure, linear: boolean): Figure {
  if (figure.shape !== "lines") return figure;
  const log = figure.x.scale === "log" && !linear;
  const [to, from] = log ? [Math.log, Math.exp] : [Number, Number];
  const places = figure.series.flatMap(({ marks }) => marks.map(({ x }) => to(x)));
  const count = figure.series.length;
  const step = (Math.max(...places) - Math.min(...places)) * Math.min(STEP, MOST / count);
  const series = figure.series.map((line, index) => ({
    ...line,
    marks: line.marks.map((mark) => ({ ...mark, x: from(to(mark.x) + step * (index - (count - 1) / 2)) })),
  }));
  return { ...figure, series };
}
