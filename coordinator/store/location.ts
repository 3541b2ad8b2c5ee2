import { existsSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import {
  claimLocalDir,
  copyDatabase,
  openDatabase,
  refuseRedirectedKv,
  survivingLocalDir,
} from "./database.ts";
import { networkFileSystem } from "./file_system.ts";
import {
  checkFolder,
  DATABASE_FILE,
  type Manifest,
  readManifest,
  removeIfPresent,
  writeManifest,
} from "./folder.ts";
import { lockFolder } from "./lock.ts";
import { keepSnapshots, takeSnapshot } from "./snapshots.ts";

export const SNAPSHOT_SECONDS = 60;

export interface LocationOptions {
  /** Keep the live database under this folder, and snapshots of it in the campaign's. */
  localStore?: string;
  snapshotSeconds?: number;
  log?: (line: string) => void;
}

/** An open database, wherever it had to be put. */
export interface Location {
  kv: Deno.Kv;
  file: string;
  close(): Promise<void>;
}

/** Locks the campaign's folder and opens its database for writing: in place, or on a local disk. */
export async function openLocation(dir: string, options: LocationOptions): Promise<Location> {
  const { snapshotSeconds = SNAPSHOT_SECONDS, log = () => {} } = options;
  refuseRedirectedKv();
  // A refusal comes before even the lock file is made.
  await checkFolder(dir);
  await using opening = new AsyncDisposableStack();
  opening.use(await lockFolder(dir));
  const manifest = await readManifest(dir);
  const localDir = await chooseLocalDir(dir, manifest, options);
  const kv = opening.adopt(await openDatabase(localDir ?? dir), (opened) => opened.close());
  if (!manifest || manifest.local?.dir !== localDir) {
    if (localDir) await claimLocalDir(localDir, dir);
    await writeManifest(dir, localDir ? { host: hostname(), dir: localDir } : undefined);
  }
  if (localDir) {
    log(`The store is in ${localDir}, with a snapshot in ${dir} every ${snapshotSeconds} s and at the end.`);
    opening.defer(async () => {
      await takeSnapshot(localDir, dir);
      await writeManifest(dir);
      await removeIfPresent(localDir);
    });
    opening.use(keepSnapshots(localDir, dir, snapshotSeconds, log));
  }
  const held = opening.move();
  return { kv, file: join(localDir ?? dir, DATABASE_FILE), close: () => held.disposeAsync() };
}

/** Opens a campaign's database for reading, without the lock. */
export async function openLocationToRead(dir: string): Promise<Location> {
  refuseRedirectedKv();
  const manifest = await readManifest(dir);
  const source = manifest && (await survivingLocalDir(dir, manifest) ?? dir);
  if (!source || !existsSync(join(source, DATABASE_FILE))) {
    const pending = manifest?.local && `; its store is on ${manifest.local.host}, with no snapshot yet`;
    throw new InputError(`${dir}: no campaign is stored here${pending ?? ""}`);
  }
  const file = join(source, DATABASE_FILE);
  const inPlace = source !== dir || (!manifest.local && !await networkFileSystem(dir));
  // KV opens every database for writing, so a read-only folder or a full disk needs a copy too.
  const kv = inPlace ? await openDatabase(source).catch(() => undefined) : undefined;
  if (kv) return { kv, file, close: () => Promise.resolve(kv.close()) };
  await using opening = new AsyncDisposableStack();
  const copy = opening.adopt(await copyDatabase(source), removeIfPresent);
  const copied = opening.adopt(await openDatabase(copy, file), (opened) => opened.close());
  const held = opening.move();
  return { kv: copied, file, close: () => held.disposeAsync() };
}

async function chooseLocalDir(
  dir: string,
  manifest: Manifest | undefined,
  { localStore, log }: LocationOptions,
): Promise<string | undefined> {
  const survivor = manifest && await survivingLocalDir(dir, manifest);
  if (survivor) return survivor;
  if (manifest?.local) {
    const { host, dir: lost } = manifest.local;
    log?.(`The store in ${host}:${lost} is out of reach. Tasks since its last snapshot will run again.`);
  }
  const network = await networkFileSystem(dir);
  if (!network && localStore === undefined) return undefined;
  if (network) log?.(`${dir} is on a network file system (${network}), where a live store is unsafe.`);
  const copy = await copyDatabase(dir, localStore);
  const alsoNetwork = await networkFileSystem(copy);
  if (!alsoNetwork) return copy;
  await removeIfPresent(copy);
  throw new InputError(
    `${localStore ?? "the temporary folder"} is on a network file system (${alsoNetwork}); ` +
      `name a folder on a local disk with --local-store or TMPDIR`,
  );
}
