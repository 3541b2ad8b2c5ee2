import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, existsSync } from "node:fs";
import { archiveLines, importArchive, importRuns, isArchive } from "../../coordinator/archive/mod.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { ROOT, withTempDir } from "../support/cli.ts";
import { blockOf, cellOf, MODEL, runOf } from "./support.ts";

// Written by the first release, and never to be regenerated.
const FIXTURE = `${ROOT}tests/fixtures/store-format-1`;
const EXPORTED = await Deno.readTextFile(`${FIXTURE}.jsonl`);

async function exportOf(dir) {
  await using view = await openCampaign(dir);
  return (await Array.fromAsync(archiveLines(view))).join("");
}

const linesOf = (text) => text.trimEnd().split("\n").map((line) => JSON.parse(line));

Deno.test("the stored campaign of format 1 opens whole", () =>
  withTempDir(async (dir) => {
    cpSync(FIXTURE, dir, { recursive: true });
    assert.partialDeepStrictEqual(linesOf(await exportOf(dir)), linesOf(EXPORTED));
    await using view = await openCampaign(dir);
    assert.partialDeepStrictEqual(view.progress(), { state: "stored", total: 7, done: 6, failed: 1 });
    const [cell] = view.cells();
    assert.deepEqual(verifyPath(await view.problem(cell.modelHash), await view.path(cell.id, 1)), {
      valid: true,
    });
  }));

Deno.test("an export imports to the same campaign, however it was saved, and twice adds nothing", () =>
  withTempDir(async (root) => {
    const windows = "\ufeff" + EXPORTED.replaceAll("\n", "\r\n");
    const forms = {
      plain: EXPORTED,
      windows,
      utf16: Buffer.from(windows, "utf16le"),
      bare: EXPORTED.trimEnd(),
    };
    for (const [name, content] of Object.entries(forms)) {
      const [dir, file] = [`${root}/${name}`, `${root}/${name}.jsonl`];
      await Deno.writeFile(file, Buffer.from(content));
      assert.ok(await isArchive(file));
      assert.deepEqual(await importArchive(dir, file), { added: 7, alreadyStored: 0 });
      assert.deepEqual(await importArchive(dir, file), { added: 0, alreadyStored: 7 });
      assert.deepEqual(linesOf(await exportOf(dir)), linesOf(EXPORTED));
    }
  }));

Deno.test("a merge keeps stored results, replaces stored errors, and joins the schedules", () =>
  withTempDir(async (root) => {
    const [shared, other] = [cellOf(10), cellOf(20)];
    const error = { solved: false, stop: "error", error: "crashed" };
    const fill = async (name, blocks, runs) => {
      await using store = await StoreWriter.open(`${root}/${name}`);
      await store.saveModel({ ...MODEL.info, name }, MODEL.problem);
      await store.saveSchedule(name, { blocks, complete: true, laterTasks: 0 });
      for (const run of runs) await store.addRun({ ...run, worker: name });
    };
    await fill("ours", [blockOf(shared, 3)], [runOf(shared, 1), runOf(shared, 2, error), runOf(shared, 3)]);
    const theirs = [runOf(shared, 1), runOf(shared, 2), runOf(shared, 3, error), runOf(other, 1)];
    await fill("theirs", [blockOf(shared, 3), blockOf(other, 1)], theirs);
    await Deno.writeTextFile(`${root}/theirs.jsonl`, await exportOf(`${root}/theirs`));
    assert.deepEqual(await importArchive(`${root}/ours`, `${root}/theirs.jsonl`), {
      added: 2,
      alreadyStored: 2,
    });
    await using view = await openCampaign(`${root}/ours`);
    const workers = view.runs(shared.id).toSorted((a, b) => a.seed - b.seed).map(({ worker }) => worker);
    assert.deepEqual(workers, ["ours", "theirs", "ours"]);
    assert.deepEqual([view.name, view.models()[0].name, view.blocks().length], ["ours", "ours", 2]);
    assert.partialDeepStrictEqual(view.progress(), { state: "finished", total: 4, failed: 0 });
  }));

Deno.test("a faulty export is refused by line and cause before anything is written", () =>
  withTempDir(async (root) => {
    const faults = [
      [EXPORTED.slice(0, -200), /line \d+: not a whole JSON value/],
      [EXPORTED.slice(0, EXPORTED.lastIndexOf("{")), /cut short/],
      [EXPORTED.replace(/\{"type":"run".*\n/, ""), /7 runs were exported, but 6/],
      [EXPORTED.replace(/\{"type":"cell".*\n/, ""), /the cell \w+ is not on an earlier line/],
      [EXPORTED.replace('"format":1', '"format":3'), /line 1: format 3 is newer/],
      [EXPORTED.replace('"solved":true', '"solved":"yes"'), /line \d+: run\.solved: expected true or false/],
      [EXPORTED.replace('"path":[[[', '"path":[[[1,'), /path: expected waypoints of one shape/],
      [
        EXPORTED.replace(/"clearance":[\d.]+/, '"clearance":0.123'),
        /line 2: the problem does not match its hash/,
      ],
      [EXPORTED.replace('"rrt-c"', '"harg-c"'), /the settings do not match/],
      [EXPORTED + EXPORTED, /after the campaign's end/],
    ];
    for (const [text, message] of faults) {
      await Deno.writeTextFile(`${root}/in.jsonl`, text);
      await assert.rejects(importArchive(`${root}/out`, `${root}/in.jsonl`), { name: "InputError", message });
      assert.ok(!existsSync(`${root}/out`));
    }
  }));

Deno.test("runs are not imported into a folder that is being written", () =>
  withTempDir(async (dir) => {
    await using _store = await StoreWriter.open(dir);
    const cell = cellOf(1);
    await assert.rejects(
      importRuns(dir, { models: [], cells: [cell], runs: [runOf(cell, 1)] }),
      /another coordinator/,
    );
  }));
