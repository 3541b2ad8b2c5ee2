import type { Chart } from "chart.js";
import type { Figure } from "../page_types.ts";
import type { Palette } from "../theme.ts";

const HEIGHT = 12;
const GAP = 7;
const MARK_RADIUS = 5;

interface Label {
  left: number;
  middle: number;
  width: number;
}

function overlap(a: Label, b: Label): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && Math.abs(a.middle - b.middle) < HEIGHT;
}

/** Puts each note at the first free place around its mark. One with no free place is left to the tooltip. */
export function drawNotes({ ctx, scales, chartArea }: Chart, figure: Figure, palette: Palette): void {
  const marks = figure.series.flatMap(({ marks, look }) => marks.map((mark) => ({ ...mark, look })));
  // A note must not cover a mark. Those of a named row stand clear at its end.
  const taken: Label[] = figure.y.categories ? [] : marks.map(({ x, y }) => ({
    left: scales.x.getPixelForValue(x) - MARK_RADIUS,
    middle: scales.y.getPixelForValue(y),
    width: 2 * MARK_RADIUS,
  }));
  ctx.save();
  ctx.font = `${figure.y.categories ? "" : "bold "}11px ${palette.font}`;
  ctx.textAlign = "left";
  ctx.textBaseline = "middle";
  ctx.strokeStyle = palette.surface;
  ctx.lineWidth = 3;
  ctx.lineJoin = "round";
  for (const { x, y, xRange, note, look } of marks) {
    if (!note) continue;
    const { width } = ctx.measureText(note);
    const [centre, middle] = [scales.x.getPixelForValue(x), scales.y.getPixelForValue(y)];
    const corners = [centre + GAP, centre - GAP - width].flatMap((left) =>
      [-10, 11].map((rise) => ({ left, middle: middle + rise, width }))
    );
    const rowEnd = { left: scales.x.getPixelForValue(xRange?.[1] ?? x) + GAP, middle, width };
    const place = (figure.y.categories && xRange?.[1] !== null ? [rowEnd, ...corners] : corners).find((
      label,
    ) =>
      label.left > chartArea.left && label.left + width < chartArea.right + 6 &&
      !taken.some((other) => overlap(label, other))
    );
    if (!place) continue;
    taken.push(place);
    // Outside a named row, only its colour says whose note this is.
    ctx.fillStyle = figure.y.categories ? palette.text : look.colour;
    ctx.strokeText(note, place.left, place.middle);
    ctx.fillText(note, place.left, place.middle);
  }
  ctx.restore();
}
