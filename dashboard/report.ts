import { createHash } from "node:crypto";
import { html, raw } from "../libraries/hono.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import { summaryTable } from "../experiments/exports/text_table.ts";
import { type Group, groupCampaign } from "../experiments/statistics/mod.ts";
import { inlineImportMap, readAsset } from "./assets.ts";
import type { Block } from "./browser/page_types.ts";
import { campaignLooks, type LookOf } from "./looks.ts";
import { failureTable, progressFacts } from "./pages/activity.ts";
import { comparePage } from "./pages/compare.ts";
import { groupTitle } from "./pages/lineup.ts";
import { speedUpPage } from "./pages/speed_up.ts";
import { standings } from "./pages/standings.ts";
import { tablePage } from "./pages/table.ts";
import { tuningPage } from "./pages/tuning.ts";
import { hasRuns, select } from "./selection.ts";
import { CHART_SCRIPTS, ICON, STYLESHEETS } from "./shell.ts";
import { campaignName } from "./wording.ts";

const ENTRY = "dashboard/browser/report_main.ts";

interface Chapter {
  name: string;
  title: string;
  blocks: Block[];
}

async function summaryChapter(view: CampaignView, groups: Group[], lookOf: LookOf): Promise<Chapter> {
  const progress = view.progress();
  const blocks = [
    // Throughput and workers would be stale by the time the report is read.
    progressFacts({ ...progress, state: progress.state === "finished" ? "finished" : "stored" }),
    ...await standings(campaignName(view), groups, lookOf),
    ...view.failures().length > 0 ? [failureTable(view, groups)] : [],
  ];
  return { name: "Summary", title: campaignName(view), blocks };
}

async function modelChapter(groups: Group[], { modelLabel, stage }: Group, lookOf: LookOf): Promise<Chapter> {
  const selection = select(groups, new URLSearchParams({ model: modelLabel, stage }), lookOf);
  const table = tablePage(selection, "whole");
  const charts = [await comparePage(selection), speedUpPage(selection), await tuningPage(selection)];
  // The charts share their notices, and the table's warnings cover theirs.
  const remarks = charts[0].blocks.filter((block) => block.kind === "notice" && block.tone === "plain");
  const drawn = charts.flatMap(({ blocks }) => blocks).filter(({ kind }) => kind !== "notice");
  const blocks = [...table.blocks, ...remarks, ...drawn]
    .map((block, index) => ({ ...block, id: `${modelLabel} ${index}` }));
  return { name: modelLabel, title: groupTitle(selection), blocks };
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

async function dataUrl(type: string, asset: string): Promise<string> {
  return `data:${type};base64,${new TextEncoder().encode(await readAsset(asset)).toBase64()}`;
}

/** One file with every model's table and charts. It needs no server, and its policy forbids any request. */
export async function htmlReport(view: CampaignView): Promise<string> {
  const groups = groupCampaign(view);
  const lookOf = campaignLooks(view.cells());
  const chapters = [await summaryChapter(view, groups, lookOf)];
  for (const stages of Map.groupBy(groups, ({ model }) => model).values()) {
    const group = stages.find(({ contenders }) => contenders.some(hasRuns));
    if (group) chapters.push(await modelChapter(groups, group, lookOf));
  }
  const [importMap, start] = [await inlineImportMap(ENTRY), `import "${ENTRY}";`];
  const style = (await Promise.all(STYLESHEETS.map(readAsset))).join("\n");
  const libraries = await Promise.all(CHART_SCRIPTS.map((name) => dataUrl("text/javascript", name)));
  const policy = `default-src 'none'; script-src data: ${hashSource(importMap)} ${hashSource(start)}; ` +
    `style-src ${hashSource(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const icon = await dataUrl("image/svg+xml", ICON);

  // deno-fmt-ignore
  return String(await html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${campaignName(view)} · Harrier report</title>
<link rel="icon" href="${icon}">
<style>${raw(style)}</style>
</head>
<body>
<header><div class="bar">
<span class="brand">Harrier</span><span id="campaign">report</span>
<nav id="tabs" aria-label="Chapters">${chapters.map(({ name }, index) => html`<a href="#chapter-${index}">${name}</a>`)}</nav>
</div></header>
<main>
<noscript><p>The charts need JavaScript. These are the results as text.</p><pre>${summaryTable(view)}</pre></noscript>
${chapters.map(({ title, blocks }, index) => html`<article class="chapter" id="chapter-${index}">
<h1>${title}</h1>
<div class="blocks" data-blocks="${JSON.stringify(blocks, (key, value) => key === "link" ? undefined : value)}"></div>
</article>
`)}</main>
${libraries.map((source) => html`<script src="${source}"></script>`)}
<script type="importmap">${raw(importMap)}</script>
<script type="module">${raw(start)}</script>
</body>
</html>
`);
}
