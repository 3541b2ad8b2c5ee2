import { Buffer } from "node:buffer";
import type { Problem } from "../../planner/model/problem.ts";
import { type Entry, readRun } from "../store/entries.ts";
import { Format1Check, inflateJson } from "../store/format_1.ts";
import { keyText } from "../store/keys.ts";
import { pathKey } from "../store/reader.ts";
import { taskKey } from "../store/task.ts";
import type { Remains } from "./remains.ts";
import type { Row } from "./rows.ts";
import { findValue, type Piece, type Salvage, type Value } from "./salvage.ts";

const ENTRY_START = /\["(?:model|cell|run|retry)",[[{]/g;

/** A page is a string in V8's serialisation, which has one byte a character or two. */
function pageText({ bytes, pieces, whole }: Row): string {
  const buffer = Buffer.from(bytes);
  const wide = buffer.indexOf(Buffer.from('"]', "utf16le")) >= 0 ||
    buffer.includes(Buffer.from('["', "utf16le"));
  const decode = (part: Buffer): string =>
    wide
      ? part.subarray(Math.max(0, part.indexOf('[\0"\0')) % 2).toString("utf16le")
      : part.toString("latin1");
  // The ends of two entries might join up to a third, so pages that may not belong together are kept apart.
  return whole ? decode(buffer) : pieces.map(decode).join("\n");
}

function lastEntryStart(line: string): number {
  return [...line.matchAll(ENTRY_START)].at(-1)?.index ?? 0;
}

function parseLastEntry(line: string): unknown {
  try {
    return JSON.parse(line.slice(lastEntryStart(line)));
  } catch {
    return undefined;
  }
}

/** The entries that can be parsed, and undefined for each stretch of the journal that cannot. */
function* readEntries(remains: Remains): Generator<unknown> {
  let expected = 0;
  for (const [page, rows] of remains.journalPages()) {
    if (page !== expected++) yield undefined;
    expected = page + 1;
    // A row that lacks its end has lost its version too, and a page only ever grows.
    const texts = rows.map((row) => pageText(row));
    const count = (text: string): number => text.match(ENTRY_START)?.length ?? 0;
    const text = texts.reduce((best, other) => count(other) > count(best) ? other : best, texts[0] ?? "");
    for (const line of text.split("\n").filter(Boolean)) {
      // Only the string's own header may come before an entry.
      if (lastEntryStart(line) > 8) yield undefined;
      yield parseLastEntry(line);
    }
  }
}

/** Entries that only freed space, or a page whose row is lost, still has. A retry means nothing out of its order. */
function* looseEntries(remains: Remains, known: unknown[]): Generator<unknown> {
  const seen = new Set(known.map((entry) => JSON.stringify(entry)));
  for (const page of remains.textPages()) {
    for (const line of page.toString("latin1").split("\n")) {
      const entry = parseLastEntry(line), text = JSON.stringify(entry);
      if (entry !== undefined && !seen.has(text) && !text.startsWith('["retry"')) yield entry;
      seen.add(text);
    }
  }
}

/** A changed seed can give a task two results, and there is no telling which is its own. */
function contestedTasks(entries: Entry[]): Set<string> {
  const first = new Map<string, string>(), contested = new Set<string>();
  for (const entry of entries) {
    const run = entry[0] === "run" && readRun(entry[1]);
    if (!run || run.stop === "error") continue;
    const [task, text] = [taskKey(run), JSON.stringify(entry)];
    if ((first.get(task) ?? text) !== text) contested.add(task);
    first.set(task, text);
  }
  return contested;
}

/** Without checksums, whatever contradicts nothing is kept. */
export function salvageFormat1(remains: Remains): Salvage {
  const check = new Format1Check(true);
  const found = [...readEntries(remains)];
  // Cells go first, since a run is judged by its cell's settings. The loose entries are older than the rest.
  const all = [...looseEntries(remains, found), ...found];
  for (const entry of all) if (Array.isArray(entry) && entry[0] === "cell") check.admit(entry);
  const entries = all.filter((entry): entry is Entry => check.admit(entry) === undefined);
  const unparsed = found.filter((entry) => check.admit(entry) !== undefined).length;
  const sound = (key: Deno.KvKey, also = (_bytes: Uint8Array): boolean => true): Value | undefined =>
    findValue(remains, key, (bytes) => !check.valueFault(key, bytes) && also(bytes));
  const keys = remains.blobKeys();
  const pieces: Piece[] = keys.filter(([kind]) => kind !== "paths")
    .flatMap((key) => [sound(key)].flatMap((value) => value ? { entry: null, values: [value] } : []));
  const problems = new Map<unknown, Problem>(
    pieces.map(({ values: [[key, read]] }) => [key[1], inflateJson(read()) as Problem]),
  );
  problems.delete(undefined);

  const dropped: Entry[] = [];
  const [paths, named] = [new Set(keys.map(keyText)), new Set<string>()];
  const contested = contestedTasks(entries);
  for (const entry of entries) {
    const run = entry[0] === "run" ? readRun(entry[1]) : undefined;
    if (run && run.stop !== "error" && contested.has(taskKey(run))) {
      dropped.push(entry);
      continue;
    }
    const key = run?.solved && pathKey(run);
    if (!key || (!check.isOwn(run) && !paths.has(keyText(key)))) {
      pieces.push({ entry, values: [] });
      continue;
    }
    named.add(keyText(key));
    const path = sound(key, (bytes) => !check.isOwn(run) || !check.pathFault(run.cellId, bytes, problems));
    if (path) pieces.push({ entry, values: [path] });
    else dropped.push(entry);
  }
  const strays = keys.filter((key) => key[0] === "paths" && !named.has(keyText(key)));
  return { pieces, dropped, strays, unreadable: Math.max(unparsed, strays.length) };
}
