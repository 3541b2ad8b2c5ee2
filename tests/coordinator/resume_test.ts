import assert from "node:assert/strict";
import { archiveLines, importArchive } from "../../coordinator/archive/mod.ts";
import { chooseFolder, noteOrigin } from "../../coordinator/campaign_folder.ts";
import { Scheduler } from "../../coordinator/dispatch/scheduler.ts";
import { encodePath } from "../../coordinator/protocol/mod.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { makeCell } from "../../experiments/campaigns/ids.ts";
import { loadCampaign } from "../../experiments/campaigns/load.ts";
import { PLANNER_REVISION } from "../../planner/model/result.ts";
import { LoadWatch } from "../../worker/load_watch.ts";
import { withTempDir } from "../support/cli.ts";
import { campaignOf as campaignFrom } from "../support/results.ts";
import { blockOf, campaignOf, cellOf, FIGURES, MODEL, noisyPath, runOf } from "./support.ts";

async function resumed(store, campaign, options = {}) {
  const lines: string[] = [];
  const { queue } = await Scheduler.start(campaign, store, { ...options, log: (line) => lines.push(line) });
  return { missing: queue.missing, said: lines.join("\n"), queue };
}

Deno.test("stale results are said, and running them again keeps them and their paths", () =>
  withTempDir(async (dir) => {
    const cell = cellOf(1), campaign = campaignOf(blockOf(cell, 2));
    const [old, fresh] = [noisyPath(300, 9), noisyPath(2, 9)];
    {
      await using store = await StoreWriter.open(`${dir}/a`);
      await resumed(store, campaign);
      await store.addRun(runOf(cell, 1), encodePath(old));
      await store.addRun(runOf(cell, 2, { revision: PLANNER_REVISION }));
      await store.addRun(runOf(cell, 3));
      const reused = await resumed(store, campaign);
      assert.equal(reused.missing, 0);
      assert.match(reused.said, /1 stale result from planner revision 1 .*--rerun-stale/);
      assert.equal((await resumed(store, campaign, { rerunStale: true })).missing, 1);
      await store.addRun(runOf(cell, 1, { revision: PLANNER_REVISION }), encodePath(fresh));
      assert.partialDeepStrictEqual(await resumed(store, campaign, { rerunStale: true }), {
        missing: 0,
        said: "",
      });
      await Deno.writeTextFile(`${dir}/a.jsonl`, (await Array.fromAsync(archiveLines(store))).join(""));
    }
    assert.deepEqual(await importArchive(`${dir}/b`, `${dir}/a.jsonl`), { added: 4, alreadyStored: 0 });
    assert.deepEqual(await importArchive(`${dir}/b`, `${dir}/a.jsonl`), { added: 0, alreadyStored: 4 });
    for (const folder of ["a", "b"]) {
      await using view = await openCampaign(`${dir}/${folder}`);
      assert.deepEqual(view.superseded(cell.id), [runOf(cell, 1)]);
      assert.deepEqual([await view.motion(runOf(cell, 1)), await view.path(cell.id, 1)], [
        { path: old },
        fresh,
      ]);
      assert.deepEqual(view.runs(cell.id).map(({ revision }) => revision), [
        PLANNER_REVISION,
        PLANNER_REVISION,
        "1",
      ]);
    }
  }));

Deno.test("a stale tuned campaign is tuned again before its finals are touched", () =>
  withTempDir(async (dir) => {
    const campaign = await campaignFrom(
      "{models: cradle-9, algorithm: rrt-c, tune: {delta: [1, 2]}, seeds: 1}",
    );
    await using store = await StoreWriter.open(dir);
    for (let stage = 0; stage < 2; stage++) {
      const { queue } = await resumed(store, campaign);
      for (let task; (task = queue.take());) await store.addRun(runOf({ id: task.cellId }, task.seed));
    }
    assert.equal((await resumed(store, campaign)).missing, 0);
    assert.equal((await resumed(store, campaign, { rerunStale: true })).missing, 2);
    assert.deepEqual(store.cells().flatMap(({ id }) => store.runs(id)).map(({ seed }) => seed), [1]);
  }));

