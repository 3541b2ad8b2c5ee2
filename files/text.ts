import { Buffer } from "node:buffer";
import { InputError } from "../planner/model/input_error.ts";
import { fileError } from "./file_error.ts";

export const MIB = 2 ** 20;
export const MAX_FILE_BYTES = 256 * MIB;

/** Reads a file or a pipe, and refuses one over the limit before it fills memory. */
export async function readBytes(path: string, maxBytes: number = MAX_FILE_BYTES): Promise<Uint8Array> {
  const tooLarge = new InputError(`${path}: larger than the limit of ${maxBytes / MIB} MiB`);
  try {
    const { isFile, size } = await Deno.stat(path);
    if (size > maxBytes) throw tooLarge;
    if (isFile) return await Deno.readFile(path);
    const chunks: Uint8Array[] = [];
    let total = 0;
    for await (const chunk of (await Deno.open(path)).readable) {
      if ((total += chunk.length) > maxBytes) throw tooLarge;
      chunks.push(chunk);
    }
    return new Uint8Array(Buffer.concat(chunks));
  } catch (error) {
    throw fileError(path, "read", error);
  }
}

export async function readText(path: string, maxBytes: number = MAX_FILE_BYTES): Promise<string> {
  return decodeText(await readBytes(path, maxBytes), path);
}

/**
 * UTF-8 or UTF-16 as text with `\n` line ends and no byte-order mark. A legacy code page cannot be told from
 * another, so it is refused, unless `lenient` says that only the file's ASCII matters.
 */
export function decodeText(bytes: Uint8Array, label: string, { lenient = false } = {}): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: !lenient }).decode(bytes);
  } catch {
    const damaged = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(damaged, damaged.indexOf("\uFFFD"));
    throw new InputError(`${label}: line ${line} is not ${encoding.toUpperCase()} text; save it as UTF-8`);
  }
  if (text.includes("\0")) throw new InputError(`${label}: not a text file in UTF-8 or UTF-16`);
  // Some tools add a second byte-order mark, and DOS ones end a file with Ctrl-Z.
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  return text.replace(/^\uFEFF+/, "").replace(/\r+\n|\r/g, "\n");
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of its first, ASCII, character. */
function detectEncoding([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** The line, counted from 1, that holds a character. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A finite decimal number, or undefined. Unlike `Number`, it takes neither "", "0x10" nor "Infinity". */
export function parseDecimal(text: string): number | undefined {
  const number = DECIMAL.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(number) ? number : undefined;
}
