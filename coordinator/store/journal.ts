import { Buffer } from "node:buffer";
import { InputError } from "../../planner/model/input_error.ts";
import { Checksums } from "./checksums.ts";
import type { Commits } from "./commits.ts";
import { StoreError } from "./damage.ts";
import type { Entry } from "./entries.ts";
import { Format1Check } from "./format_1.ts";
import { keyText } from "./keys.ts";
import {
  appendLine,
  checksumOf,
  EMPTY_TAIL,
  JOURNAL,
  LENGTH_KEY,
  lineBody,
  markOf,
  seal,
  type Tail,
} from "./lines.ts";
import { readPages, storedLength } from "./pages.ts";
import type { Tables } from "./tables.ts";

export { StoreError };

// A KV value holds 64 KiB. A commit holds 800 KiB, of which its keys, at up to 150 bytes each, may take 80.
const MAX_ENTRY_CHARACTERS = 30_000;
const MAX_ENTRY_BYTES = 64_000;
const COMMIT_MUTATIONS = 500;
const COMMIT_BYTES = 680_000;
const KEY_BYTES = 400;
/** For a line's checksum and number. */
const LINE_BYTES = 32;

/** Sets a key, or deletes it when there is no value. */
export interface Mutation {
  key: Deno.KvKey;
  value?: unknown;
  /** Of the content that the key then stands for. The journal keeps it, and the key is never deleted. */
  checksum?: number;
}

/** An open database. */
export interface Database {
  tables: Tables;
  /** Absent for a reader. */
  commits?: Commits;
}

interface Write {
  entries: Entry[];
  bodies: string[];
  marks: number[];
  mutations: Mutation[];
  bytes: number;
  done: PromiseWithResolvers<void>;
}

/** The entry as it is stored. Throws if no page could hold it. */
export function entryLine(entry: Entry): string {
  const line = JSON.stringify(entry);
  const fits = 3 * line.length < MAX_ENTRY_BYTES ||
    (line.length < MAX_ENTRY_CHARACTERS && Buffer.byteLength(line) < MAX_ENTRY_BYTES);
  if (fits) return line;
  throw new InputError(`a ${entry[0]} is over ${MAX_ENTRY_CHARACTERS} characters: ${line.slice(0, 80)}...`);
}

/**
 * An append-only list of entries, packed into KV values so that a million of them read back in seconds.
 * Writes that arrive during one commit share the next. `apply` sees each entry once, when it is durable.
 * The journal also holds the checksum of every other value, so it alone says what the store should hold.
 */
export class Journal {
  readonly tables: Tables;
  readonly checksums: Checksums = new Checksums();
  /** Set once the database is too damaged to take a write, which no waiting will mend. */
  broken?: StoreError;
  /** Stands in for the checksums while the store has format 1. */
  #format1?: Format1Check;
  #tail: Tail = EMPTY_TAIL;
  #applied = 0;
  #failure: string | null = null;
  #waiting: Write[] = [];
  #flushing?: Promise<void>;

  constructor(private database: Database, private apply: (entry: Entry) => void) {
    this.tables = database.tables;
  }

  /** Why the latest commit failed, or else the damage that was met. */
  get error(): string | null {
    return this.broken?.message ?? this.#failure ?? this.tables.damage?.message ?? null;
  }

  /** Reads what has been appended, by this process's predecessor or by another process. */
  catchUp(): void {
    this.tables.atOnce(() => {
      const length = storedLength(this.tables);
      this.checksums.reserve(length ?? 0);
      if (length === undefined) this.#format1 ??= new Format1Check();
      // An upgrade keeps the entries' numbers, but not their pages.
      else if (this.#format1) [this.#format1, this.#tail] = [undefined, EMPTY_TAIL];
      for (const { lines, ...tail } of readPages(this.tables, this.#tail)) {
        for (const line of lines) {
          this.checksums.note(line, 3);
          if (line[1] < this.#applied) continue;
          const fault = this.#format1?.admit(line[2]);
          if (fault) throw this.tables.damaged(`entry ${line[1] + 1} of the journal ${fault}`);
          if (line[2]) this.apply(line[2]);
          this.#applied++;
        }
        this.#tail = tail;
      }
    });
  }

  /** Throws unless this is what the key should hold. Call it in the same `atOnce` as the read. */
  vouchFor(key: Deno.KvKey, content: Uint8Array | undefined): void {
    const fault = this.#format1
      ? content && this.#format1.valueFault(key, content)
      : this.#mismatch(key, content);
    if (fault) throw this.tables.damaged(`${keyText(key)} ${fault}`);
  }

  /** Resolves once the entries and mutations are on disk, all or none. They must fit one commit. */
  write(entries: Entry[], mutations: Mutation[] = []): Promise<void> {
    const bodies = entries.map(entryLine);
    const marks = mutations.flatMap(({ key, checksum }) =>
      checksum === undefined ? [] : markOf(key, checksum)
    );
    if (marks.length > 0) bodies.push(lineBody(bodies.pop() ?? "null", marks));
    let bytes = 0;
    for (const body of bodies) bytes += LINE_BYTES + Buffer.byteLength(body);
    for (const { value } of mutations) bytes += KEY_BYTES + (value instanceof Uint8Array ? value.length : 0);
    const done = Promise.withResolvers<void>();
    this.#waiting.push({ entries, bodies, marks, mutations, bytes, done });
    this.#flushing ??= this.#flush();
    return done.promise;
  }

  async settled(): Promise<void> {
    await this.#flushing;
  }

  #mismatch(key: Deno.KvKey, content: Uint8Array | undefined): string | undefined {
    const found = content && checksumOf(content);
    if (found === this.checksums.get(key)) return undefined;
    // The value may be newer than what has been read of the journal.
    for (const { lines } of readPages(this.tables, this.#tail)) {
      for (const line of lines) this.checksums.note(line, 3);
    }
    const wanted = this.checksums.get(key);
    if (found === wanted) return undefined;
    return !content
      ? "is missing"
      : wanted === undefined
      ? "is not in the journal"
      : "does not match its checksum";
  }

  async #flush(): Promise<void> {
    // Lets the caller queue the rest of its batch first.
    await Promise.resolve();
    while (this.#waiting.length > 0) {
      const writes = this.#takeBatch();
      try {
        await this.#commit(writes);
      } catch (cause) {
        const { message } = cause as Error;
        if (/malformed|not a database/.test(message)) this.broken = this.tables.damaged(message);
        this.#failure = `${this.tables.file}: cannot store results: ${message}`;
        const error = this.broken ?? new StoreError(this.#failure, { cause });
        for (const { done } of [...writes, ...this.#waiting.splice(0)]) done.reject(error);
        continue;
      }
      this.#failure = null;
      for (const { entries, marks, done } of writes) {
        this.checksums.note(marks, 0);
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
    const tail = { ...this.#tail };
    const pages = writes.flatMap(({ bodies }) => bodies.flatMap((body) => appendLine(tail, body) ?? []));
    const mutations = writes.flatMap((write) => write.mutations);
    if (tail.length > this.#tail.length) {
      for (const { page, text } of [...pages, tail]) {
        mutations.push({ key: [JOURNAL, page], value: seal(text) });
      }
      mutations.push({ key: LENGTH_KEY, value: seal(String(tail.length)) });
    }
    await this.database.commits!.commit(mutations, tail.length);
    [this.#tail, this.#applied] = [tail, tail.length];
  }
}
