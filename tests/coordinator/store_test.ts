import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import * as fc from "fast-check";
import { startCoordinator } from "../../coordinator/coordinator.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { decodePath, encodePath } from "../../coordinator/protocol/path_codec.ts";
import { networkTypeOf } from "../../coordinator/store/file_system.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { withTempDir } from "../support/cli.ts";
import { blockOf, campaignOf, cellOf, MODEL, noisyPath, runOf, until } from "./support.ts";

const CELL = cellOf(10);

async function storedRuns(dir) {
  await using view = await openCampaign(dir);
  return view.runs(CELL.id);
}

Deno.test("a path comes back bit for bit (seed 1)", async () => {
  const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const paths = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(2, 3, 7)).chain(([robots, size]) =>
    fc.array(exactly(exactly(fc.double({ noNaN: true }), size), robots), { minLength: 1 })
  );
  await fc.assert(fc.property(paths, (path) => assert.deepEqual(decodePath(encodePath(path)), path)), {
    seed: 1,
  });
});

Deno.test("thousands of runs, each sent twice at once, are stored once and read back whole", () =>
  withTempDir(async (dir) => {
    const unsolved = {
      solved: false,
      stop: "time-limit",
      firstPathSeconds: null,
      length: null,
      lengthOverTime: [],
    };
    const lengthOverTime = Array.from({ length: 64 }, (_, i) => [i / 7, 100 - i / 3]);
    const failed = { ...unsolved, stop: "error", error: "é\n☃".repeat(600) };
    const runs = Array.from(
      { length: 6000 },
      (_, i) => runOf(CELL, i, [{}, { rawLength: 9 }, { lengthOverTime }, unsolved, failed][i % 5]),
    );
    {
      await using store = await StoreWriter.open(dir);
      const added = await Promise.all([...runs.toReversed(), ...runs].map((run) => store.addRun(run)));
      assert.equal(added.filter(Boolean).length, runs.length);
    }
    assert.deepEqual(await storedRuns(dir), runs);
  }));

Deno.test("a long path is stored whole, and only abandoned uploads are cleared away", () =>
  withTempDir(async (dir) => {
    await using store = await StoreWriter.open(dir);
    const [run, path] = [runOf(CELL, 1), noisyPath(30, 1024)];
    await store.addPathPiece(run, "abandoned", 0, new Uint8Array(200_000));
    await store.addRun(run, encodePath(path));
    assert.ok(await store.readUpload(run, { upload: "abandoned", pieces: 1 }));
    await store.removeAbandonedUploads();
    assert.ok(!await store.readUpload(run, { upload: "abandoned", pieces: 1 }));
    assert.deepEqual(await store.path(CELL.id, 1), path);
  }));

Deno.test("a following reader sees new runs and a new schedule, and a plain one stays as it was", () =>
  withTempDir(async (dir) => {
    await using store = await StoreWriter.open(dir);
    await store.addRun(runOf(CELL, 1));
    await using fixed = await openCampaign(dir);
    await using following = await openCampaign(dir, { follow: true });
    const blocks = Array.from({ length: 5000 }, (_, i) => blockOf(cellOf(i + 1), 300));
    await store.saveSchedule("grown", { blocks, complete: true, laterTasks: 0 });
    for (let seed = 2; seed <= 300; seed++) await store.addRun(runOf(CELL, seed));
    await until(() => following.progress().done === 300);
    assert.deepEqual(following.blocks(), blocks);
    assert.equal(fixed.runs(CELL.id).length, 1);
  }));

Deno.test("a store of a newer format is refused and not touched", () =>
  withTempDir(async (dir) => {
    await Deno.writeTextFile(`${dir}/store.json`, '{"format": 3, "local": 7}');
    await Deno.writeTextFile(`${dir}/store.sqlite3`, "from the future");
    const state = () =>
      [...Deno.readDirSync(dir)].map(({ name }) => [name, Deno.readTextFileSync(`${dir}/${name}`)]);
    const before = state();
    const refusal = { name: "InputError", message: /store\.json: the store has format 3 .* newer Harrier/ };
    await assert.rejects(openCampaign(dir), refusal);
    await assert.rejects(startCoordinator(campaignOf(blockOf(CELL, 1)), { dir, port: 0 }), refusal);
    assert.deepEqual(state(), before);
  }));

