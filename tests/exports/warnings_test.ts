import assert from "node:assert/strict";
import { campaignChapters } from "../../dashboard/chapters.ts";
import { latexDocument } from "../../experiments/exports/latex/document.ts";
import { runsCsv } from "../../experiments/exports/runs_csv.ts";
import { selectStage } from "../../experiments/exports/selection.ts";
import { summaryCsv } from "../../experiments/exports/summary_csv.ts";
import { summaryTable } from "../../experiments/exports/text_table.ts";
import { groupCampaign } from "../../experiments/statistics/mod.ts";
import { parseCsv } from "../../files/csv.ts";
import { MemoryCampaign, race, tenTimes } from "../dashboard/memory_campaign.ts";
import { notices, open } from "../dashboard/screens.ts";

/** What each way of showing the results says. */
async function outputs(view: MemoryCampaign): Promise<Record<string, string>> {
  const groups = groupCampaign(view);
  const tables = [...latexDocument("c", groups)].slice(1, -1).map((text) => text.replaceAll("{}", ""));
  const pages = ["", "summary", "compare", "table"].map(async (
    page,
  ) => [`page ${page}`, notices(await open(view, `page=${page}`))]);
  return {
    terminal: summaryTable(view),
    csv: parseCsv([...summaryCsv(groups)].join("")).map((row) => row.warnings).join("\n"),
    ...Object.fromEntries(tables.map((text, index) => [`LaTeX table ${index}`, text])),
    ...Object.fromEntries(
      (await campaignChapters(view)).map((chapter) => [`report ${chapter.name}`, notices(chapter)]),
    ),
    ...Object.fromEntries(await Promise.all(pages)),
  };
}

const third = (overrides) => (view: MemoryCampaign) =>
  view.addRuns(view.addCell("cubicles", { algorithm: "harg-c" }), tenTimes(1), overrides);

const CAUSES: [warning: RegExp, cause: (view: MemoryCampaign) => unknown][] = [
  [/unfinished: 20 of 30 tasks/, (view) => view.addCell("cubicles", { algorithm: "harg-c" })],
  [/later stages will add more/, (view) => view.live = { laterTasks: 5 }],
  [/ran on different CPUs/, third({ cpu: "cpu B" })],
  [/ran at different planner revisions/, third({ revision: "1" })],
  [/of an older planner revision \(1;/, third({ revision: "1" })],
  [/on a loaded machine/, third({ cpuSeconds: 0.5 })],
  [/n 10 of 10 runs the path is crowd('|\\textquotesingle)s/, third({ pathBy: "crowd" })],
  [
    /auto now means harf-c; in earlier stored runs it meant hara-c/,
    (view) => view.addModel("cubicles", { auto: { means: "harf-c", meant: ["hara-c"] } }),
  ],
];

Deno.test("the terminal, CSV, each LaTeX table, the report and the dashboard give the same warnings", async () => {
  const sound = await outputs(race("cubicles").view);
  assert.equal(Object.keys(sound).length, 12);
  for (const [warning, cause] of CAUSES) {
    const { view } = race("cubicles");
    cause(view);
    for (const [where, text] of Object.entries(await outputs(view))) {
      assert.match(text, warning, `${where} lacks ${warning}`);
      assert.doesNotMatch(sound[where], warning, where);
    }
  }
});

Deno.test("a model's costs come with a warning if the paper's are of refined runs, unless ours are too", async () => {
  const warned = async (settings) => {
    const view = new MemoryCampaign();
    view.addRuns(view.addCell("cubicles", { algorithm: "harl-c", delta: 110, ...settings }), tenTimes(1));
    return Object.entries(await outputs(view)).filter(([, text]) => /published lengths.* refined/.test(text));
  };
  const places = ["terminal", "csv", "LaTeX table 3", "report cubicles", "page table"];
  assert.deepEqual((await warned({})).map(([where]) => where), places);
  assert.deepEqual(await warned({ until: "limit", shorten: 30 }), []);
});

Deno.test("a campaign stops being called unfinished once its last task is counted", () => {
  const { view } = race();
  view.live = { done: 19 };
  assert.match(summaryTable(view), /unfinished/);
  view.live = {};
  assert.doesNotMatch(summaryTable(view), /unfinished/);
});

Deno.test("no warning comes of short runs, a hung planner, or a command's old revision", () => {
  const { view } = race();
  view.addRuns(view.addCell("maze", { algorithm: "harg-c" }), tenTimes(0.001), { cpuSeconds: 0 });
  const lab = view.addCell("maze", { algorithm: "lab" }, { parameters: {} });
  view.addRuns(lab, Array(10).fill(null), { cpuSeconds: 0, revision: "1" });
  assert.deepEqual(
    new Set(parseCsv([...summaryCsv(groupCampaign(view))].join("")).map((row) => row.warnings)),
    new Set([""]),
  );
});

Deno.test("a stale run says so in its row, and a superseded one is exported only on request", () => {
  const { view, slow } = race();
  assert.throws(() => selectStage(view, "superseded"), /has set no run of this campaign aside/);
  view.superseded = (cellId) => cellId === slow.id ? [{ ...view.runs(cellId)[0], revision: "1" }] : [];
  const rowsOf = (stage?: string) => parseCsv([...runsCsv(selectStage(view, stage))].join(""));
  assert.deepEqual(rowsOf().map((row) => row.warnings), Array(20).fill(""));
  const [row, ...others] = rowsOf("superseded");
  assert.deepEqual([row.stage, row.seed, others], ["superseded", "1", []]);
  assert.match(row.warnings, /older planner revision/);
});
