import { existsSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { causeOf, DATABASE_FILE, type Manifest, readIfPresent, removeIfPresent } from "./folder.ts";
import { writeFileSafely } from "../../files/output.ts";
import { TALLY_FILE } from "./tally.ts";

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
