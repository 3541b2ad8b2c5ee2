import type { Chart } from "chart.js";
import type { ColourBar, Mark } from "../page_types.ts";
import type { Palette } from "../theme.ts";
import { tickLabel } from "./ticks.ts";

/** Samples of viridis, from fast to slow: even in lightness, so it survives colour blindness and grey print. */
const RAMP = [[253, 231, 37], [94, 201, 98], [33, 145, 140], [59, 82, 139], [68, 1, 84]];

/** The room under the chart for its colour bar, in pixels. */
export const BAR_ROOM = 54;
const BAR_THICKNESS = 10;
const BAR_STEPS = 64;
const LONGEST_BAR = 360;

function rampColour(shade: number): string {
  const position = shade * (RAMP.length - 1);
  const index = Math.min(Math.floor(position), RAMP.length - 2);
  const mixed = RAMP[index].map((from, channel) =>
    from + (RAMP[index + 1][channel] - from) * (position - index)
  );
  return `rgb(${mixed.map(Math.round).join(",")})`;
}

export function drawTile({ ctx, scales }: Chart, mark: Mark, palette: Palette): void {
  const [left, right] = [-0.5, 0.5].map((side) => scales.x.getPixelForValue(mark.x + side));
  const [bottom, top] = [-0.5, 0.5].map((side) => scales.y.getPixelForValue(mark.y + side));
  ctx.fillStyle = mark.shade === undefined ? palette.border : rampColour(mark.shade);
  ctx.fillRect(left + 1, top + 1, right - left - 2, bottom - top - 2);
  ctx.fillStyle = mark.shade === undefined ? palette.text : mark.shade < 0.45 ? "#111111" : "#ffffff";
  ctx.font = `${mark.bold ? "bold " : ""}11px ${palette.font}`;
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  const lines = (mark.note ?? "").split("\n");
  if (lines.some((line) => ctx.measureText(line).width > (right - left) * 1.25)) return;
  lines.forEach((line, index) => {
    const y = (top + bottom) / 2 + (index - (lines.length - 1) / 2) * 13;
    ctx.fillText(line, (left + right) / 2, y, right - left - 4);
  });
}

export function drawColourBar(
  { ctx, chartArea, height }: Chart,
  { title, ticks }: ColourBar,
  palette: Palette,
): void {
  const length = Math.min(LONGEST_BAR, chartArea.width - 30);
  const middle = (chartArea.left + chartArea.right) / 2;
  const [left, top] = [middle - length / 2, height - BAR_ROOM + 8];
  for (let step = 0; step < BAR_STEPS; step++) {
    ctx.fillStyle = rampColour((step + 0.5) / BAR_STEPS);
    // Each step runs to the end and is covered by the next, which leaves no seams.
    ctx.fillRect(left + length * step / BAR_STEPS, top, length * (1 - step / BAR_STEPS), BAR_THICKNESS);
  }
  ctx.font = `12px ${palette.font}`;
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  ctx.fillStyle = palette.muted;
  for (const { value, shade } of ticks) {
    ctx.fillRect(left + length * shade - 0.5, top + BAR_THICKNESS, 1, 3);
    ctx.fillText(tickLabel(value), left + length * shade, top + BAR_THICKNESS + 11);
  }
  ctx.fillStyle = palette.text;
  ctx.fillText(title, middle, top + BAR_THICKNESS + 27, chartArea.width);
}
