import { join } from "node:path";
import type { Buffer } from "node:buffer";
import { DATABASE_FILE, sizeOf } from "../store/folder.ts";
import { PAGE_BYTES, readAt, readFrames } from "../store/write_ahead_log.ts";

/** An overflow page starts with the number of the next one. */
export const LINK_BYTES = 4;

/** A database's pages as the last commit left them, read without SQLite and trusting none of its structure. */
export class DiskImage implements Disposable {
  readonly pages: number;
  readonly #file?: Deno.FsFile;
  readonly #log?: Deno.FsFile;
  /** Where the log has each page's latest version, which may lie past a frame that SQLite stops at. */
  readonly #logged = new Map<number, number>();

  constructor(folder: string) {
    const path = join(folder, DATABASE_FILE);
    [this.#file, this.#log] = [path, `${path}-wal`].map((file) =>
      sizeOf(file) ? Deno.openSync(file) : undefined
    );
    const frames = this.#log ? readFrames(this.#log) : [];
    this.pages = Math.ceil((sizeOf(path) ?? 0) / PAGE_BYTES);
    for (const { page, offset } of frames) if (page > 0) this.#logged.set(page, offset);
  }

  /** Every page's number, from 1. */
  *numbers(): Generator<number> {
    for (let page = 1; page <= this.pages; page++) yield page;
    for (const page of this.#logged.keys()) if (page > this.pages) yield page;
  }

  /** Undefined for a page that is not there, or that the disk will not give. */
  read(page: number): Buffer | undefined {
    const logged = this.#logged.get(page);
    try {
      if (logged !== undefined) return readAt(this.#log!, logged, PAGE_BYTES);
      return page >= 1 && page <= this.pages
        ? readAt(this.#file!, (page - 1) * PAGE_BYTES, PAGE_BYTES)
        : undefined;
    } catch {
      return undefined;
    }
  }

  [Symbol.dispose](): void {
    this.#file?.close();
    this.#log?.close();
  }
}
