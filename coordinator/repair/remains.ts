import { Buffer } from "node:buffer";
import { CHUNKS, isBlobKey, uploadOf } from "../store/blobs.ts";
import { JOURNAL, LENGTH_KEY, type Line, readLine, unseal } from "../store/lines.ts";
import { type DiskImage, LINK_BYTES } from "./disk_image.ts";
import { findRows, type Place, readRow, type Row } from "./rows.ts";

const LINE_START = /\[\d{1,10},\d+,(?:null|\[")/g;
/** Blobs are deflated, so a page with this in it is almost surely the journal's. */
const LINE_BREAK = "]\n[";

interface Versions {
  key: Deno.KvKey;
  places: Place[];
}

/** All that a scan of every page finds: rows, in each version that is left, and lines of format 2. */
export class Remains {
  /** By their numbers. Each matches its checksum. */
  readonly lines = new Map<number, Line>();
  /** The most lines that the journal is known to have had. Undefined if nothing shows format 2. */
  length?: number;
  readonly #textPages: [DiskImage, number][] = [];
  readonly #blobs = new Map<string, Versions>();
  readonly #pages = new Map<string, Versions>();
  /** The chunks of each upload. */
  readonly #uploads = new Map<string, Map<string, Versions>>();

  /** Where images disagree, the later one is believed. */
  constructor(images: DiskImage[]) {
    for (const image of images) {
      for (const page of image.numbers()) {
        const bytes = image.read(page);
        if (!bytes) continue;
        for (const [key, place] of findRows(image, page, bytes)) this.#file(key, place);
        if (!bytes.includes(LINE_BREAK)) continue;
        this.#textPages.push([image, page]);
        // These lines may have lost their row. One that runs over the page's end goes on in the next of the chain.
        const next = image.read(bytes.readUInt32BE(0))?.subarray(LINK_BYTES);
        this.#findLines(next ? Buffer.concat([bytes, next.subarray(0, next.indexOf("\n") + 1)]) : bytes);
      }
    }
    // A row outranks freed space, where a commit that failed may have left other lines of the same numbers.
    for (const [, rows] of this.journalPages()) {
      for (const row of rows.toReversed()) this.#findLines(row.bytes);
    }
  }

  /** In order, each with the versions of its row from the newest on. */
  *journalPages(): Generator<[number, Row[]]> {
    for (const versions of inOrder(this.#pages)) yield [versions.key[1] as number, newestFirst(versions)];
  }

  /** The pages that hold some of the journal, whether or not a row leads to them. */
  *textPages(): Generator<Buffer> {
    for (const [image, page] of this.#textPages) yield image.read(page) ?? Buffer.alloc(0);
  }

  blobKeys(): Deno.KvKey[] {
    return Array.from(this.#blobs.values(), ({ key }) => key);
  }

  /** What the key may have held, from the newest version on. None of it has been checked. */
  *contents(key: Deno.KvKey): Generator<Uint8Array> {
    for (const head of newestFirst(this.#blobs.get(JSON.stringify(key)))) {
      const chunks = inOrder(this.#uploads.get(JSON.stringify([...key, uploadOf(head)])) ?? new Map());
      yield chunks.length === 0
        ? head.bytes
        : Buffer.concat(chunks.flatMap((chunk) => newestFirst(chunk)[0]?.bytes ?? []));
    }
  }

  #file(key: Deno.KvKey, place: Place): void {
    let index: Map<string, Versions> | undefined;
    if (key[0] === JOURNAL) index = typeof key[1] === "number" ? this.#pages : undefined;
    else if (isBlobKey(key)) index = this.#blobs;
    else if (key[0] === CHUNKS) {
      const upload = JSON.stringify(key.slice(1, -2));
      this.#uploads.set(upload, index = this.#uploads.get(upload) ?? new Map());
    } else if (key[0] === LENGTH_KEY[0]) {
      const text = unseal(readRow(place)?.bytes);
      if (text !== undefined) this.length = Math.max(this.length ?? 0, Number(text));
    }
    const name = JSON.stringify(key);
    index?.set(name, { key, places: [place, ...index.get(name)?.places ?? []] });
  }

  #findLines(bytes: Uint8Array): void {
    const text = Buffer.from(bytes).toString();
    for (const { index } of text.matchAll(LINE_START)) {
      // The line's own break may be what was damaged.
      const ends = [text.indexOf("\n", index), text.indexOf("\0", index)].filter((end) => end > 0);
      const line = readLine(text.slice(index, Math.min(...ends)));
      if (!line) continue;
      this.lines.set(line[1], line);
      this.length = Math.max(this.length ?? 0, line[1] + 1);
    }
  }
}

/** By the numbers that end their keys. */
function inOrder(index: Map<string, Versions>): Versions[] {
  const compare = (a: Versions, b: Versions, at: number): number =>
    Number(a.key.at(at)) - Number(b.key.at(at));
  return [...index.values()].sort((a, b) => compare(a, b, -2) || compare(a, b, -1));
}

function newestFirst(versions: Versions | undefined): Row[] {
  return (versions?.places ?? []).flatMap((place) => readRow(place) ?? [])
    .sort((a, b) => b.version - a.version || Number(b.whole) - Number(a.whole));
}
