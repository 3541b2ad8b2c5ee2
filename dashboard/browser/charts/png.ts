/// <reference lib="dom" />
import { element } from "../dom.ts";
import type { Figure } from "../page_types.ts";
import { currentPalette } from "../theme.ts";
import { chartConfiguration, chartHeight } from "./configuration.ts";
import { createChart } from "./create_chart.ts";
import { INK, PRINT_WIDTH } from "./print.ts";

const PIXEL_RATIO = 3;

export async function figurePng(figure: Figure, linear: boolean): Promise<Blob> {
  const canvas = element("canvas", { width: PRINT_WIDTH, height: chartHeight(figure) });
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
