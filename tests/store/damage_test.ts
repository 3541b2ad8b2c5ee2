import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync, existsSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { guardedApp } from "../../coordinator/http/server.ts";
import { repairStore } from "../../coordinator/repair/mod.ts";
import { decodeKey, encodeKey } from "../../coordinator/store/keys.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { createDashboard } from "../../dashboard/app.ts";
import { runOf } from "../coordinator/support.ts";
import { harrier, withTempDir } from "../support/cli.ts";
import { startHarrier } from "../support/processes.ts";
import { assertSteadyCampaignDone, writeSteadyCampaign } from "../support/stored_runs.ts";
import {
  CELLS,
  checkDamaged,
  contentOf,
  edit,
  filesOf,
  fill,
  replaceText,
  runsIn,
  writeStores,
} from "./support.ts";

function execute(dir: string, sql: string, ...values: Uint8Array[]) {
  using database = new DatabaseSync(`${dir}/store.sqlite3`);
  assert.ok(Number(database.prepare(sql).run(...values).changes) > 0);
}

const remove = (dir: string, key: Deno.KvKey) => execute(dir, "DELETE FROM kv WHERE k = ?", encodeKey(key));

Deno.test("keys are encoded as Deno KV encodes them", () =>
  withTempDir(async (dir) => {
    const keys = [["a", -1.5], ["a", 0], ["a", 2 ** 53, "\0é☃"], ["b", "", 7]];
    using kv = await Deno.openKv(`${dir}/db`);
    for (const key of keys) await kv.set(key, 1);
    using database = new DatabaseSync(`${dir}/db`);
    const stored = database.prepare("SELECT k FROM kv ORDER BY k").all().map(({ k }) => k);
    assert.deepEqual(stored.map(decodeKey), keys);
    assert.deepEqual(stored, keys.map((key) => new Uint8Array(encodeKey(key))));
  }));

