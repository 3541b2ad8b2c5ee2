// What is checked before a database is used. The journal and the blobs check themselves as they are read.
import { join } from "node:path";
import { DamageError } from "./damage.ts";
import { DATABASE_FILE, type Manifest, MANIFEST_FILE } from "./folder.ts";
import { storedLength } from "./pages.ts";
import { Tables } from "./tables.ts";
import { readTally } from "./tally.ts";
import { checkFormat1 } from "./upgrade.ts";
import { droppedCommits, readAt } from "./write_ahead_log.ts";

/** What KV needs of its own tables, as a query that gives 1. It panics on some faults of theirs. */
const KV_IS_SOUND = `SELECT
  (SELECT count(*) = 1 AND min(k = 0 AND typeof(version) = 'integer' AND version >= 3) FROM migration_state) AND
  (SELECT count(*) = 1 AND min(k = 0 AND typeof(version) = 'integer' AND version >= 0 AND seq = 0) FROM data_version) AND
  NOT EXISTS (SELECT ts, id, data, backoff_schedule, keys_if_undelivered FROM queue) AND
  NOT EXISTS (SELECT deadline, id, data, backoff_schedule, keys_if_undelivered FROM queue_running) AND
  NOT EXISTS (SELECT seq FROM kv WHERE expiration_ms >= 0)`;

const WRITE_VERSION_OFFSET = 18;

export interface Opening {
  /** The campaign's folder, and the database's file as errors should name it. */
  dir: string;
  file: string;
  /** Absent for a database whose format is not recorded. */
  manifest?: Manifest;
  /** A running coordinator has checked its log already. */
  isLive?: boolean;
  /** Check all that can be, however large the store is. */
  thorough?: boolean;
  /** The file is to be written, and this process has no connection to it, whose locks reading it would drop. */
  mustBeWritable?: boolean;
}

/** SQLite opens a file read-only, without a word, if its header asks for a later version to write it. */
function headerForbidsWriting(path: string): boolean {
  try {
    using file = Deno.openSync(path);
    return readAt(file, WRITE_VERSION_OFFSET, 1)[0] > 2;
  } catch {
    // SQLite will say why it cannot be read.
    return false;
  }
}

/** Opens the database in `folder`, for reading. Throws DamageError, and changes nothing, if it fails a check. */
export async function openTables(folder: string, opening: Opening): Promise<Tables> {
  const { dir, file, manifest, isLive, thorough, mustBeWritable } = opening;
  const log = join(folder, `${DATABASE_FILE}-wal`);
  // A log that is being written may look torn once.
  const dropped = isLive || droppedCommits(log) < 2 ? 0 : droppedCommits(log);
  if (dropped >= 2) {
    throw new DamageError(
      dir,
      `${file}-wal`,
      `the write-ahead log is broken before its last ${dropped} commits`,
    );
  }
  const isReadOnly = mustBeWritable && headerForbidsWriting(join(folder, DATABASE_FILE));
  // Read first, since a coordinator may be adding to both.
  const tally = await readTally(folder);
  using held = new DisposableStack();
  const tables = held.use(new Tables(folder, dir, file, thorough));
  tables.atOnce(() => {
    if (tables.ask(KV_IS_SOUND) !== 1) throw tables.damaged("the tables of Deno KV hold what it never wrote");
    if (isReadOnly) throw tables.damaged("its header forbids writing");
    if (tables.checksAll) {
      const verdict = String(tables.ask("PRAGMA integrity_check(1)"));
      if (verdict !== "ok") throw tables.damaged(verdict.split("\n").at(-1)!);
    }
    const length = storedLength(tables);
    if (length === undefined) {
      // A local store may have been upgraded since its last snapshot.
      if (manifest?.format === 2 && !manifest.upgrading && !manifest.local) {
        throw tables.damaged(`it lacks the checksums that ${MANIFEST_FILE} promises`);
      }
      if (tables.checksAll) checkFormat1(tables);
    } else if (manifest?.format === 1) {
      throw new DamageError(
        dir,
        join(dir, MANIFEST_FILE),
        "it says format 1 of a database that has format 2",
      );
    } else if (length < tally) {
      throw tables.damaged(
        `the last ${
          tally - length
        } of its ${tally} entries are gone, as when the write-ahead log is cut or lost`,
      );
    }
  });
  held.move();
  return tables;
}
