/// <reference lib="dom" />
import type { Chart, ChartType, Plugin } from "chart.js";
import type { Figure, Mark } from "../page_types.ts";
import type { Palette } from "../theme.ts";
import { drawNotes } from "./notes.ts";
import { drawColourBar, drawTile } from "./tiles.ts";

const HALF_THICKNESS = 9;

/** A function, because Chart.js would wrap plain data in its option proxies. */
interface OverlayOptions {
  source(): { figure: Figure; palette: Palette };
}

function stroke(context: CanvasRenderingContext2D, ...points: [number, number][]): void {
  context.beginPath();
  for (const point of points) context.lineTo(...point);
  context.stroke();
}

function drawBar({ ctx, scales, chartArea }: Chart, mark: Mark): void {
  const width = scales.x.getPixelForValue(mark.x) - chartArea.left;
  ctx.fillRect(chartArea.left, scales.y.getPixelForValue(mark.y) - HALF_THICKNESS, width, 2 * HALF_THICKNESS);
}

function drawBox({ ctx, scales }: Chart, mark: Mark, palette: Palette): void {
  const [low, high, first, third, median] = [...mark.xRange!, ...mark.box!, mark.x]
    .map((value) => scales.x.getPixelForValue(value!));
  const y = scales.y.getPixelForValue(mark.y);
  stroke(ctx, [low, y], [first, y]);
  stroke(ctx, [third, y], [high, y]);
  for (const end of [low, high]) stroke(ctx, [end, y - 5], [end, y + 5]);
  ctx.strokeRect(first, y - HALF_THICKNESS, third - first, 2 * HALF_THICKNESS);
  ctx.globalAlpha = 0.35;
  ctx.fillRect(first, y - HALF_THICKNESS, third - first, 2 * HALF_THICKNESS);
  ctx.globalAlpha = 1;
  ctx.strokeStyle = palette.text;
  ctx.lineWidth = 2;
  stroke(ctx, [median, y - HALF_THICKNESS], [median, y + HALF_THICKNESS]);
}

function drawOutlier({ ctx, scales }: Chart, mark: Mark): void {
  ctx.beginPath();
  ctx.arc(scales.x.getPixelForValue(mark.x), scales.y.getPixelForValue(mark.y), 2, 0, 2 * Math.PI);
  ctx.stroke();
}

/** Parts the rows of a chart that has several marks on each. */
function drawRowRules({ ctx, scales, chartArea }: Chart, rows: number, palette: Palette): void {
  ctx.strokeStyle = palette.border;
  for (let row = 1; row < rows; row++) {
    const y = scales.y.getPixelForValue(row - 0.5);
    stroke(ctx, [0, y], [chartArea.right, y]);
  }
}

function drawOpenEnds({ ctx, scales, chartArea }: Chart, mark: Mark): void {
  const [x, y] = [scales.x.getPixelForValue(mark.x), scales.y.getPixelForValue(mark.y)];
  const ends = [
    [mark.xRange?.[0], chartArea.left + 1, y, -1, 0],
    [mark.xRange?.[1], chartArea.right - 1, y, 1, 0],
    [mark.yRange?.[0], x, chartArea.bottom - 1, 0, 1],
    [mark.yRange?.[1], x, chartArea.top + 1, 0, -1],
  ] as const;
  for (const [end, tipX, tipY, alongX, alongY] of ends) {
    if (end !== null) continue;
    ctx.setLineDash([3, 3]);
    stroke(ctx, [x, y], [tipX, tipY]);
    ctx.setLineDash([]);
    const barb = (side: number): [number, number] => [
      tipX - 6 * alongX + side * alongY,
      tipY - 6 * alongY + side * alongX,
    ];
    stroke(ctx, barb(4), [tipX, tipY], barb(-4));
  }
}

function drawReference({ ctx, scales, chartArea }: Chart, value: number, palette: Palette): void {
  const x = scales.x.getPixelForValue(value);
  ctx.strokeStyle = palette.muted;
  ctx.lineWidth = 1;
  stroke(ctx, [x, chartArea.top], [x, chartArea.bottom]);
}

/** Draws what Chart.js has no element for: tiles, bars and boxes on numbered rows, open intervals, notes. */
export const OVERLAY: Plugin<ChartType, OverlayOptions> = {
  id: "overlay",
  beforeDatasetsDraw(chart, _, options): void {
    const { figure, palette } = options.source();
    const { ctx } = chart;
    ctx.save();
    if (figure.shape === "points") drawRowRules(chart, figure.y.categories?.length ?? 0, palette);
    if (figure.colourBar) drawColourBar(chart, figure.colourBar, palette);
    if (figure.x.reference !== undefined) drawReference(chart, figure.x.reference, palette);
    for (const { look, marks } of figure.series) {
      for (const mark of marks) {
        ctx.fillStyle = ctx.strokeStyle = look.colour;
        ctx.lineWidth = 1.25;
        if (figure.shape === "tiles") drawTile(chart, mark, palette);
        else if (figure.shape === "bars") drawBar(chart, mark);
        else if (mark.box) drawBox(chart, mark, palette);
        else if (figure.shape === "boxes") drawOutlier(chart, mark);
        else drawOpenEnds(chart, mark);
      }
    }
    ctx.restore();
  },
  afterDatasetsDraw(chart, _, options): void {
    const { figure, palette } = options.source();
    if (figure.shape !== "tiles") drawNotes(chart, figure, palette);
  },
};
