/**
 * The tests of this folder describe what release 1.1 added to the first, and are never edited either. They
 * allow additions, and leave free what `auto` picks, seeded paths, timings and the wording of messages.
 */
import assert from "node:assert/strict";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { Folder } from "../support.ts";

export function here(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** A solution of SWAP: red goes over the block, and blue under it. Each travels 16. */
export const DETOUR = [[[1, 5], [9, 5]], [[1, 9], [9, 1]], [[9, 9], [1, 1]], [[9, 5], [1, 5]]];

/** Puts the two planners of this folder into a user's. */
export function addPlanners(folder: Folder): void {
  const source = (name: string) => Deno.readTextFileSync(here(name)), library = "../../../mod.ts";
  folder.write("mine.ts", source("module_planner.ts").replace(library, relative(folder.path, here(library))));
  folder.write("lab.js", source("command_planner.js"));
  folder.write("detour.json", DETOUR);
}

export function assertNear(actual: unknown, expected: number): void {
  assert(typeof actual === "number" && Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);
}

/** The rows by column name, once the header is seen to begin with these columns. */
export function readCsv(text: string, columns: string[]): Record<string, string>[] {
  const rows: string[][] = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\r\n]*))(,|\r?\n)/g)) {
    rows.at(-1)!.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end !== ",") rows.push([]);
  }
  const [header, ...body] = rows.slice(0, -1);
  assert.deepEqual(header.slice(0, columns.length), columns);
  for (const row of body) assert.equal(row.length, header.length);
  return body.map((row) => Object.fromEntries(header.map((name, index) => [name, row[index]])));
}

export async function getJson(url: string, headers?: Record<string, string>) {
  const response = await fetch(url, { headers });
  const text = await response.text();
  assert.equal(response.status, 200, `${url}: ${text.slice(0, 200)}`);
  return JSON.parse(text);
}
