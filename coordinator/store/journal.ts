import { InputError } from "../../planner/model/input_error.ts";
import type { Entry } from "./entries.ts";

// A KV value holds 64 KiB and a character may take two bytes. A commit holds 800 KiB, of which its keys,
// at up to 150 bytes each, may take 80.
const PAGE_CHARACTERS = 16_000;
const MAX_ENTRY_CHARACTERS = 30_000;
const COMMIT_MUTATIONS = 500;
const COMMIT_BYTES = 680_000;
const KEY_BYTES = 400;
const PAGES_PER_READ = 50;

/** Sets a key, or deletes it when there is no value. */
export interface Mutation {
  key: Deno.KvKey;
  value?: unknown;
}

/** The disk did not take a write. Nothing of that write was stored. */
export class StoreError extends InputError {}

interface Write {
  entries: Entry[];
  lines: string[];
  mutations: Mutation[];
  bytes: number;
  done: PromiseWithResolvers<void>;
}

/** The entry as it is stored. Throws if no page could hold it. */
export function entryLine(entry: Entry): string {
  const line = JSON.stringify(entry) + "\n";
  if (line.length <= MAX_ENTRY_CHARACTERS) return line;
  throw new InputError(`a ${entry[0]} is over ${MAX_ENTRY_CHARACTERS} characters: ${line.slice(0, 80)}...`);
}

/**
 * An append-only list of entries, packed into KV values so that a million of them read back in seconds.
 * Writes that arrive during one commit share the next. `apply` sees each entry once, when it is durable.
 */
export class Journal {
  /** Why the latest commit failed, if it did. */
  error: string | null = null;
  #page = 0;
  #text = "";
  #waiting: Write[] = [];
  #flushing?: Promise<void>;

  constructor(private kv: Deno.Kv, private file: string, private apply: (entry: Entry) => void) {}

  /** Reads what has been appended, by this process's predecessor or by another process. */
  async catchUp(): Promise<void> {
    for (let pages = PAGES_PER_READ; pages === PAGES_PER_READ;) {
      pages = 0;
      // Each read is one snapshot, and starts at the last page seen because that page may have grown.
      const range = { prefix: ["journal"], start: ["journal", this.#page] };
      for await (const { key, value } of this.kv.list<string>(range, { limit: PAGES_PER_READ })) {
        const fresh = key[1] === this.#page ? value.slice(this.#text.length) : value;
        // One parse a page is much quicker than one a line.
        for (const entry of JSON.parse(`[${fresh.trimEnd().replaceAll("\n", ",")}]`)) this.apply(entry);
        [this.#page, this.#text] = [key[1] as number, value];
        pages++;
      }
    }
  }

  /** Resolves once the entries and mutations are on disk, all or none. They must fit one commit. */
  write(entries: Entry[], mutations: Mutation[] = []): Promise<void> {
    const lines = entries.map(entryLine);
    let bytes = 0;
    for (const line of lines) bytes += 2 * line.length;
    for (const { value } of mutations) bytes += KEY_BYTES + (value instanceof Uint8Array ? value.length : 0);
    const done = Promise.withResolvers<void>();
    this.#waiting.push({ entries, lines, mutations, bytes, done });
    this.#flushing ??= this.#flush();
    return done.promise;
  }

  async settled(): Promise<void> {
    await this.#flushing;
  }

  async #flush(): Promise<void> {
    // Lets the caller queue the rest of its batch first.
    await Promise.resolve();
    while (this.#waiting.length > 0) {
      const writes = this.#takeBatch();
      try {
        await this.#commit(writes);
      } catch (cause) {
        this.error = `${this.file}: cannot store results: ${(cause as Error).message}`;
        const error = new StoreError(this.error, { cause });
        for (const { done } of [...writes, ...this.#waiting.splice(0)]) done.reject(error);
        continue;
      }
      this.error = null;
      for (const { entries, done } of writes) {
        entries.forEach(this.apply);
        done.resolve();
      }
    }
    this.#flushing = undefined;
  }

  #takeBatch(): Write[] {
    let [count, bytes, mutations] = [0, 0, 0];
    for (const write of this.#waiting) {
      bytes += write.bytes;
      mutations += write.mutations.length;
      if (count > 0 && (bytes > COMMIT_BYTES || mutations > COMMIT_MUTATIONS)) break;
      count++;
    }
    return this.#waiting.splice(0, count);
  }

  async #commit(writes: Write[]): Promise<void> {
    const commit = this.kv.atomic();
    const pages = new Map<number, string>();
    let [page, text] = [this.#page, this.#text];
    for (const { lines, mutations } of writes) {
      for (const line of lines) {
        if (text && text.length + line.length > PAGE_CHARACTERS) [page, text] = [page + 1, ""];
        pages.set(page, text += line);
      }
      for (const { key, value } of mutations) {
        value === undefined ? commit.delete(key) : commit.set(key, value);
      }
    }
    for (const [number, content] of pages) commit.set(["journal", number], content);
    await commit.commit();
    [this.#page, this.#text] = [page, text];
  }
}
