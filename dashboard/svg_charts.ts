import * as library from "../libraries/chart.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import { type ExportedFile, uniqueNames } from "../experiments/exports/files.ts";
import { figureSvg } from "./browser/charts/svg.ts";
import { campaignChapters } from "./chapters.ts";

const { Chart, registerables, PointWithErrorBar, ScatterWithErrorBarsController } = library;
Chart.register(...registerables, PointWithErrorBar, ScatterWithErrorBarsController);

/** Every chart of the report that has something to show, as the dashboard's SVG button would save it. */
export async function svgCharts(view: CampaignView, baseline?: string): Promise<ExportedFile[]> {
  const figures = (await campaignChapters(view, baseline)).flatMap(({ blocks }) => blocks)
    .filter((block) => block.kind === "figure").filter(({ series }) => series.length > 0);
  const names = uniqueNames(figures.map(({ fileName }) => fileName));
  return figures.map((figure, index) => ({
    fileName: `${names[index]}.svg`,
    text: [figureSvg(library, figure, false)],
  }));
}
