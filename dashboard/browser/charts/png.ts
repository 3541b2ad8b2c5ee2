/// <reference lib="dom" />
import { element } from "../dom.ts";
import type { Figure } from "../page_types.ts";
import { currentPalette } from "../theme.ts";
import { chartConfiguration, chartHeight } from "./configuration.ts";
import { createChart } from "./create_chart.ts";

const WIDTH = 720;
const PIXEL_RATIO = 3;
const INK = { surface: "#ffffff", text: "#111111", muted: "#444444", border: "#e2e2e2" };

/** The figure drawn afresh for print: on white, at one size, whatever the screen and the theme. */
export async function figurePng(figure: Figure, linear: boolean): Promise<Blob> {
  const canvas = element("canvas", { width: WIDTH, height: chartHeight(figure) });
  const configuration = chartConfiguration(figure, { linear, palette: { ...currentPalette(), ...INK } });
  Object.assign(configuration.options!, { responsive: false, devicePixelRatio: PIXEL_RATIO });
  const chart = createChart(canvas, configuration);
  const context = canvas.getContext("2d")!;
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = INK.surface;
  context.fillRect(0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  chart.destroy();
  return png!;
}