Deno.test("a damaged or missing database is reported, not replaced", () =>
  withTempDir(async (dir) => {
    await assert.rejects(openCampaign(dir), { name: "InputError", message: /no campaign is stored here/ });
    await Deno.writeTextFile(`${dir}/store.json`, '{"format": 1}');
    await Deno.writeTextFile(`${dir}/store.sqlite3`, "no database ".repeat(500));
    const refusal = {
      name: "InputError",
      message: new RegExp(`${dir}/store.sqlite3: the store cannot be opened`),
    };
    await assert.rejects(openCampaign(dir), refusal);
    await assert.rejects(StoreWriter.open(dir), refusal);
    assert.equal(await Deno.readTextFile(`${dir}/store.sqlite3`), "no database ".repeat(500));
  }));

Deno.test("a network file system is told by the deepest mount that holds the folder", () => {
  const mounts = [
    "/dev/sda1 / ext4 rw 0 0",
    "systemd-1 /home autofs rw 0 0",
    "filer:/home /home nfs4 rw 0 0",
    "tmpfs /home/me/fast tmpfs rw 0 0",
    "mds@o2ib:/s /big\\040scratch lustre rw 0 0",
  ].join("\n");
  const paths = ["/home", "/home/me/runs", "/home/me/fast/runs", "/homework", "/big scratch/runs"];
  assert.deepEqual(paths.map((path) => networkTypeOf(path, mounts)), [
    "nfs4",
    "nfs4",
    undefined,
    undefined,
    "lustre",
  ]);
});

Deno.test("a local store's snapshots carry the campaign to another host, and it ends in its own folder", () =>
  withTempDir(async (root) => {
    const [dir, localStore, elsewhere] = ["campaign", "local", "elsewhere"].map((name) => `${root}/${name}`);
    {
      await using store = await StoreWriter.open(dir);
      await store.saveModel(MODEL.info, MODEL.problem);
      await store.addRun(runOf(CELL, 1));
    }
    {
      await using store = await StoreWriter.open(dir, { localStore, snapshotSeconds: 0.05 });
      await store.addRun(runOf(CELL, 2));
      assert.equal((await storedRuns(dir)).length, 2);
      // A copy of the folder has the snapshot alone, as has a coordinator on another host.
      await until(async () => {
        cpSync(dir, elsewhere, { recursive: true, filter: (name) => !name.includes(".tmp") });
        return (await storedRuns(elsewhere)).length === 2;
      });
      await store.addRun(runOf(CELL, 3));
      assert.equal((await storedRuns(elsewhere)).length, 2);
    }
    assert.deepEqual([...Deno.readDirSync(localStore)], []);
    assert.equal((await storedRuns(dir)).length, 3);
    const notices = [];
    await using moved = await StoreWriter.open(elsewhere, { log: (line) => notices.push(line) });
    assert.deepEqual(await moved.problem(MODEL.info.hash), JSON.parse(JSON.stringify(MODEL.problem)));
    assert.match(notices.join(), /out of reach/);
  }));

Deno.test("a coordinator on another host is noticed where locks do not reach", () =>
  withTempDir(async (dir) => {
    await Deno.writeTextFile(`${dir}/store.json`, '{"format": 1}');
    const beat = () =>
      Deno.writeTextFileSync(`${dir}/progress.json`, JSON.stringify({ host: "login2", time: Date.now() }));
    beat();
    const timer = setInterval(beat, 50);
    await assert.rejects(StoreWriter.open(dir), /another coordinator .*login2/).finally(() =>
      clearInterval(timer)
    );
    assert.ok(!existsSync(`${dir}/store.sqlite3`));
  }));

Deno.test("a new campaign overwrites none of the user's files, and its folder has a name", () =>
  withTempDir(async (dir) => {
    await Deno.writeTextFile(`${dir}/progress.json`, "mine");
    await assert.rejects(StoreWriter.open(dir), {
      name: "InputError",
      message: /progress\.json: .* overwrite/,
    });
    assert.equal(await Deno.readTextFile(`${dir}/progress.json`), "mine");
    await assert.rejects(StoreWriter.open(""), { name: "InputError", message: /empty name/ });
  }));

Deno.test("many short paths under the longest keys do not overfill a commit", () =>
  withTempDir(async (dir) => {
    await using store = await StoreWriter.open(dir);
    const [cell, path] = [{ id: "c".repeat(128) }, encodePath([[[0, 0]]])];
    await Promise.all(Array.from({ length: 2000 }, (_, seed) => store.addRun(runOf(cell, seed), path)));
    assert.equal(store.runs(cell.id).length, 2000);
  }));
