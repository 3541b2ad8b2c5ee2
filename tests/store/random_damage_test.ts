import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { archiveLines } from "../../coordinator/archive/mod.ts";
import { StoreWriter } from "../../coordinator/store/writer.ts";
import { withTempDir } from "../support/cli.ts";
import { checkDamaged, contentOf, copyFixture, drawing, edit, fill, runsIn, writeStores } from "./support.ts";

const SEED = Number(Deno.env.get("HARRIER_DAMAGE_SEED") ?? 1);

type Draw = ReturnType<typeof drawing>;

/** Each changes the bytes from a place on. Those of `SMALL` reach a row or two. */
const SMALL = {
  "64 bytes zeroed": (bytes: Uint8Array, at: number) => bytes.fill(0, at, at + 64),
  "16 bytes of noise": (bytes: Uint8Array, at: number, draw: Draw) =>
    bytes.subarray(at, at + 16).forEach((_, i, part) => part[i] = draw(256)),
  "a bit flipped": (bytes: Uint8Array, at: number, draw: Draw) => bytes[at] ^= 1 << draw(8),
  "a digit changed": (bytes: Uint8Array, at: number) => {
    const digit = bytes.findIndex((byte, i) => i >= at && byte >= 0x30 && byte <= 0x39);
    bytes[digit < 0 ? at : digit] ^= 1;
  },
};
const LARGE = {
  "a page zeroed": (bytes: Uint8Array, at: number) => bytes.fill(0, at & ~4095, (at & ~4095) + 4096),
  "a page written in another's place": (bytes: Uint8Array, at: number, draw: Draw) => {
    const from = draw(bytes.length) & ~4095;
    bytes.copyWithin(at & ~4095, from, from + 4096);
  },
  "the file cut": (bytes: Uint8Array, at: number) => bytes.subarray(0, at),
};

/** Damages a copy of `source` at a drawn place, and says how. */
function damageCopy(source: string, file: string, dir: string, kinds: object, draw: Draw) {
  cpSync(source, dir, { recursive: true });
  const [kind, damage] = Object.entries(kinds)[draw(Object.keys(kinds).length)];
  const size = Deno.statSync(`${dir}/${file}`).size;
  // Pages begin with their structure, which few places drawn evenly would reach.
  const at = draw(4) === 0 ? Math.min(size - 1, (draw(size) & ~4095) + draw(120)) : draw(size);
  edit(`${dir}/${file}`, (bytes) => damage(bytes, at, draw));
  return { kind, place: `${kind} at ${at} of ${file}` };
}

function naming(place: string) {
  return (cause: Error) => Promise.reject(new Error(place, { cause }));
}

Deno.test(`a store damaged at 100 random places gives no wrong result, and is made whole again (seed ${SEED})`, () =>
  withTempDir(async (root) => {
    const [closed, killed, dir] = ["closed", "killed", "damaged"].map((name) => `${root}/${name}`);
    await writeStores(closed, killed);
    const whole = await contentOf(closed), draw = drawing(SEED);
    const smallLosses: number[] = [];
    let noticed = 0;
    for (let trial = 0; trial < 100; trial++) {
      const [source, file] = [[closed, ""], [closed, ""], [killed, ""], [killed, "-wal"]][trial % 4];
      const { kind, place } = damageCopy(source, `store.sqlite3${file}`, dir, { ...SMALL, ...LARGE }, draw);
      await (async () => {
        const repair = await checkDamaged(dir, whole);
        if (repair) noticed++;
        if (repair && kind in SMALL) smallLosses.push(repair.lost);
        await using store = await StoreWriter.open(dir);
        // Damage that reading does not meet must not show in a write either.
        await store.saveSchedule("written to", { blocks: [], complete: true, laterTasks: 0 });
        await fill(store);
        assert.deepEqual((await Array.fromAsync(archiveLines(store))).sort(), whole);
      })().catch(naming(place));
      await Deno.remove(dir, { recursive: true });
    }
    assert.ok(noticed >= 50, `only ${noticed} of the places mattered`);
    // A lost cell hides all of its runs until the next sweep, which is why this is no maximum.
    assert.ok(
      smallLosses.filter((lost) => lost <= 2).length >= 0.9 * smallLosses.length,
      `lost ${smallLosses}`,
    );
  }));

Deno.test(`a store of format 1 with stretches lost at 20 random places gives no wrong result (seed ${SEED})`, () =>
  withTempDir(async (root) => {
    const [source, dir] = [`${root}/source`, `${root}/damaged`];
    copyFixture(1, source);
    const whole = await contentOf(source), draw = drawing(SEED);
    const kinds = { ...LARGE, "64 bytes zeroed": SMALL["64 bytes zeroed"] };
    let salvaged = 0;
    for (let trial = 0; trial < 20; trial++) {
      const { place } = damageCopy(source, "store.sqlite3", dir, kinds, draw);
      const repair = await checkDamaged(dir, whole).catch(naming(place));
      if (repair && repair.lost < runsIn(whole).length) salvaged++;
      await Deno.remove(dir, { recursive: true });
    }
    assert.ok(salvaged >= 8, `something was salvaged only ${salvaged} times`);
  }));
