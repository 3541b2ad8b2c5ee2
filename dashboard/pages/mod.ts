import type { CampaignView } from "../../coordinator/store/view.ts";
import {
  condensed,
  currentResults,
  type Group,
  placedIn,
  plural,
  withPools,
} from "../../experiments/statistics/mod.ts";
import type { Block, Page, Screen } from "../browser/page_types.ts";
import { campaignLooks, type LookOf } from "../looks.ts";
import { currentGroups } from "../pacing.ts";
import { select, type Selection } from "../selection.ts";
import { campaignName } from "../wording.ts";
import { failureTable, progressFacts, workerTable } from "./activity.ts";
import { cellPage } from "./cell.ts";
import { comparePage } from "./compare.ts";
import { notice, warningNotice } from "./lineup.ts";
import { runPage } from "./run.ts";
import { scalingPage } from "./scaling.ts";
import { speedUpPage } from "./speed_up.ts";
import { standings } from "./standings.ts";
import { summaryPage } from "./summary.ts";
import { tablePage } from "./table.ts";
import { tuningPage } from "./tuning.ts";

const CAMPAIGN_PAGES = new Map<
  string | null,
  [label: string, build: (groups: Group[], lookOf: LookOf, query: URLSearchParams) => Promise<Page>]
>([
  ["summary", ["Summary", summaryPage]],
  ["scaling", ["Scaling", scalingPage]],
]);

const MODEL_PAGES = new Map<
  string | null,
  [label: string, build: (selection: Selection) => Page | Promise<Page>]
>([
  ["compare", ["Compare", comparePage]],
  ["table", ["Table", tablePage]],
  ["speed-up", ["Speed-up", speedUpPage]],
  ["tuning", ["Tuning", tuningPage]],
]);

/** The standings are kept until the groups change, since the rest of the overview changes every second. */
const knownStandings = new WeakMap<Group[], Promise<Block[]>>();

async function overviewResults(view: CampaignView, groups: Group[], lookOf: LookOf): Promise<Block[]> {
  return [
    ...warningNotice(currentResults(groups).flatMap((group) => placedIn(group))),
    ...await standings(campaignName(view), condensed(groups), lookOf),
  ];
}

async function overviewPage(view: CampaignView, groups: Group[], lookOf: LookOf): Promise<Page> {
  if (!knownStandings.has(groups)) knownStandings.set(groups, overviewResults(view, groups, lookOf));
  const results = await knownStandings.get(groups)!;
  const progress = view.progress();
  const { storeError, awaitingPermission = 0 } = progress;
  const waiting = `No worker has --allow-planners, which ${
    plural(awaitingPermission, "task")
  } must wait for.`;
  return {
    title: "Overview",
    filters: [],
    blocks: [
      ...notice("store", "error", storeError ? [`Results cannot be stored at present: ${storeError}`] : []),
      ...notice("permission", "warning", awaitingPermission > 0 ? [waiting] : []),
      progressFacts(progress),
      ...results,
      workerTable(progress),
      failureTable(view, groups),
    ],
  };
}

async function buildPage(view: CampaignView, query: URLSearchParams): Promise<Page> {
  const stored = await currentGroups(view);
  const lookOf = campaignLooks(view.cells());
  if (isOverview(query)) return overviewPage(view, stored, lookOf);
  const page = query.get("page");
  if (CAMPAIGN_PAGES.has(page)) return CAMPAIGN_PAGES.get(page)![1](stored, lookOf, query);
  if (page === "run") return runPage(stored, query);
  const groups = withPools(stored);
  if (page === "cell") return cellPage(groups, query, lookOf);
  const [title, build] = MODEL_PAGES.get(page)!;
  if (groups.length === 0) {
    return { title, filters: [], blocks: notice("remarks", "plain", ["This campaign has no tasks."]) };
  }
  const selection = select(groups, query, lookOf);
  const built = await build(selection);
  const asked = query.get("model");
  const unknown = asked !== null && asked !== selection.group.modelLabel;
  built.blocks.unshift(
    ...notice("model", "warning", unknown ? [`This campaign has no model named ${asked}.`] : []),
  );
  return built;
}

/** Any address that names no other page. It alone shows progress, which changes without the results. */
export function isOverview(query: URLSearchParams): boolean {
  const page = query.get("page");
  return !CAMPAIGN_PAGES.has(page) && !MODEL_PAGES.has(page) && page !== "cell" && page !== "run";
}

/** Everything that the dashboard shows at an address. */
export async function buildScreen(view: CampaignView, query: URLSearchParams): Promise<Screen> {
  const current = isOverview(query) ? null : query.get("page");
  const names = [
    [null, "Overview"] as const,
    ...[...CAMPAIGN_PAGES, ...MODEL_PAGES].map(([page, [label]]) => [page, label] as const),
  ];
  const tabs = names.map(([page, label]) => ({
    label,
    link: { page, cell: null, runs: null, seed: null, sort: null, from: null },
    chosen: page === current,
  }));
  return { ...await buildPage(view, query), tabs };
}
