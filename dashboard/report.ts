import { createHash } from "node:crypto";
import { html, raw } from "../libraries/hono.ts";
import type { CampaignView } from "../coordinator/store/view.ts";
import { textTables } from "../experiments/exports/text_table.ts";
import { groupCampaign } from "../experiments/statistics/mod.ts";
import { inlineImportMap, readAsset } from "./assets.ts";
import { campaignChapters } from "./chapters.ts";
import { CHART_SCRIPTS, ICON, STYLESHEETS } from "./shell.ts";
import { campaignName } from "./wording.ts";

const ENTRY = "dashboard/browser/report_main.ts";

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

async function dataUrl(type: string, asset: string): Promise<string> {
  return `data:${type};base64,${new TextEncoder().encode(await readAsset(asset)).toBase64()}`;
}

/** One file with every model's table and charts. It needs no server, and its policy forbids any request. */
export async function htmlReport(view: CampaignView, baseline?: string): Promise<string> {
  const chapters = await campaignChapters(view, baseline);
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
<noscript><p>The charts need JavaScript. These are the results as text.</p><pre>${textTables(groupCampaign(view), baseline)}</pre></noscript>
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
