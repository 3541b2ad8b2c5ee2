/// <reference lib="dom" />
import type { ActiveElement, ChartConfiguration, ChartDataset, TooltipItem } from "chart.js";
import type { Figure, Link, Mark, Series } from "../page_types.ts";
import type { Palette } from "../theme.ts";
import { nudgeApart } from "./nudge.ts";
import { OVERLAY } from "./overlay.ts";
import { scaleOptions } from "./scales.ts";
import { BAR_ROOM } from "./tiles.ts";

const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3], [12, 6], [1, 6]];
const MAX_LEGEND = 16;

export interface Drawing {
  linear: boolean;
  palette: Palette;
  onLink?: (link: Link) => void;
}

export function chartHeight({ shape, y, series }: Figure): number {
  if (!y.categories) return 360 + (series.length > 6 && series.length <= MAX_LEGEND ? 40 : 0);
  if (shape === "tiles") {
    return BAR_ROOM + Math.max(240, 60 + (y.categories.length > 6 ? 29 : 44) * y.categories.length);
  }
  const marks = new Set(series.flatMap(({ marks }) => marks.map((mark) => mark.y))).size;
  return 70 + (hasLegend({ shape, y, series }) ? 40 : 0) + Math.max(34 * y.categories.length, 15 * marks);
}

/** Rows that are named after their one mark need no legend. */
function hasLegend({ shape, y, series }: Pick<Figure, "shape" | "y" | "series">): boolean {
  if (shape === "tiles" || series.length > MAX_LEGEND) return false;
  return !series.every(({ label }) => y.categories?.includes(label));
}

/** An unbounded end gets no bar from the library; the overlay draws its arrow. */
function point({ x, y, xRange, yRange, box }: Mark): object {
  const [xMin, xMax] = box ? [] : xRange ?? [];
  const [yMin, yMax] = yRange ?? [];
  return {
    x,
    y,
    xMin: xMin ?? undefined,
    xMax: xMax ?? undefined,
    yMin: yMin ?? undefined,
    yMax: yMax ?? undefined,
  };
}

function dashOf(figure: Figure, series: Series): number[] {
  const sameColour = figure.series.filter(({ look }) => look.colour === series.look.colour);
  return DASHES[sameColour.indexOf(series) % DASHES.length];
}

function legend(figure: Figure, palette: Palette): object {
  // Lines of one colour are told apart by their dashes, which a marker cannot show.
  const asLines = figure.shape === "steps" ||
    figure.shape === "lines" && figure.series.some((series) => dashOf(figure, series).length > 0);
  const items = figure.series.map((series, datasetIndex) => ({
    datasetIndex,
    text: series.label,
    fontColor: palette.text,
    fillStyle: series.look.colour,
    strokeStyle: series.look.colour,
    pointStyle: asLines ? "line" : series.look.marker,
    lineDash: asLines ? dashOf(figure, series) : [],
    lineWidth: 2,
  }));
  return {
    display: hasLegend(figure),
    position: "bottom",
    // Contenders are hidden by the page's filters, which the URL keeps.
    onClick: () => {},
    labels: {
      generateLabels: () => items,
      font: { family: palette.font, size: 12 },
      padding: 14,
      usePointStyle: true,
      ...asLines ? { pointStyleWidth: 26 } : { boxWidth: 6, boxHeight: 6 },
    },
  };
}

function dataset(figure: Figure, series: Series, palette: Palette): ChartDataset {
  const { label, marks, look: { colour, marker } } = series;
  const { shape } = figure;
  const radius = shape === "points" ? 4.5 : shape === "lines" ? 3.5 : 0;
  return {
    label,
    data: marks.map(point),
    showLine: shape === "lines" || shape === "steps",
    stepped: shape === "steps" ? "before" : false,
    borderColor: colour,
    borderWidth: 2,
    borderDash: dashOf(figure, series),
    pointStyle: marker,
    radius,
    hoverRadius: radius && radius + 2,
    hitRadius: shape === "tiles" || figure.y.categories ? 16 : 6,
    // With a list, Chart.js works out every point's options separately, which is slow for long series.
    backgroundColor: marks.some(({ hollow }) => hollow)
      ? marks.map(({ hollow }) => hollow ? palette.surface : colour)
      : colour,
    errorBarColor: colour,
    errorBarWhiskerColor: colour,
    errorBarLineWidth: 1.25,
    errorBarWhiskerLineWidth: 1.25,
    errorBarWhiskerSize: 7,
  } as ChartDataset;
}

/** Every figure is a scatter chart. Boxes, bars and tiles are drawn by the overlay. */
export function chartConfiguration(given: Figure, { linear, palette, onLink }: Drawing): ChartConfiguration {
  const figure = nudgeApart(given, linear);
  const markAt = (series: number, index: number): Mark | undefined => figure.series[series]?.marks[index];
  const linkOf = ([active]: ActiveElement[]): Link | undefined =>
    onLink && active && markAt(active.datasetIndex, active.index)?.link;
  const font = { family: palette.font, size: 12 };
  return {
    type: figure.shape === "points" || figure.shape === "lines" ? "scatterWithErrorBars" : "scatter",
    data: { datasets: figure.series.map((series) => dataset(figure, series, palette)) },
    plugins: [OVERLAY],
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { right: 6, top: 4, bottom: figure.colourBar ? BAR_ROOM : 0 } },
      interaction: { mode: "nearest", intersect: true },
      scales: {
        x: scaleOptions(figure, "x", linear, palette),
        y: scaleOptions(figure, "y", linear, palette),
      },
      onHover(_, active, { canvas }): void {
        canvas.style.cursor = linkOf(active) ? "pointer" : "";
      },
      onClick(_, active): void {
        const link = linkOf(active);
        if (link) onLink!(link);
      },
      plugins: {
        overlay: { source: () => ({ figure, palette }) },
        legend: legend(figure, palette),
        tooltip: {
          titleFont: font,
          bodyFont: font,
          displayColors: false,
          filter: (_, index) => index < 3,
          callbacks: {
            title: () => "",
            label: ({ datasetIndex, dataIndex, dataset }: TooltipItem<"scatter">) =>
              markAt(datasetIndex, dataIndex)?.tooltip ?? dataset.label,
          },
        },
      },
    } as ChartConfiguration["options"],
  } as unknown as ChartConfiguration;
}
