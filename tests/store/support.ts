import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { cpSync } from "node:fs";
import { archiveLines } from "../../coordinator/archive/mod.ts";
import { encodePath } from "../../coordinator/protocol/path_codec.ts";
import { repairStore } from "../../coordinator/repair/mod.ts";
import { DamageError } from "../../coordinator/store/damage.ts";
import { openCampaign } from "../../coordinator/store/open.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { makeCell, problemHash } from "../../experiments/campaigns/ids.ts";
import { loadProblem } from "../../problems/load.ts";
import { blockOf, runOf } from "../coordinator/support.ts";
import { ROOT } from "../support/cli.ts";

const PROBLEM = await loadProblem("discs-small");
const MODEL = { name: "discs-small", hash: problemHash(PROBLEM) };
export const CELLS = [10, 20, 30].map((delta) => makeCell(MODEL.hash, { algorithm: "harf-c", delta }));
const CLEARED_ERROR = "é☃";
const SEEDS = 60, AT_ONCE = 5;

export function copyFixture(format: number, dir: string) {
  cpSync(`${ROOT}tests/fixtures/store-format-${format}`, dir, { recursive: true });
}

/** Whole numbers below a bound, the same for a seed. */
export function drawing(seed: number) {
  return (bound: number) =>
    Math.floor((seed = Math.imul(seed, 1664525) + 1013904223 >>> 0) / 2 ** 32 * bound);
}

/** Does what a sweep does, with made-up results that depend on the task alone. One path needs chunks. */
export async function fill(store: StoreWriter, seeds = SEEDS) {
  await store.saveModel(MODEL, PROBLEM);
  const blocks = CELLS.map((cell) => blockOf(cell, SEEDS));
  await store.saveSchedule("made up", { blocks, complete: true, laterTasks: 0 });
  const run = async (cell: typeof CELLS[0], index: number, seed: number) => {
    const task = { cellId: cell.id, seed };
    if (seed % 20 === 0) {
      await store.addRun(runOf(cell, seed, { solved: false, stop: "error", error: CLEARED_ERROR }));
    }
    if (store.table.hasFailed(task)) await store.clearFailures([task]);
    if (store.table.has(task)) return;
    const draw = drawing(1000 * index + seed);
    const waypoints = index === 0 && seed === 7 ? 4200 : 2 + draw(12);
    const path = Array.from({ length: waypoints }, () => [[draw(2 ** 30) / 7, draw(2 ** 30) / 7]]);
    await store.addRun(runOf(cell, seed, { seconds: draw(1e9) / 1e9 }), encodePath(path));
  };
  for (let first = 1; first <= seeds; first += AT_ONCE) {
    const batch = Array.from({ length: AT_ONCE }, (_, i) => first + i).filter((seed) => seed <= seeds);
    await Promise.all(batch.flatMap((seed) => CELLS.map((cell, index) => run(cell, index, seed))));
  }
}

/** Writes a whole store to `closed`, and to `killed` what a kill just before its closing would have left. */
export async function writeStores(closed: string, killed: string) {
  {
    await using store = await StoreWriter.open(closed);
    await fill(store, SEEDS - 3 * AT_ONCE);
  }
  await using store = await StoreWriter.open(closed);
  await fill(store);
  // Another process, since closing a file here would drop SQLite's locks on it.
  assert.ok((await new Deno.Command("cp", { args: ["-R", closed, killed] }).output()).success);
}

/** Everything that a campaign holds, as the sorted lines of its export. */
export async function contentOf(dir: string) {
  await using view = await openCampaign(dir);
  return (await Array.fromAsync(archiveLines(view))).sort();
}

export const runsIn = (content: string[]) => content.filter((line) => line.startsWith('{"type":"run"'));

/** The files that hold a store's data. */
export function filesOf(dir: string) {
  const names = [...Deno.readDirSync(dir)].map(({ name }) => name).filter((name) =>
    /^store.*(?<!-shm)$/.test(name)
  );
  return Object.fromEntries(
    names.sort().map((name) => [name, Deno.readFileSync(`${dir}/${name}`).toBase64()]),
  );
}

export function edit(file: string, change: (bytes: Uint8Array) => Uint8Array | unknown) {
  const bytes = Deno.readFileSync(file);
  const changed = change(bytes);
  Deno.writeFileSync(file, changed instanceof Uint8Array ? changed : bytes);
}

/** Changes every occurrence, since freed space may hold old copies of the one that counts. */
export function replaceText(file: string, from: string, to: string) {
  edit(file, (bytes) => {
    const text = Buffer.from(bytes).toString("latin1");
    assert.ok(text.includes(from), `${file} lacks ${from}`);
    return Buffer.from(text.replaceAll(from, to), "latin1");
  });
}

/**
 * Either the store still reads as `whole`, or readers and writers refuse it untouched, and a repair keeps the
 * original and nothing that is wrong. Gives the repair, with how many runs it lost.
 */
export async function checkDamaged(dir: string, whole: string[]) {
  const before = filesOf(dir);
  const read = await contentOf(dir).catch((error) => error);
  if (!(read instanceof Error)) return assert.deepEqual(read, whole);
  if (!(read instanceof DamageError)) throw read;
  assert.match(read.message, /damaged: .+`harrier repair /);
  await assert.rejects(StoreWriter.open(dir), DamageError);
  const repair = (await repairStore(dir))!;
  assert.deepEqual(filesOf(repair.original), before);
  const [left, known] = [runsIn(await contentOf(dir)), new Set(whole)];
  // A store that has lost its end is as it once was, with errors that were cleared later.
  assert.deepEqual(left.filter((line) => !known.has(line) && !line.includes(CLEARED_ERROR)), []);
  const lost = runsIn(whole).length - left.length;
  assert.ok(lost === 0 || repair.losses.length > 0, "a loss went unreported");
  return { ...repair, lost };
}
