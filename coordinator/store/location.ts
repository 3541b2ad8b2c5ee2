import { existsSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../planner/model/input_error.ts";
import { openTables } from "./checks.ts";
import { Commits } from "./commits.ts";
import { DamageError, StoreError } from "./damage.ts";
import { claimLocalDir, copyDatabase, refuseRedirectedKv, survivingLocalDir } from "./database.ts";
import { networkFileSystem } from "./file_system.ts";
import {
  checkFolder,
  DATABASE_FILE,
  type Manifest,
  MANIFEST_FILE,
  readManifest,
  removeIfPresent,
  sizeOf,
  STORE_FORMAT,
  writeManifest,
} from "./folder.ts";
import type { Database } from "./journal.ts";
import { LENGTH_KEY } from "./lines.ts";
import { lockFolder, readLiveProgress } from "./lock.ts";
import { storedLength } from "./pages.ts";
import { keepSnapshots, takeSnapshot } from "./snapshots.ts";
import { Tables } from "./tables.ts";
import { readTally, Tally } from "./tally.ts";
import { checkFormat1, upgrade } from "./upgrade.ts";

export const SNAPSHOT_SECONDS = 60;

export interface LocationOptions {
  /** Keep the live database under this folder, and snapshots of it in the campaign's. */
  localStore?: string;
  snapshotSeconds?: number;
  log?: (line: string) => void;
}

/** An open database, wherever it had to be put. */
export interface Location extends Database {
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
  const manifest = await readSoundManifest(dir);
  const survivor = manifest && await survivingLocalDir(dir, manifest);
  const isNew = !manifest || (!survivor && await awaitsSnapshot(dir, manifest));
  const localDir = survivor ?? await chooseLocalDir(dir, manifest, options);
  const folder = localDir ?? dir, local = localDir ? { host: hostname(), dir: localDir } : undefined;
  // A copy is of no use until the manifest names it.
  let isNamed = folder === dir || folder === survivor;
  opening.defer(() => isNamed ? undefined : removeIfPresent(folder));
  if (localDir) await claimLocalDir(localDir, dir);

  const file = join(survivor ?? dir, DATABASE_FILE);
  // KV must be the last to close the database, since it then folds the log into the file.
  const commits = opening.use(new Commits(folder));
  if (isNew) await commits.create();
  const tables = opening.use(await openTables(folder, { dir, file, manifest, mustBeWritable: !isNew }));
  const isOld = storedLength(tables) === undefined;
  if (isOld) {
    log(`Upgrading ${dir} to format ${STORE_FORMAT}, which has checksums. Earlier releases cannot read it.`);
    const findings = checkFormat1(tables);
    // From here on an earlier release refuses the folder, whichever format a crash leaves the database in.
    await writeManifest(dir, { local, upgrading: true });
    isNamed = true;
    upgrade(tables, folder, findings);
  }
  if (isOld || !manifest || manifest.upgrading || manifest.local?.dir !== localDir) {
    await writeManifest(dir, { local });
  }
  isNamed = true;
  if (localDir) {
    log(`The store is in ${localDir}, with a snapshot in ${dir} every ${snapshotSeconds} s and at the end.`);
    // A store that fails to open must not replace its snapshot, which may have what the damage took.
    opening.defer(() => tables.opening && tables.damage ? undefined : bringHome(localDir, dir));
    opening.use(keepSnapshots(localDir, dir, snapshotSeconds, log));
  }
  const held = opening.move();
  return { tables, commits, close: () => held.disposeAsync() };
}

/** Makes the database in `folder` the campaign's own, and removes that folder. */
export async function bringHome(folder: string, dir: string): Promise<void> {
  await takeSnapshot(folder, dir);
  using tally = new Tally(dir);
  tally.write(await readTally(folder));
  await writeManifest(dir);
  await removeIfPresent(folder);
}

/** Opens a campaign's database for reading, without the lock. `thorough` checks more of a large one. */
export async function openLocationToRead(dir: string, thorough = false): Promise<Location> {
  refuseRedirectedKv();
  for (;;) {
    const manifest = await readSoundManifest(dir);
    try {
      return await openAsDescribed(dir, manifest, thorough);
    } catch (error) {
      // A coordinator may have upgraded or moved the database meanwhile.
      if (isDeepStrictEqual(await readManifest(dir), manifest)) throw error;
    }
  }
}

async function openAsDescribed(
  dir: string,
  manifest: Manifest | undefined,
  thorough: boolean,
): Promise<Location> {
  const source = manifest && (await survivingLocalDir(dir, manifest) ?? dir);
  if (!source || (source === dir && await awaitsSnapshot(dir, manifest))) {
    const pending = manifest?.local && `; its store is on ${manifest.local.host}, with no snapshot yet`;
    throw new InputError(`${dir}: no campaign is stored here${pending ?? ""}`);
  }
  const isLive = await readLiveProgress(dir) !== undefined;
  const checks = {
    dir,
    file: join(source, DATABASE_FILE),
    manifest,
    isLive,
    thorough,
    mustBeWritable: thorough,
  };
  await using opening = new AsyncDisposableStack();
  const inPlace = source !== dir || (!manifest.local && !await networkFileSystem(dir));
  // Even to read, SQLite makes a file beside the database, so a read-only folder or a full disk needs a copy too.
  const original = inPlace && await openTables(source, checks).catch((error) => {
    if (error instanceof DamageError || !(error instanceof StoreError)) throw error;
  });
  const tables = opening.use(
    original || await openTables(opening.adopt(await copyDatabase(source), removeIfPresent), checks),
  );
  const held = opening.move();
  return { tables, close: () => held.disposeAsync() };
}

/** Undefined if the folder holds no campaign. Throws if it holds one whose manifest does not describe it. */
async function readSoundManifest(dir: string): Promise<Manifest | undefined> {
  const file = join(dir, MANIFEST_FILE);
  // The manifest is written before any result, so it is looked for again once one is seen.
  const manifest = await readManifest(dir) ?? (holdsValues(dir) && await readManifest(dir));
  if (manifest === undefined) throw new DamageError(dir, file, "the file is missing");
  if (manifest && manifest.repairing) throw new DamageError(dir, file, "a repair has not come to its end");
  return manifest || undefined;
}

/** False for a database that is absent, or was only just made. */
function holdsValues(dir: string): boolean {
  const file = join(dir, DATABASE_FILE);
  if (!sizeOf(file)) return false;
  using tables = new Tables(dir, dir, file);
  return tables.ask("SELECT count(*) FROM sqlite_schema WHERE name = 'kv'") === 1 &&
    tables.list([]).some(([[kind]]) => kind !== LENGTH_KEY[0]);
}

/** Whether the campaign began in a local store, and its own folder has never had a database. */
async function awaitsSnapshot(dir: string, { local }: Manifest): Promise<boolean> {
  return local !== undefined && !existsSync(join(dir, DATABASE_FILE)) && await readTally(dir) === 0;
}

async function chooseLocalDir(
  dir: string,
  manifest: Manifest | undefined,
  { localStore, log }: LocationOptions,
): Promise<string | undefined> {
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
