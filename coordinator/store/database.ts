import { existsSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { causeOf, DATABASE_FILE, type Manifest, readIfPresent, removeIfPresent } from "./folder.ts";
import { writeFileSafely } from "../../files/output.ts";
import type { Database } from "./journal.ts";
import { LENGTH_KEY, seal } from "./lines.ts";
import { Tally, TALLY_FILE } from "./tally.ts";

/** A database's files, in the order to copy them: the tally must not be ahead of the rest. */
export const DATABASE_FILES = [TALLY_FILE, DATABASE_FILE, `${DATABASE_FILE}-wal`];

const OWNER_FILE = "owner";

/** Deno reads these variables inside `openKv`, where they override the path without a word. */
export function refuseRedirectedKv(): void {
  if (Deno.env.get("DENO_KV_DB_MODE") === "memory") {
    throw new InputError("DENO_KV_DB_MODE=memory would keep the campaign in memory and lose it; unset it");
  }
  if (Deno.env.get("DENO_KV_PATH_PREFIX")) {
    throw new InputError("DENO_KV_PATH_PREFIX would move the store out of the campaign's folder; unset it");
  }
}

async function openKv(folder: string): Promise<Deno.Kv> {
  try {
    return await Deno.openKv(join(await Deno.realPath(folder), DATABASE_FILE));
  } catch (error) {
    throw new InputError(`${join(folder, DATABASE_FILE)}: the store cannot be opened: ${causeOf(error)}`);
  }
}

/** Opens the database in `folder` for writing. With `isNew`, makes it first. */
export async function openCommits(
  folder: string,
  isNew: boolean,
): Promise<Pick<Database, "commit"> & Disposable> {
  using opening = new DisposableStack();
  const kv = opening.use(await openKv(folder));
  const tally = opening.use(new Tally(folder));
  const commit: Database["commit"] = async (mutations, length) => {
    const operation = kv.atomic();
    for (const { key, value } of mutations) {
      value === undefined ? operation.delete(key) : operation.set(key, value);
    }
    await operation.commit();
    tally.write(length);
  };
  if (isNew) {
    await commit([{ key: LENGTH_KEY, value: seal("0") }], 0).catch((error) => {
      throw new InputError(`${join(folder, DATABASE_FILE)}: the store cannot be made: ${causeOf(error)}`);
    });
  }
  const held = opening.move();
  return { commit, [Symbol.dispose]: () => held.dispose() };
}

/** Records which campaign folder a local store belongs to. A copy of that folder must not share it. */
export async function claimLocalDir(localDir: string, dir: string): Promise<void> {
  await writeFileSafely(join(localDir, OWNER_FILE), await Deno.realPath(dir));
}

/** The folder of the campaign's live database, if the manifest names one that this host has. */
export async function survivingLocalDir(dir: string, { local }: Manifest): Promise<string | undefined> {
  if (local?.host !== hostname()) return undefined;
  return await readIfPresent(join(local.dir, OWNER_FILE)) === await Deno.realPath(dir)
    ? local.dir
    : undefined;
}

/** Copies a database that nothing is writing, with its write-ahead log, to a new folder under `parent`. */
export async function copyDatabase(dir: string, parent = tmpdir()): Promise<string> {
  let copy: string | undefined;
  try {
    await Deno.mkdir(parent, { recursive: true });
    copy = await Deno.makeTempDir({ dir: resolve(parent), prefix: "harrier-store-" });
    for (const name of DATABASE_FILES) {
      if (!existsSync(join(dir, name))) continue;
      await Deno.copyFile(join(dir, name), join(copy, name));
      await Deno.chmod(join(copy, name), 0o600);
    }
    return copy;
  } catch (error) {
    if (copy) await removeIfPresent(copy);
    throw new InputError(`${parent}: cannot hold a copy of the store: ${causeOf(error)}`);
  }
}
