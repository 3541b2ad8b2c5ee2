// How format 2 writes the journal. A page has a checksum, which is quick to check. So has each of its lines,
// with its number, so that a line can be trusted and put in order wherever on a damaged disk it is found.
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import type { Entry } from "./entries.ts";

export const JOURNAL = "journal";
/** Holds the number of lines. Only format 2 has it. */
export const LENGTH_KEY = ["length"];

// A KV value holds 64 KiB, and a character may take three bytes.
const PAGE_CHARACTERS = 16_000;

/** Three numbers of `marks` vouch for each value that was stored with the line: see {@link markOf}. */
export type Line = [checksum: number, number: number, entry: Entry | null, ...marks: number[]];

/** The journal's last page, and its number of lines in all. */
export interface Tail {
  page: number;
  text: string;
  length: number;
}

export const EMPTY_TAIL: Tail = { page: 0, text: "", length: 0 };

/** 64 bits that stand for a key: its CRC-32 and its FNV-1a. */
export function keyHash(key: Deno.KvKey): [number, number] {
  const text = key.join("\0");
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return [crc32(text) | 0, hash];
}

export function checksumOf(bytes: Uint8Array): number {
  return crc32(bytes) | 0;
}

export function markOf(key: Deno.KvKey, checksum: number): number[] {
  return [...keyHash(key), checksum];
}

/** What a line holds after its number. */
export function lineBody(entryJson: string, marks: number[]): string {
  return marks.length > 0 ? `${entryJson},${marks}` : entryJson;
}

/** Adds a line to the tail. Returns the page that it has closed, if it did not fit there. */
export function appendLine(tail: Tail, body: string): Tail | undefined {
  const rest = `${tail.length},${body}]`;
  const line = `[${crc32(rest)},${rest}\n`;
  const closed = tail.text && tail.text.length + line.length > PAGE_CHARACTERS ? { ...tail } : undefined;
  if (closed) [tail.page, tail.text] = [tail.page + 1, ""];
  tail.text += line;
  tail.length++;
  return closed;
}

/** Undefined unless the text is a whole line, as it was written. */
export function readLine(text: string): Line | undefined {
  const comma = text.indexOf(",");
  return text.slice(0, comma) === `[${crc32(text.slice(comma + 1))}` ? JSON.parse(text) : undefined;
}

/** The text in UTF-8, and its CRC-32. */
export function seal(text: string): Uint8Array {
  const size = Buffer.byteLength(text);
  // KV would store the whole pool that a small Buffer is cut from.
  const bytes = new Uint8Array(size + 4);
  const buffer = Buffer.from(bytes.buffer);
  buffer.write(text);
  buffer.writeUInt32LE(crc32(bytes.subarray(0, size)), size);
  return bytes;
}

/** Undefined unless the value is sealed text, unchanged. */
export function unseal(value: unknown): string | undefined {
  if (!(value instanceof Uint8Array) || value.length <= 4) return undefined;
  const buffer = Buffer.from(value.buffer, value.byteOffset, value.length);
  const size = buffer.length - 4;
  return buffer.readUInt32LE(size) === crc32(value.subarray(0, size))
    ? buffer.toString("utf8", 0, size)
    : undefined;
}

/** One parse a page is much quicker than one a line. */
export function parsePage<Item>(text: string): Item[] {
  return JSON.parse(`[${text.trimEnd().replaceAll("\n", ",")}]`);
}