Deno.test("each kind of damage is named, and costs no more than it must", (t) =>
  withTempDir(async (root) => {
    const [closed, killed, dir] = ["closed", "killed", "damaged"].map((name) => `${root}/${name}`);
    await writeStores(closed, killed);
    const whole = await contentOf(closed), all = runsIn(whole).length;
    const [database, log, manifest] = ["store.sqlite3", "store.sqlite3-wal", "store.json"].map((name) =>
      `${dir}/${name}`
    );
    const { seconds } = JSON.parse(runsIn(whole)[0]).run;
    const path = ["paths", 3, CELLS[1].id];
    const changeValue = (key: Deno.KvKey) =>
      execute(
        dir,
        "UPDATE kv SET v = CAST(substr(v, 1, 40) || x'00ff' || substr(v, 43) AS BLOB) WHERE k = ?",
        encodeKey(key),
      );
    // The runs that are lost, at least and at most.
    const cases: [string, string, () => unknown, RegExp, number, number?][] = [
      [
        "a digit of a result",
        closed,
        () => replaceText(database, `${seconds}`, `1${`${seconds}`.slice(1)}`),
        /journal does not match/,
        1,
      ],
      ["a path", closed, () => changeValue(path), /paths\/3\/\w+ does not match its checksum/, 0, 1],
      ["a problem", closed, () => changeValue(["problems", CELLS[0].modelHash]), /problems\/\w+ does not/, 0],
      ["the schedule", closed, () => changeValue(["schedule"]), /schedule does not match/, 0],
      [
        "a model's line",
        closed,
        () => replaceText(database, '"discs-small"', '"discs-smell"'),
        /journal does not/,
        0,
      ],
      [
        "a cleared error's line",
        closed,
        () => replaceText(database, '"retry"', '"retro"'),
        /journal does not/,
        0,
      ],
      [
        "a cell's line",
        closed,
        () => replaceText(database, '"delta":20', '"delta":21'),
        /journal does not/,
        all / 3,
      ],
      ["a lost path", closed, () => remove(dir, path), /1 of the values .* missing/, 0, 1],
      ["a lost page", closed, () => remove(dir, ["journal", 1]), /page 1 of the journal is missing/, 0, 90],
      ["a lost length", closed, () => remove(dir, ["length"]), /lacks the checksums/, 0],
      ["KV's own tables", closed, () => execute(dir, "DELETE FROM data_version"), /tables of Deno KV/, 0],
      ["the header", closed, () => edit(database, (bytes) => bytes.fill(0, 0, 64)), /not a database/, 0],
      [
        "the last page cut off",
        closed,
        () => edit(database, (bytes) => bytes.subarray(0, -4096)),
        /malformed/,
        0,
        40,
      ],
      ["an emptied file", closed, () => Deno.truncateSync(database), /the file is empty/, all],
      ["a missing file", closed, () => Deno.removeSync(database), /the file is missing/, all],
      ["a missing manifest", closed, () => Deno.removeSync(manifest), /store\.json: .* missing/, 0],
      ["an emptied manifest", closed, () => Deno.truncateSync(manifest), /store\.json: .* description/, 0],
      [
        "the manifest's digit",
        closed,
        () => replaceText(manifest, "2", "1"),
        /store\.json: .* says format 1/,
        0,
      ],
      ["a missing log", killed, () => Deno.removeSync(log), /the last \d+ of its \d+ entries are gone/, 45],
      ["a cut log", killed, () => edit(log, (bytes) => bytes.subarray(0, -100)), /entries are gone/, 1, 15],
      [
        "the log's header",
        killed,
        () => edit(log, (bytes) => bytes.fill(0, 0, 32)),
        /-wal: .* log is broken/,
        0,
      ],
      [
        "the log's first frame",
        killed,
        () => edit(log, (bytes) => bytes[50] ^= 1),
        /-wal: .* log is broken/,
        0,
      ],
    ];
    for (const [name, source, damage, message, least, most = least] of cases) {
      await t.step(name, async () => {
        await Deno.remove(dir, { recursive: true }).catch(() => {});
        cpSync(source, dir, { recursive: true });
        damage();
        const { damage: error, lost, losses } = (await checkDamaged(dir, whole))!;
        assert.match(error.message, message);
        assert.ok(lost >= least && lost <= most, `${lost} runs were lost`);
        if (lost === 1) assert.match(losses.join(), /the result of discs-small, harf-c, seed \d+ /);
        await using view = await openCampaign(dir);
        if (lost > 0) assert.equal(view.progress().state, "stored");
      });
    }

    await t.step("a sound store is left as it is, even after a kill", async () => {
      const before = filesOf(killed);
      assert.equal(await repairStore(killed), undefined);
      assert.deepEqual(filesOf(killed), before);
    });

    await t.step("a header that only forbids writing is found by writers and by repair", async () => {
      edit(database, (bytes) => bytes[18] = 3);
      await assert.rejects(StoreWriter.open(dir), /damaged: its header forbids writing/);
      assert.deepEqual((await repairStore(dir))?.losses, []);
    });

    await t.step("a repair that was cut short is taken up again", async () => {
      const original = `${dir}/damaged-1`;
      await Deno.remove(dir, { recursive: true });
      cpSync(killed, original, { recursive: true });
      cpSync(`${killed}/store.sqlite3`, database);
      await Deno.writeTextFile(manifest, '{"format":2,"repairing":"damaged-1"}');
      await assert.rejects(openCampaign(dir), /a repair has not come to its end/);
      assert.equal((await repairStore(dir))?.original, original);
      assert.deepEqual(await contentOf(dir), whole);
    });

    await t.step("damage that comes while a dashboard is open is named there", async () => {
      await using view = await openCampaign(closed);
      const app = await guardedApp({ dashboard: createDashboard(view) }, {});
      remove(closed, path);
      const response = await app.request(`http://127.0.0.1/api/motion?cell=${CELLS[1].id}&seed=3`, {
        headers: { host: "127.0.0.1" },
      });
      assert.equal(response.status, 500);
      for (const text of [await response.text(), view.progress().storeError!]) {
        assert.match(text, /the store is damaged: paths\/3\/\w+ is missing/);
      }
    });
  }));

