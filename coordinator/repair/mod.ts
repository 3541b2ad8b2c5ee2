// Rebuilds a damaged store from whatever of it can be read. The original is set aside first, and the rebuilt
// store takes its place in one step, so a repair that is cut short can simply be run again.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeFileSafely } from "../../files/output.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { Blobs } from "../store/blobs.ts";
import { DamageError } from "../store/damage.ts";
import { DATABASE_FILES, survivingLocalDir } from "../store/database.ts";
import {
  causeOf,
  DATABASE_FILE,
  MANIFEST_FILE,
  readManifest,
  removeIfPresent,
  writeManifest,
} from "../store/folder.ts";
import { Journal } from "../store/journal.ts";
import { bringHome, openLocation } from "../store/location.ts";
import { lockFolder } from "../store/lock.ts";
import { openCampaign } from "../store/open.ts";
import { readTally } from "../store/tally.ts";
import { DiskImage } from "./disk_image.ts";
import { mend } from "./mend.ts";
import { Remains } from "./remains.ts";
import { describeLosses } from "./report.ts";
import { type Piece, salvage } from "./salvage.ts";
import { salvageFormat1 } from "./salvage_format_1.ts";

/** In the original's folder: the database that was on a local disk, and what is lost. */
const LIVE_FOLDER = "live";
const LOSSES_FILE = "lost.txt";
const DRAFT_FOLDER = "repair.tmp";

// Enough to share commits, and little enough to fit in memory.
const GROUP_PIECES = 2000;
const GROUP_BYTES = 16 * 2 ** 20;

export interface Repair {
  damage: DamageError;
  /** The folder that has the store as it was found. */
  original: string;
  /** False for format 1, in which a changed digit may go unnoticed. */
  hadChecksums: boolean;
  losses: string[];
  lossesFile: string;
}

/** Undefined, with nothing changed, if the store is sound. */
export async function repairStore(dir: string): Promise<Repair | undefined> {
  const damage = await findDamage(dir);
  if (!damage) return undefined;
  await using _lock = await lockFolder(dir);
  const original = join(dir, await keepOriginal(dir));
  const folders = [original, join(original, LIVE_FOLDER)];
  using images = new DisposableStack();
  const remains = new Remains(folders.map((folder) => images.use(new DiskImage(folder))));
  const tally = Math.max(...await Promise.all(folders.map(readTally)));
  const hadChecksums = remains.length !== undefined || tally > 0;
  // With no line of format 2 left, the journal from before an upgrade may be.
  const found = remains.lines.size > 0 ? salvage(remains, tally) : salvageFormat1(remains);
  if (hadChecksums && remains.lines.size === 0) {
    found.unreadable = Math.max(remains.length ?? 0, tally, found.pieces.length) - found.pieces.length;
  }
  const mended = mend(found, remains);
  const losses = describeLosses(found, mended);
  const lossesFile = join(original, LOSSES_FILE);
  await writeFileSafely(lossesFile, losses.map((line) => `${line}\n`));
  const draft = join(dir, DRAFT_FOLDER);
  await removeIfPresent(draft);
  await writeStore(draft, mended.pieces);
  await bringHome(draft, dir);
  return { damage, original, hadChecksums, losses, lossesFile };
}

async function findDamage(dir: string): Promise<DamageError | undefined> {
  try {
    await using _view = await openCampaign(dir, { thorough: true });
  } catch (error) {
    if (error instanceof DamageError) return error;
    throw error;
  }
}

/** Copies the store's files to a new folder, unless an earlier try has, and gives its name. */
async function keepOriginal(dir: string): Promise<string> {
  const manifest = await readManifest(dir).catch(() => undefined);
  if (manifest?.repairing && existsSync(join(dir, manifest.repairing))) return manifest.repairing;
  let number = 1;
  while (existsSync(join(dir, `damaged-${number}`))) number++;
  const name = `damaged-${number}`;
  const live = manifest && await survivingLocalDir(dir, manifest);
  try {
    await copyFiles(dir, join(dir, name));
    if (live) await copyFiles(live, join(dir, name, LIVE_FOLDER));
  } catch (error) {
    await removeIfPresent(join(dir, name));
    throw new InputError(`${dir}: cannot keep the original, so nothing was changed: ${causeOf(error)}`);
  }
  await writeManifest(dir, { repairing: name });
  if (live) await removeIfPresent(live);
  return name;
}

async function copyFiles(from: string, to: string): Promise<void> {
  await Deno.mkdir(to);
  for (const name of [MANIFEST_FILE, ...DATABASE_FILES]) {
    const [source, copy] = [join(from, name), join(to, name)];
    if (!existsSync(source)) continue;
    // The database is replaced and never written again, and a link needs no room and reads no bad sector.
    const isLinked = name === DATABASE_FILE && await Deno.link(source, copy).then(() => true, () => false);
    if (!isLinked) await Deno.copyFile(source, copy);
    using file = await Deno.open(copy);
    await file.sync();
  }
}

async function writeStore(folder: string, pieces: Piece[]): Promise<void> {
  await using closing = new AsyncDisposableStack();
  const location = closing.adopt(await openLocation(folder, {}), (opened) => opened.close());
  const journal = new Journal(location, () => {});
  const blobs = new Blobs(journal);
  const group: Promise<void>[] = [];
  let bytes = 0;
  for (const { entry, values } of pieces) {
    const mutations = [];
    for (const [key, read] of values) {
      const content = read();
      bytes += content.length;
      mutations.push(await blobs.stage(key, content));
    }
    const write = journal.write(entry ? [entry] : [], mutations);
    // A failure is thrown below, with its group.
    write.catch(() => {});
    if (group.push(write) < GROUP_PIECES && bytes < GROUP_BYTES) continue;
    await Promise.all(group.splice(0));
    bytes = 0;
  }
  await Promise.all(group);
}
