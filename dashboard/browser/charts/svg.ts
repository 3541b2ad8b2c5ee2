/// <reference lib="dom" />
import type { BasicPlatform, Chart } from "chart.js";
import type { Figure } from "../page_types.ts";
import { chartConfiguration, chartHeight } from "./configuration.ts";
import { INK, PRINT_WIDTH } from "./print.ts";
import { escapeXml, SvgContext } from "./svg_context.ts";

export interface ChartLibrary {
  Chart: typeof Chart;
  BasicPlatform: typeof BasicPlatform;
}

/** Three faces with the same widths, one of which every system has. */
const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";

/** The figure as shapes and text. It needs no browser, and gives the same file in one. */
export function figureSvg(library: ChartLibrary, figure: Figure, linear: boolean): string {
  const [width, height] = [PRINT_WIDTH, chartHeight(figure)];
  const context = new SvgContext(width, height);
  const configuration = chartConfiguration(figure, { linear, palette: { ...INK, font: FONT } });
  Object.assign(configuration.options!, { responsive: false, devicePixelRatio: 1 });
  // A line with segment options is stroked on the context. Any other goes through a Path2D, which is opaque.
  for (const dataset of configuration.data.datasets) Object.assign(dataset, { segment: {} });
  const canvas = context.canvas as unknown as HTMLCanvasElement;
  const chart = new library.Chart(canvas, { ...configuration, platform: library.BasicPlatform });
  const elements = context.elements;
  chart.destroy();
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT}">`,
    `<title>${escapeXml(figure.title)}</title>`,
    `<desc>${escapeXml(figure.caption)}</desc>`,
    `<rect width="${width}" height="${height}" fill="${INK.surface}"/>`,
    ...elements,
    "</svg>\n",
  ].join("\n");
}
