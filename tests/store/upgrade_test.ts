import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import { archiveLines } from "../../coordinator/archive/mod.ts";
import { encodeKey } from "../../coordinator/store/keys.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { runOf, until } from "../coordinator/support.ts";
import { ROOT, withTempDir } from "../support/cli.ts";
import { checkDamaged, contentOf, copyFixture, edit, filesOf, replaceText } from "./support.ts";

const manifestOf = (dir: string) => JSON.parse(Deno.readTextFileSync(`${dir}/store.json`));

async function openToWrite(dir: string, options = {}) {
  const notices: string[] = [];
  await using _store = await StoreWriter.open(dir, { ...options, log: (line) => notices.push(line) });
  return notices.join("\n");
}

Deno.test("reading leaves a store of format 1 as it is, and writing upgrades it whole, in place or locally", () =>
  withTempDir(async (root) => {
    for (
      const [dir, options] of [[`${root}/a`, {}], [`${root}/b`, { localStore: `${root}/local` }]] as const
    ) {
      copyFixture(1, dir);
      const before = filesOf(dir);
      const whole = await contentOf(dir);
      assert.deepEqual(filesOf(dir), before);
      assert.equal([...Deno.readDirSync(dir)].length, 2);

      assert.match(await openToWrite(dir, options), /Upgrading .* to format 2/);
      assert.deepEqual(manifestOf(dir), { format: 2 });
      assert.deepEqual(await contentOf(dir), whole);
      assert.equal(await openToWrite(dir), "");
      replaceText(`${dir}/store.sqlite3`, "0.004661271999", "0.004661272999");
      assert.equal((await checkDamaged(dir, whole))?.lost, 1);
    }
  }));

Deno.test("a repair keeps every kind of entry and value", () =>
  withTempDir(async (dir) => {
    copyFixture(2, dir);
    const whole = await contentOf(dir);
    edit(`${dir}/store.sqlite3`, (bytes) => bytes.fill(0, 0, 4096));
    assert.deepEqual((await checkDamaged(dir, whole))?.losses, []);
    assert.deepEqual(await contentOf(dir), whole);
  }));

Deno.test("a reader follows a store through its upgrade", () =>
  withTempDir(async (dir) => {
    copyFixture(1, dir);
    await using view = await openCampaign(dir, { follow: true });
    const [cell] = view.cells(), path = await view.path(cell.id, 1);
    await using store = await StoreWriter.open(dir);
    await store.addRun(runOf(cell, 50));
    await until(() => view.runs(cell.id).length > 3);
    assert.deepEqual(view.runs(cell.id), store.runs(cell.id));
    assert.deepEqual(await view.path(cell.id, 1), path);
  }));

Deno.test("an upgrade that is killed at any step loses nothing, and the next one ends it", () =>
  withTempDir(async (root) => {
    const killedAt = (step: number) => `
      import { DatabaseSync, StatementSync } from "node:sqlite";
      import { StoreWriter } from "${new URL("../../coordinator/store/writer.ts", import.meta.url)}";
      let steps = 0;
      const step = () => ++steps === ${step} && Deno.kill(Deno.pid, "SIGKILL");
      const watch = (owner, name, counts) => {
        const real = owner[name];
        owner[name] = function (...args) {
          if (counts(...args)) step();
          return real.apply(this, args);
        };
      };
      watch(Deno, "rename", () => true);
      watch(StatementSync.prototype, "run", (key, value) => String(key).includes("length") && value);
      watch(DatabaseSync.prototype, "exec", (sql) => sql === "COMMIT");
      await StoreWriter.open(Deno.args[0]);`;
    copyFixture(1, `${root}/whole`);
    const whole = await contentOf(`${root}/whole`);
    // Before the manifest changes, in the transaction, before its commit, and after it.
    const states = await Promise.all([1, 2, 3, 4].map(async (step) => {
      const dir = `${root}/${step}`;
      copyFixture(1, dir);
      const args = ["eval", "--config", `${ROOT}deno.json`, killedAt(step), dir];
      const { signal, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
      assert.equal(signal, "SIGKILL", new TextDecoder().decode(stderr));
      const { format } = manifestOf(dir);
      assert.deepEqual(await contentOf(dir), whole);
      const upgradedAgain = (await openToWrite(dir)).includes("Upgrading");
      assert.deepEqual([manifestOf(dir), await contentOf(dir)], [{ format: 2 }, whole]);
      return [format, upgradedAgain];
    }));
    assert.deepEqual(states, [[1, true], [2, true], [2, true], [2, false]]);
  }));

Deno.test("in format 1, a change shows wherever something else contradicts it", () =>
  withTempDir(async (root) => {
    copyFixture(1, `${root}/whole`);
    const whole = await contentOf(`${root}/whole`);
    const changes: [from: string, to: string, finding: RegExp, lost: number][] = [
      ["140.8646545925252,[[", "140.8646545935252,[[", /figures contradict each other/, 1],
      ['"solved",0.00459', '"solved",0.00458', /figures contradict each other/, 1],
      ['"delta":40', '"delta":41', /does not match its id/, 3],
      ['888c67",1,', '888c67",8,', /belongs to no result/, 1],
      ['888c67",1,', '888c67",2,', /repeats a task/, 2],
      ['888c67",1,', '888c68",1,', /names a cell that is not stored/, 1],
      ['"builtIn"', '"builtOn"', /malformed/, 0],
    ];
    for (const [index, [from, to, finding, lost]] of changes.entries()) {
      const dir = `${root}/${index}`;
      copyFixture(1, dir);
      replaceText(`${dir}/store.sqlite3`, from, to);
      const repair = (await checkDamaged(dir, whole))!;
      assert.match(repair.damage.message, finding);
      assert.equal(repair.lost, lost, to);
    }
    copyFixture(1, `${root}/swapped`);
    {
      using database = new DatabaseSync(`${root}/swapped/store.sqlite3`);
      const { hash } = JSON.parse(whole.find((line) => line.includes('"type":"model"'))!).model;
      database.prepare("UPDATE kv SET v = (SELECT v FROM kv WHERE k = ?) WHERE k = ?")
        .run(encodeKey(["schedule"]), encodeKey(["problems", hash]));
    }
    assert.match((await checkDamaged(`${root}/swapped`, whole))!.damage.message, /does not match its hash/);
  }));

Deno.test("what a cut takes from a journal of format 1 is found again in freed space", () =>
  withTempDir(async (dir) => {
    copyFixture(1, dir);
    const whole = await contentOf(dir);
    edit(`${dir}/store.sqlite3`, (bytes) => bytes.subarray(0, -4096));
    // Of seven, all on that page: the last one, and one whose cell is lost.
    assert.equal((await checkDamaged(dir, whole))?.lost, 2);
  }));

// Never to be regenerated. It has a family, an outside planner, superseded runs, errors and a path in chunks.
Deno.test("the stored campaign of format 2 opens whole", () =>
  withTempDir(async (dir) => {
    copyFixture(2, dir);
    const linesOf = (text: string) => text.trimEnd().split("\n").map((line) => JSON.parse(line));
    await using view = await openCampaign(dir);
    assert.partialDeepStrictEqual(
      linesOf((await Array.fromAsync(archiveLines(view))).join("")),
      linesOf(await Deno.readTextFile(`${ROOT}tests/fixtures/store-format-2.jsonl`)),
    );
    assert.partialDeepStrictEqual(view.progress(), { state: "finished", total: 18, done: 18 });
  }));
