import type { CampaignView } from "../coordinator/store/view.ts";
import {
  condensed,
  type Group,
  groupCampaign,
  hasRuns,
  leadingGroups,
  type Scaling,
  scalingName,
  scalings,
  withPools,
} from "../experiments/statistics/mod.ts";
import type { Block } from "./browser/page_types.ts";
import { campaignLooks, type LookOf } from "./looks.ts";
import { failureTable, progressFacts } from "./pages/activity.ts";
import { comparePage } from "./pages/compare.ts";
import { groupTitle } from "./pages/lineup.ts";
import { scalingLinePage } from "./pages/scaling.ts";
import { speedUpPage } from "./pages/speed_up.ts";
import { standings } from "./pages/standings.ts";
import { summaryPage } from "./pages/summary.ts";
import { tablePage } from "./pages/table.ts";
import { tuningPage } from "./pages/tuning.ts";
import { select } from "./selection.ts";
import { campaignName } from "./wording.ts";

export interface Chapter {
  name: string;
  title: string;
  blocks: Block[];
}

/** A report is one page, on which no two blocks may share an id. */
function renamed(blocks: Block[], prefix: string): Block[] {
  return blocks.map((block, index) => ({ ...block, id: `${prefix} ${index}` }));
}

async function summaryChapter(view: CampaignView, groups: Group[], lookOf: LookOf): Promise<Chapter> {
  const progress = view.progress();
  const blocks = [
    // Throughput and workers would be stale by the time the report is read.
    progressFacts({ ...progress, state: progress.state === "finished" ? "finished" : "stored" }),
    ...(await summaryPage(groups, lookOf)).blocks,
    ...await standings(campaignName(view), condensed(groups), lookOf),
    ...view.failures().length > 0 ? [failureTable(view, groups)] : [],
  ];
  return { name: "Summary", title: campaignName(view), blocks };
}

async function scalingChapter(scaling: Scaling, lookOf: LookOf): Promise<Chapter> {
  const { title, blocks } = await scalingLinePage(scaling, new URLSearchParams(), lookOf);
  const name = `${scalingName(scaling)} by ${scaling.axis}`;
  return { name, title, blocks: renamed(blocks, `scaling ${name}`) };
}

async function modelChapter(
  groups: Group[],
  group: Group,
  lookOf: LookOf,
  baseline: string,
): Promise<Chapter> {
  const { modelLabel: model, stage } = group;
  const selection = select(groups, new URLSearchParams({ model, stage, baseline }), lookOf);
  const table = tablePage(selection, "whole");
  const charts = [await comparePage(selection), await speedUpPage(selection), await tuningPage(selection)];
  // The charts share their notices, and the table's warnings cover theirs.
  const remarks = charts[0].blocks.filter((block) => block.kind === "notice" && block.tone === "plain")
    .filter((remark) => !table.blocks.some((block) => JSON.stringify(block) === JSON.stringify(remark)));
  const drawn = charts.flatMap(({ blocks }) => blocks).filter(({ kind }) => kind !== "notice");
  return {
    name: model,
    title: groupTitle(selection),
    blocks: renamed([...table.blocks, ...remarks, ...drawn], model),
  };
}

/** The dashboard's pages at their default filters: the summary, each family's scaling, then each model. */
export async function campaignChapters(view: CampaignView, baseline = ""): Promise<Chapter[]> {
  const stored = groupCampaign(view);
  const groups = withPools(stored);
  const lookOf = campaignLooks(view.cells());
  const chapters = [await summaryChapter(view, stored, lookOf)];
  for (const scaling of scalings(groups)) chapters.push(await scalingChapter(scaling, lookOf));
  for (const group of leadingGroups(condensed(stored))) {
    if (group.contenders.some(hasRuns)) chapters.push(await modelChapter(groups, group, lookOf, baseline));
  }
  return chapters;
}
