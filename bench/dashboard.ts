/// <reference lib="dom" />
// Page loads in Chromium, from `dashboard DIR` on a stored campaign of 100,000 made-up results.
import type { Page } from "playwright-core";
import { StoreWriter } from "../coordinator/store/writer.ts";
import { contentHash, makeCell } from "../experiments/campaigns/ids.ts";
import { loadCampaign } from "../experiments/campaigns/load.ts";
import type { Cell, Run } from "../experiments/records.ts";
import { InputError } from "../planner/model/input_error.ts";
import { PLANNER_REVISION } from "../planner/model/result.ts";
import { Random } from "../planner/sampling/random.ts";
import { withPage } from "../tests/support/browser.ts";
import { withTempDir } from "../tests/support/cli.ts";
import { serve } from "../tests/dashboard/serve.ts";
import { tableHeader, tableRow } from "./markdown.ts";

const ALGORITHMS = ["rrt-c", "harf-c", "harl-c", "harg-c"];
const PAGES = ["overview", "summary", "scaling", "compare", "table", "speed-up", "tuning", "cell"];
/**
 * Values of delta, of p_r and of a family's axis: many small cells, then a few large ones, all on one model,
 * which is the worst case; then large cells that compare in pairs.
 */
const GRIDS = [[25, 20, 1], [2, 2, 1], [1, 1, 4]];

function madeUpRun(cell: Cell, seed: number, random: Random): Run {
  const time = Math.exp(random.normal() + ALGORITHMS.indexOf(cell.settings.algorithm));
  const [solved, length] = [time < 60, 100 + 5 * random.normal()];
  const iterations = Math.ceil(1e4 * Math.min(time, 60));
  return {
    ...{ cellId: cell.id, seed, worker: `node${seed % 16}`, cpu: "made up", revision: PLANNER_REVISION },
    ...{ solved, stop: solved ? "solved" : "time-limit", seconds: Math.min(time, 60) },
    ...{ iterations, steered: iterations >> 2, nodes: iterations >> 1 },
    firstPathSeconds: solved ? time : null,
    rawLength: solved ? length : null,
    length: solved ? length : null,
    ...{ makespan: solved ? length / 4 : null, flowtime: solved ? length * 2 : null },
    lengthOverTime: solved ? [[time, length]] : [],
  };
}

async function storeCampaign(
  dir: string,
  results: number,
  [deltas, shares, points]: number[],
): Promise<Cell[]> {
  const [{ info, problem }] = (await loadCampaign()).models;
  const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
  const models = points === 1 ? [info] : upTo(points).map((count) => ({
    ...info,
    name: `family count=${count}`,
    hash: contentHash(count),
    family: { name: "family", axes: { count }, pooled: true },
  }));
  const settings = ALGORITHMS.flatMap((algorithm) =>
    upTo(deltas).flatMap((delta) =>
      upTo(shares).map((share) => ({ algorithm, delta, moveProbability: share / shares }))
    )
  );
  const cells = models.flatMap(({ hash }) => settings.map((each) => makeCell(hash, each)));
  const seeds = Math.ceil(results / cells.length);
  await using store = await StoreWriter.open(dir);
  for (const model of models) await store.saveModel(model, problem);
  const blocks = cells.map((cell) => ({ cell, stage: "grid" as const, firstSeed: 1, seeds }));
  await store.saveSchedule("bench", { blocks, complete: true, laterTasks: 0 });
  const random = new Random(1);
  for (const seed of upTo(seeds).filter((seed) => seed % 10 === 1)) {
    const batch = upTo(Math.min(10, seeds - seed + 1)).map((offset) => seed + offset - 1);
    await Promise.all(
      batch.flatMap((each) => cells.map((cell) => store.addRun(madeUpRun(cell, each, random)))),
    );
  }
  return cells;
}

/** From the start of navigation, with an empty browser cache, to the frame after the page is drawn. */
async function loadSeconds(page: Page, url: string): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send("Network.clearBrowserCache");
  await page.goto(url, { waitUntil: "commit" });
  await page.waitForFunction(() => document.querySelector("#blocks section") !== null);
  const milliseconds = await page.evaluate(() =>
    new Promise<number>((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))
  );
  return milliseconds / 1000;
}

export default async function benchmark([count = "100000"]: string[]): Promise<void> {
  const results = Number(count);
  if (!Number.isInteger(results) || results < 1) throw new InputError("expected a number of results");
  console.log(tableHeader(["page"], ["results", "models", "cells", "first load (s)", "reload (s)"]));
  for (const grid of GRIDS) {
    await withTempDir(async (dir) => {
      const cells = await storeCampaign(dir, results, grid);
      await using server = await serve(["dashboard", dir, "--port", "0"]);
      await withPage(async (page) => {
        for (const name of PAGES.filter((name) => name !== "scaling" || grid[2] > 1)) {
          const url = `${server.url}/?page=${name}&cell=${cells[0].id}`;
          const loads = [await loadSeconds(page, url), await loadSeconds(page, url)];
          const figures = loads.map((seconds) => seconds.toFixed(2));
          console.log(tableRow([name, results.toLocaleString("en"), grid[2], cells.length, ...figures]));
        }
      });
    });
  }
}
