import { Buffer } from "node:buffer";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { INLINE_PATH_BYTES as CHUNK_BYTES, PIECE_BYTES, type Upload } from "../protocol/mod.ts";
import type { Journal, Mutation } from "./journal.ts";

/** What a blob's own key holds: its bytes, or the upload whose chunks do. */
export type BlobHead = Uint8Array | Upload;

/**
 * Values of any size. Chunks are written first, under an id of their own, and count only once the head names
 * them: so neither a crash nor two writers of one key can leave a mixed value.
 */
export class Blobs {
  constructor(private kv: Deno.Kv, private journal: Journal) {}

  async read(key: Deno.KvKey): Promise<Uint8Array | undefined> {
    for (;;) {
      const { value: head, versionstamp } = await this.kv.get<BlobHead>(key);
      if (head === null || head instanceof Uint8Array) return head ?? undefined;
      const bytes = await this.#join(key, head.upload);
      // Another process may have replaced the blob meanwhile.
      if ((await this.kv.get(key)).versionstamp === versionstamp) return bytes;
    }
  }

  async readJson<Value>(key: Deno.KvKey): Promise<Value | undefined> {
    const bytes = await this.read(key);
    return bytes && JSON.parse(inflateRawSync(bytes).toString());
  }

  async writeJson(key: Deno.KvKey, value: unknown): Promise<void> {
    const head = await this.stage(key, deflateRawSync(JSON.stringify(value), { level: 1 }));
    await this.journal.write([], [{ key, value: head }]);
    await this.removeUnused(key);
  }

  /** Writes the chunks, if any are needed, and returns the head for the caller to commit. */
  async stage(key: Deno.KvKey, bytes: Uint8Array): Promise<BlobHead> {
    // A view would be stored with the whole buffer behind it.
    if (bytes.length <= CHUNK_BYTES) {
      return bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
    }
    const head = { upload: crypto.randomUUID(), pieces: Math.ceil(bytes.length / PIECE_BYTES) };
    for (let i = 0; i < head.pieces; i++) {
      await this.writePiece(key, head.upload, i, bytes.subarray(i * PIECE_BYTES, (i + 1) * PIECE_BYTES));
    }
    return head;
  }

  writePiece(key: Deno.KvKey, upload: string, index: number, bytes: Uint8Array): Promise<void> {
    const mutations: Mutation[] = [{ key: ["uploads", ...key, upload], value: true }];
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const value = new Uint8Array(bytes.subarray(at, at + CHUNK_BYTES));
      mutations.push({ key: ["chunks", ...key, upload, index, at], value });
    }
    return this.journal.write([], mutations);
  }

  /** Undefined while a piece is missing. */
  async readUpload(key: Deno.KvKey, { upload, pieces }: Upload): Promise<Uint8Array | undefined> {
    for (let i = 0; i < pieces; i++) {
      if ((await this.kv.get(["chunks", ...key, upload, i, 0])).value === null) return undefined;
    }
    return await this.#join(key, upload);
  }

  /** Deletes the uploads under a prefix that no head names. None of them may still be in progress. */
  async removeUnused(prefix: Deno.KvKey): Promise<void> {
    for await (const marker of this.kv.list({ prefix: ["uploads", ...prefix] })) {
      const [key, upload] = [marker.key.slice(1, -1), marker.key.at(-1) as string];
      if ((await this.kv.get<Partial<Upload>>(key)).value?.upload === upload) continue;
      const keys = await Array.fromAsync(this.#chunks(key, upload), (chunk) => chunk.key);
      await Promise.all([...keys, marker.key].map((unused) => this.journal.write([], [{ key: unused }])));
    }
  }

  async #join(key: Deno.KvKey, upload: string): Promise<Uint8Array> {
    return Buffer.concat(await Array.fromAsync(this.#chunks(key, upload), ({ value }) => value));
  }

  #chunks(key: Deno.KvKey, upload: string): Deno.KvListIterator<Uint8Array> {
    return this.kv.list({ prefix: ["chunks", ...key, upload] });
  }
}
