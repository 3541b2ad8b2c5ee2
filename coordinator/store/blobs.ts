import { Buffer } from "node:buffer";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { INLINE_PATH_BYTES as CHUNK_BYTES, PIECE_BYTES, type Upload } from "../protocol/mod.ts";
import type { Journal, Mutation } from "./journal.ts";
import { keyText } from "./keys.ts";
import { checksumOf, JOURNAL, LENGTH_KEY } from "./lines.ts";
import { type Stored, type Tables, valueOf } from "./tables.ts";

export const CHUNKS = "chunks";
const UPLOADS = "uploads";

/** False for the keys of the journal, and for those that only carry a blob's parts. */
export function isBlobKey([kind]: Deno.KvKey): boolean {
  return ![JOURNAL, LENGTH_KEY[0], CHUNKS, UPLOADS].includes(kind as string);
}

/** The upload that a blob's own key names, where it does not hold the bytes itself. */
export function uploadOf(head: Stored | undefined): string | undefined {
  const upload = head && (valueOf(head) as Partial<Upload> | undefined)?.upload;
  return typeof upload === "string" ? upload : undefined;
}

/**
 * Values of any size, each checked as it is read. Chunks are written first, under an id of their own, and count
 * only once the head names them: so neither a crash nor two writers of one key can leave a mixed value.
 */
export class Blobs {
  readonly #tables: Tables;

  constructor(private journal: Journal) {
    this.#tables = journal.tables;
  }

  read(key: Deno.KvKey): Uint8Array | undefined {
    return this.#tables.atOnce(() => this.#checked(key, this.#tables.get(key)));
  }

  readJson<Value>(key: Deno.KvKey): Value | undefined {
    const bytes = this.read(key);
    return bytes && JSON.parse(inflateRawSync(bytes).toString());
  }

  /** Changes whenever the blob does. */
  version(key: Deno.KvKey): number | undefined {
    return this.#tables.get(key)?.version;
  }

  /** Reads the journal's new entries, and then calls `read` on the same state. The first call ends the opening. */
  catchUp(read: () => void): void {
    const tables = this.#tables;
    tables.atOnce(() => {
      this.journal.catchUp();
      if (tables.opening && tables.checksAll) { for (const _checked of this.readAll()); }
      read();
    });
    tables.opening = false;
  }

  /** Reads every blob. Call it in the same `atOnce` as the journal's `catchUp`. */
  *readAll(): Generator<[Deno.KvKey, Uint8Array]> {
    let count = 0;
    for (const [key, head] of this.#tables.list([])) {
      if (!isBlobKey(key)) continue;
      count++;
      yield [key, this.#checked(key, head)!];
    }
    const missing = this.journal.checksums.size - count;
    if (missing > 0) {
      throw this.#tables.damaged(`${missing} of the values that the journal names are missing`);
    }
  }

  async writeJson(key: Deno.KvKey, value: unknown): Promise<void> {
    await this.journal.write([], [
      await this.stage(key, deflateRawSync(JSON.stringify(value), { level: 1 })),
    ]);
    await this.removeUnused(key);
  }

  /** Writes the chunks, if any are needed, and returns what the caller must commit for the blob to count. */
  async stage(key: Deno.KvKey, content: Uint8Array | Upload): Promise<Mutation> {
    if (!(content instanceof Uint8Array)) {
      return { key, value: content, checksum: checksumOf(this.#join(key, content.upload)) };
    }
    const checksum = checksumOf(content);
    if (content.length <= CHUNK_BYTES) {
      // A view would be stored with the whole buffer behind it.
      const value = content.length === content.buffer.byteLength ? content : new Uint8Array(content);
      return { key, value, checksum };
    }
    const value = { upload: crypto.randomUUID(), pieces: Math.ceil(content.length / PIECE_BYTES) };
    for (let i = 0; i < value.pieces; i++) {
      await this.writePiece(key, value.upload, i, content.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
    }
    return { key, value, checksum };
  }

  writePiece(key: Deno.KvKey, upload: string, index: number, bytes: Uint8Array): Promise<void> {
    const mutations: Mutation[] = [{ key: [UPLOADS, ...key, upload], value: true }];
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const value = new Uint8Array(bytes.subarray(at, at + CHUNK_BYTES));
      mutations.push({ key: [CHUNKS, ...key, upload, index, at], value });
    }
    return this.journal.write([], mutations);
  }

  /** Undefined while a piece is missing. */
  readUpload(key: Deno.KvKey, { upload, pieces }: Upload): Uint8Array | undefined {
    for (let i = 0; i < pieces; i++) if (!this.#tables.get([CHUNKS, ...key, upload, i, 0])) return undefined;
    return this.#join(key, upload);
  }

  /** Deletes the uploads under a prefix that no head names. None of them may still be in progress. */
  async removeUnused(prefix: Deno.KvKey): Promise<void> {
    for (const [marker] of [...this.#tables.list([UPLOADS, ...prefix])]) {
      const [key, upload] = [marker.slice(1, -1), marker.at(-1) as string];
      if (uploadOf(this.#tables.get(key)) === upload) continue;
      const chunks = Array.from(this.#tables.list([CHUNKS, ...key, upload]), ([chunk]) => chunk);
      await Promise.all([...chunks, marker].map((unused) => this.journal.write([], [{ key: unused }])));
    }
  }

  #checked(key: Deno.KvKey, head: Stored | undefined): Uint8Array | undefined {
    const upload = uploadOf(head);
    const content = upload === undefined ? head?.bytes : this.#join(key, upload);
    if (content === null) throw this.#tables.damaged(`${keyText(key)} has no value`);
    this.journal.vouchFor(key, content);
    return content;
  }

  #join(key: Deno.KvKey, upload: string): Uint8Array {
    const chunks = this.#tables.list([CHUNKS, ...key, upload]);
    return Buffer.concat(Array.from(chunks, ([, { bytes }]) => bytes ?? new Uint8Array()));
  }
}
