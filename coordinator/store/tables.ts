import { join } from "node:path";
import { DatabaseSync, type StatementSync } from "node:sqlite";
import { deserialize } from "node:v8";
import { DamageError, StoreError } from "./damage.ts";
import { DATABASE_FILE, sizeOf } from "./folder.ts";
import { decodeKey, encodeKey } from "./keys.ts";

/** A store up to this size is read whole, and so checked whole, whenever it is opened. */
const SMALL_BYTES = 64 * 2 ** 20;
const BUSY_MS = 10_000;

/** SQLite's codes for a missing table, an absurd length or a broken file, as opposed to a busy or full disk. */
const DAMAGE_CODES = [1, 7, 11, 18, 20, 26];
/** Its extended codes for a read that fails or comes up short. */
const READ_FAILURES = [266, 522, 8202, 8458];

/** KV's `v_encoding` of a byte array. Any other value of ours is in V8's serialisation. */
export const BYTES_ENCODING = 3;

// A damaged row may hold any type in any column.
const SELECT =
  `SELECT CAST(k AS BLOB) AS key, CAST(v AS BLOB) AS bytes, v_encoding IS ${BYTES_ENCODING} AS plain,
  CAST(version AS REAL) AS version FROM kv`;

/** A value as KV has written it. */
export interface Stored {
  bytes: Uint8Array;
  /** Whether the value is these bytes themselves. */
  plain: boolean | number;
  /** Rises with every commit. */
  version: number;
}

/** Undefined if the bytes are no value. */
export function valueOf({ bytes, plain }: Stored): unknown {
  try {
    return (plain ? bytes : deserialize(bytes)) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * Reads what Deno KV has written, through SQLite itself. KV opens every database for writing, so that a mere
 * reader would discard a damaged write-ahead log, and it cannot show one state of many keys.
 */
export class Tables implements Disposable {
  /** The first damage that was met. */
  damage?: DamageError;
  /** False once the store has passed the checks of opening. */
  opening = true;
  /** Whether opening reads and checks everything. If not, a path is checked when it is read. */
  readonly checksAll: boolean;
  readonly #database: DatabaseSync;
  #get?: StatementSync;

  /** The database is in `folder`. Errors name the campaign's `dir`, and `file`. */
  constructor(folder: string, readonly dir: string, readonly file: string, thorough = false) {
    const path = join(folder, DATABASE_FILE);
    const [size, logSize] = [sizeOf(path), sizeOf(`${path}-wal`) ?? 0];
    // SQLite would take either for a new database, and delete the log.
    if (!size) throw this.damaged(size === undefined ? "the file is missing" : "the file is empty");
    this.checksAll = thorough || size + logSize <= SMALL_BYTES;
    // A writable connection folds the log into the file as it closes. A read-only one leaves an empty log behind.
    this.#database = this.#guard(() => new DatabaseSync(path, { readOnly: logSize > 0, timeout: BUSY_MS }));
  }

  damaged(finding: string): DamageError {
    return this.damage ??= new DamageError(this.dir, this.file, finding, this.opening);
  }

  /** All that `read` reads is of one moment, whatever a coordinator writes meanwhile. */
  atOnce<Result>(read: () => Result): Result {
    if (this.#database.isTransaction) return read();
    this.#guard(() => this.#database.exec("BEGIN"));
    try {
      return read();
    } finally {
      if (this.#database.isTransaction) this.#guard(() => this.#database.exec("ROLLBACK"));
    }
  }

  get(key: Deno.KvKey): Stored | undefined {
    return this.#guard(() => {
      this.#get ??= this.#database.prepare(`${SELECT} WHERE k = ?`);
      return this.#get.get(encodeKey(key)) as Stored | undefined;
    });
  }

  /** The keys under a prefix, in order, from `start` on. */
  *list(prefix: Deno.KvKey, start = prefix): Generator<[Deno.KvKey, Stored]> {
    const end = Uint8Array.of(...encodeKey(prefix), 0xff);
    const rows = this.#guard(() =>
      prefix.length === 0
        ? this.#database.prepare(SELECT).iterate()
        : this.#database.prepare(`${SELECT} WHERE k >= ? AND k < ?`).iterate(encodeKey(start), end)
    );
    try {
      for (let next; !(next = this.#guard(() => rows.next())).done;) {
        const row = next.value as unknown as Stored & { key: Uint8Array | null };
        const key = row.key && decodeKey(row.key);
        if (!key) throw this.damaged("a key cannot be read");
        yield [key, row];
      }
    } finally {
      rows.return?.();
    }
  }

  /** The first column of a query's first row. */
  ask(sql: string): unknown {
    return this.#guard(() => Object.values(this.#database.prepare(sql).get() ?? {})[0]);
  }

  [Symbol.dispose](): void {
    this.#database.close();
  }

  #guard<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      const { errcode = 0, message } = error as Error & { errcode?: number };
      if (READ_FAILURES.includes(errcode)) throw this.damaged("a part of it is cut off, or cannot be read");
      if (DAMAGE_CODES.includes(errcode & 0xff) || /malformed/.test(message)) throw this.damaged(message);
      throw new StoreError(
        `${this.file}: the store cannot be ${this.opening ? "opened" : "read"}: ${message}`,
      );
    }
  }
}