Deno.test("it is said when auto has come to mean another planner, and remembered", () =>
  withTempDir(async (dir) => {
    const [before, now] = ["hara-c", "slide-c"].map((algorithm) => makeCell(MODEL.info.hash, { algorithm }));
    await using store = await StoreWriter.open(dir);
    await resumed(store, campaignOf(blockOf(before, 1)));
    await store.addRun(runOf(before, 1));
    const models = [{
      ...MODEL,
      info: { ...MODEL.info, problem: { robots: 9 }, auto: { means: "slide-c", meant: [] } },
    }];
    for (let time = 0; time < 2; time++) {
      const { said } = await resumed(store, { ...campaignOf(blockOf(now, 1)), models });
      assert.match(said, /^On cradle-9, auto now means slide-c, where in stored runs it meant hara-c/);
      assert.deepEqual(store.models()[0].auto, { means: "slide-c", meant: ["hara-c"] });
    }
  }));

Deno.test("a folder that holds only other tasks is resumed with a word", () =>
  withTempDir(async (dir) => {
    await using store = await StoreWriter.open(dir);
    await resumed(store, campaignOf(blockOf(cellOf(1), 1)));
    await store.addRun(runOf(cellOf(1), 1, { revision: PLANNER_REVISION }));
    assert.equal((await resumed(store, campaignOf(blockOf(cellOf(1), 2), blockOf(cellOf(2), 2)))).said, "");
    assert.match((await resumed(store, campaignOf(blockOf(cellOf(3), 1)))).said, /no task in common/);
    const modelOf = (hash) => [{ ...MODEL, info: { name: "room", hash, problem: { source: "/room.json" } } }];
    await resumed(store, { ...campaignOf(), models: modelOf("before") });
    assert.match(
      (await resumed(store, { ...campaignOf(), models: modelOf("after") })).said,
      /room is not the one stored/,
    );
  }));

Deno.test("two files of one name get a folder each, and an edited or moved file keeps its own", () =>
  withTempDir(async (root) => {
    const home = Deno.cwd();
    const sweep = async (file: string, timeLimit: number, given?: string) => {
      Deno.mkdirSync(file.split("/")[0], { recursive: true });
      Deno.writeTextFileSync(file, `{models: discs-small, timeLimit: ${timeLimit}}`);
      const campaign = await loadCampaign(file), { dir, notice } = await chooseFolder(campaign, given);
      Deno.mkdirSync(dir, { recursive: true });
      await noteOrigin(dir, campaign);
      return [dir, notice !== undefined];
    };
    Deno.chdir(root);
    try {
      assert.deepEqual(await sweep("a/c.yaml", 1), ["runs/c", false]);
      assert.deepEqual(await sweep("b/c.yaml", 2), ["runs/c-2", true]);
      assert.deepEqual(await sweep("a/c.yaml", 3), ["runs/c", false]);
      Deno.removeSync("a/c.yaml");
      assert.deepEqual(await sweep("b/c.yaml", 4), ["runs/c-2", true]);
      assert.deepEqual(await sweep("moved/c.yaml", 5), ["runs/c", false]);
      assert.deepEqual(await sweep("b/c.yaml", 4, "runs/c"), ["runs/c", true]);
    } finally {
      Deno.chdir(home);
    }
  }));

Deno.test("a worker warns once of a machine that starves its runs, and not of short ones", () => {
  const lines: string[] = [];
  const watch = new LoadWatch((line) => lines.push(line));
  for (let i = 0; i < 1000; i++) watch.add({ ...FIGURES, seconds: 0.003, cpuSeconds: 0 });
  watch.add({ ...FIGURES, seconds: 5, cpuSeconds: 4.9 });
  assert.deepEqual(lines, []);
  for (let i = 0; i < 9; i++) watch.add({ ...FIGURES, seconds: 1, cpuSeconds: 0.5 });
  assert.match(lines.join("\n"), /^Warning: this machine is too loaded to time on.* 50% [^\n]*$/);
});
