/// <reference lib="dom" />
import type { Chart, ChartConfiguration } from "chart.js";

/** Chart.js and its error bars come as classic scripts, which leave the class in a global. */
export function createChart(canvas: HTMLCanvasElement, configuration: ChartConfiguration): Chart {
  const library = globalThis as unknown as { Chart: typeof Chart };
  return new library.Chart(canvas, configuration);
}
