// Decides which of the remains are the store: the entries that are sound, each with the values it came with.
import type { Entry } from "../store/entries.ts";
import { checksumOf, keyHash } from "../store/lines.ts";
import type { Remains } from "./remains.ts";

/** A value, read only when it is written, since together they may exceed memory. */
export type Value = [key: Deno.KvKey, read: () => Uint8Array];

/** What one write stored. */
export interface Piece {
  entry: Entry | null;
  values: Value[];
}

export interface Salvage {
  pieces: Piece[];
  /** Entries that can be read, but whose values cannot. */
  dropped: Entry[];
  /** How many entries cannot be read. In format 1, at least so many. */
  unreadable: number;
  /** Values that no piece holds. */
  strays: Deno.KvKey[];
}

/** The version of a key's content that passes a test, if one does. */
export function findValue(
  remains: Remains,
  key: Deno.KvKey,
  isRight: (bytes: Uint8Array) => boolean,
): Value | undefined {
  const index = [...remains.contents(key)].findIndex(isRight);
  return index < 0 ? undefined : [key, () => [...remains.contents(key)][index]];
}

/** `tally` is the journal's length as it was known outside the database. */
export function salvage(remains: Remains, tally: number): Salvage {
  const keys = new Map(remains.blobKeys().map((key) => [keyHash(key).join(), key]));
  const pieces: Piece[] = [], dropped: Entry[] = [];
  const [named, settled] = [new Set<string>(), new Set<string>()];
  // From the end, since only a key's last value is wanted.
  for (const [, , entry, ...marks] of [...remains.lines.values()].sort((a, b) => b[1] - a[1])) {
    const wanted = new Map<string, Value | undefined>();
    for (let i = 0; i < marks.length; i += 3) {
      const hash = `${marks[i]},${marks[i + 1]}`, key = keys.get(hash);
      named.add(hash);
      if (settled.has(hash)) continue;
      wanted.set(hash, key && findValue(remains, key, (bytes) => checksumOf(bytes) === marks[i + 2]));
    }
    const values = [...wanted.values()].filter((value) => value !== undefined);
    const isWhole = values.length === wanted.size;
    // A lost schedule must not bring back the one before it. A path that a lost run replaced may come back.
    if (isWhole || !entry) { for (const hash of wanted.keys()) settled.add(hash); }
    if (isWhole) pieces.push({ entry, values });
    else if (entry) dropped.push(entry);
  }
  return {
    pieces: pieces.reverse(),
    dropped: dropped.reverse(),
    unreadable: Math.max(remains.length ?? 0, tally) - remains.lines.size,
    strays: [...keys].flatMap(([hash, key]) => named.has(hash) ? [] : [key]),
  };
}
