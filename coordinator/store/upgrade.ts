import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import type { Problem } from "../../planner/model/problem.ts";
import { Blobs } from "./blobs.ts";
import { StoreError } from "./damage.ts";
import { type Entry, readRun } from "./entries.ts";
import { DATABASE_FILE } from "./folder.ts";
import { Format1Check, inflateJson } from "./format_1.ts";
import { Journal } from "./journal.ts";
import { encodeKey, keyText } from "./keys.ts";
import { appendLine, checksumOf, EMPTY_TAIL, JOURNAL, LENGTH_KEY, lineBody, markOf, seal } from "./lines.ts";
import { readPages } from "./pages.ts";
import { pathKey } from "./reader.ts";
import { BYTES_ENCODING, type Tables } from "./tables.ts";
import { taskKey } from "./task.ts";

/** The checksums that a store of format 1 lacks: of the paths by their run's line, and of the rest. */
interface Findings {
  paths: Map<number, number>;
  others: [Deno.KvKey, number][];
}

/** Reads the whole of a store of format 1, and throws if any part of it contradicts another. */
export function checkFormat1(tables: Tables): Findings {
  const check = new Format1Check();
  /** The line of each task's run, and whether the planner itself made that. */
  const runs = new Map<string, [line: number, isOwn: boolean]>();
  const hashes = new Set<string>();
  let line = 0;
  const journal = new Journal({ tables }, (entry: Entry) => {
    if (entry[0] === "run") {
      const run = readRun(entry[1]);
      if (runs.has(taskKey(run))) throw tables.damaged(`entry ${line + 1} of the journal repeats a task`);
      runs.set(taskKey(run), [line, check.isOwn(run)]);
    } else check.admit(entry);
    if (entry[0] === "retry") runs.delete(taskKey(entry[1]));
    if (entry[0] === "model") hashes.add(entry[1].hash);
    line++;
  });
  const blobs = new Blobs(journal);
  return tables.atOnce(() => {
    journal.catchUp();
    const problems = new Map<unknown, Problem>();
    for (const hash of hashes) {
      const bytes = blobs.read(["problems", hash]);
      if (bytes) problems.set(hash, inflateJson(bytes) as Problem);
    }
    const findings: Findings = { paths: new Map(), others: [] };
    for (const [key, bytes] of blobs.readAll()) {
      if (key[0] !== "paths") {
        findings.others.push([key, checksumOf(bytes)]);
        continue;
      }
      const [, seed, cellId] = key as [string, number, string];
      const run = key.length === 3 ? runs.get(taskKey({ cellId, seed })) : undefined;
      const fault = run ? run[1] && check.pathFault(cellId, bytes, problems) : "belongs to no result";
      if (fault) throw tables.damaged(`${keyText(key)} ${fault}`);
      findings.paths.set(run![0], checksumOf(bytes));
    }
    return findings;
  });
}

/**
 * Rewrites the journal in format 2, in one transaction: after a crash the database has one format or the
 * other. Every entry keeps its number, and no other value changes.
 */
export function upgrade(tables: Tables, folder: string, { paths, others }: Findings): void {
  try {
    using database = new DatabaseSync(join(folder, DATABASE_FILE), { timeout: 10_000 });
    // With a log, `tables` goes on reading the old journal until the commit.
    database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; BEGIN IMMEDIATE");
    const [first, end] = [encodeKey([JOURNAL]), encodeKey(LENGTH_KEY)];
    database.prepare("DELETE FROM kv WHERE k >= ? AND k < ?").run(first, end);
    const insert = database.prepare(
      `INSERT INTO kv (k, v, v_encoding, version) SELECT ?, ?, ${BYTES_ENCODING}, version FROM data_version`,
    );
    const put = (key: Deno.KvKey, text: string): unknown => insert.run(encodeKey(key), seal(text));
    const tail = { ...EMPTY_TAIL };
    const append = (entry: Entry | null, marks: number[]): void => {
      const closed = appendLine(tail, lineBody(JSON.stringify(entry), marks));
      if (closed) put([JOURNAL, closed.page], closed.text);
    };
    for (const { lines } of readPages(tables, EMPTY_TAIL)) {
      for (const [, number, entry] of lines) {
        const checksum = paths.get(number);
        append(
          entry,
          checksum === undefined ? [] : markOf(pathKey(readRun(entry![1] as unknown[])), checksum),
        );
      }
    }
    for (const [key, checksum] of others) append(null, markOf(key, checksum));
    if (tail.text) put([JOURNAL, tail.page], tail.text);
    put(LENGTH_KEY, String(tail.length));
    database.exec("COMMIT");
  } catch (error) {
    if (error instanceof StoreError) throw error;
    throw new StoreError(
      `${tables.file}: cannot upgrade the store, which is unchanged: ${(error as Error).message}`,
    );
  }
}
