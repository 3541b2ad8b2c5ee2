import assert from "node:assert/strict";
import { join } from "node:path";
import { checkWritable, writeFileSafely } from "../../files/output.ts";
import { refused, withFiles } from "../problems/samples.ts";

const names = (dir: string) => Array.from(Deno.readDirSync(dir), ({ name }) => name).sort();

Deno.test("checking a file changes nothing, and refuses what cannot be written", async () => {
  await withFiles({ old: "kept" }, async (dir) => {
    await checkWritable(join(dir, "old"));
    await checkWritable(join(dir, "new"));
    await refused(() => checkWritable(dir), /it is a folder/);
    await refused(
      () => checkWritable(join(dir, "gone/new")),
      /gone\/new: cannot write: no such file or folder/,
    );
    await refused(() => checkWritable(join(dir, "old/new")), /is a file, not a folder/);
    assert.deepEqual([names(dir), await Deno.readTextFile(join(dir, "old"))], [["old"], "kept"]);
  });
});

Deno.test("writing through a link replaces its target and keeps the permissions", async () => {
  await withFiles({ target: "old" }, async (dir) => {
    await Deno.chmod(join(dir, "target"), 0o600);
    await Deno.symlink("target", join(dir, "link"));
    const lines = Array.from({ length: 30_000 }, (_, at) => `é${at}\n`);
    await writeFileSafely(join(dir, "link"), lines);
    assert.equal(await Deno.readTextFile(join(dir, "target")), lines.join(""));
    assert.equal((await Deno.stat(join(dir, "target"))).mode! & 0o777, 0o600);
    assert.ok((await Deno.lstat(join(dir, "link"))).isSymlink);
  });
});

Deno.test("a write that fails half way leaves the old file and nothing else", async () => {
  function* pieces() {
    yield "x".repeat(100_000);
    throw new RangeError("source failed");
  }
  await withFiles({ old: "kept" }, async (dir) => {
    await assert.rejects(writeFileSafely(join(dir, "old"), pieces()), RangeError);
    assert.deepEqual([names(dir), await Deno.readTextFile(join(dir, "old"))], [["old"], "kept"]);
  });
});