Deno.test("a damaged local store is mended from its snapshot, and a damaged snapshot is named", () =>
  withTempDir(async (root) => {
    const [dir, localStore, kept, elsewhere] = ["campaign", "local", "kept", "elsewhere"].map((name) =>
      `${root}/${name}`
    );
    {
      await using store = await StoreWriter.open(dir);
      await fill(store, 5);
    }
    {
      await using store = await StoreWriter.open(dir, { localStore });
      await store.addRun(runOf(CELLS[0], 6));
      await new Deno.Command("sh", { args: ["-c", 'mkdir "$0" && cp -R "$@" "$0"', kept, dir, localStore] })
        .output();
    }
    const whole = await contentOf(dir);
    // As a kill would have left both.
    await Deno.remove(dir, { recursive: true });
    cpSync(kept, root, { recursive: true });
    cpSync(dir, elsewhere, { recursive: true });
    const live = `${localStore}/${[...Deno.readDirSync(localStore)][0].name}`;
    for (const folder of [live, elsewhere]) {
      replaceText(`${folder}/store.sqlite3`, '"delta":20', '"delta":21');
    }
    replaceText(`${live}/store.sqlite3-wal`, '"delta":20', '"delta":21');
    await assert.rejects(openCampaign(elsewhere), /elsewhere\/store\.sqlite3: .*damaged/);
    await assert.rejects(StoreWriter.open(dir), /local\/.*damaged/);
    assert.deepEqual((await repairStore(dir))?.losses, []);
    assert.deepEqual(await contentOf(dir), whole);
    assert.ok(!existsSync(live) && existsSync(`${dir}/damaged-1/live/store.sqlite3`));
  }));

Deno.test("every command names the damage and the way out, and after a repair the sweep runs what was lost", () =>
  withTempDir(async (root) => {
    const dir = `${root}/my run`;
    const sweep = [
      "sweep",
      await writeSteadyCampaign(root, 3),
      "--dir",
      dir,
      "--port",
      "0",
      "--workers",
      "1",
    ];
    assert.equal((await harrier(sweep)).code, 0);
    const whole = await contentOf(dir);
    await Deno.writeTextFile(
      `${root}/all.jsonl`,
      (await harrier(["export", dir, "--format", "jsonl"])).stdout,
    );
    const { run } = JSON.parse(runsIn(whole)[1]);
    replaceText(`${dir}/store.sqlite3`, `${run.seconds}`, `7${`${run.seconds}`.slice(1)}`);
    const damaged = Buffer.from(await Deno.readFile(`${dir}/store.sqlite3`));

    const refuses = async (...args: string[]) => {
      await using command = startHarrier(args);
      await command.exitsWith(2);
      assert.match(
        command.output,
        /^harrier: .*store\.sqlite3: .*damaged: .*`harrier repair '.*my run'`.*\n$/m,
      );
    };
    const readers = [["status", dir], ["export", dir], ["dashboard", dir, "--port=0"]];
    await Promise.all([sweep, ...readers].map((args) => refuses(...args)));
    await refuses("import", dir, `${root}/all.jsonl`);
    const { code, stdout } = await harrier(["repair", dir]);
    assert.equal(code, 0);
    assert.match(stdout, /Salvaged: 2 results\.\nLost:\n +1 entry of the journal/);
    assert.ok(damaged.equals(await Deno.readFile(`${dir}/damaged-1/store.sqlite3`)));
    assert.match((await harrier(sweep)).stderr, /which has 2 results/);
    await assertSteadyCampaignDone(dir, 3);
    assert.deepEqual(runsIn(await contentOf(dir)).map((line) => whole.includes(line)), [true, false, true]);
  }));
