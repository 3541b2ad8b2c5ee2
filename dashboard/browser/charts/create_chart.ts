/// <reference lib="dom" />
import type { Chart, ChartConfiguration } from "chart.js";
import type { ChartLibrary } from "./svg.ts";

/** Chart.js and its error bars come as classic scripts, which leave all their exports on one global. */
export function chartLibrary(): ChartLibrary {
  return (globalThis as unknown as { Chart: ChartLibrary }).Chart;
}

export function createChart(canvas: HTMLCanvasElement, configuration: ChartConfiguration): Chart {
  return new (chartLibrary().Chart)(canvas, configuration);
}
