// Finds the rows of KV's table in a page by their shape, so that no damage to the tree, or to the page's own
// header, hides one. A row is a cell of an index b-tree: its size, a header with the type of each column, and
// the columns (key, value, encoding, version, seq, expiry). What does not fit goes on in a chain of pages.
import { Buffer } from "node:buffer";
import { decodeKey } from "../store/keys.ts";
import { BYTES_ENCODING, type Stored } from "../store/tables.ts";
import { PAGE_BYTES } from "../store/write_ahead_log.ts";
import { type DiskImage, LINK_BYTES } from "./disk_image.ts";

/** The types of the last two columns, always 0 and -1, and the tag of the key's first part, always a string. */
const SIGNATURE = Uint8Array.of(8, 1, 2);
const [SHORTEST_HEADER, LONGEST_HEADER] = [7, 10];

// SQLite's bounds on the part of a cell that stays in its page.
const MOST_LOCAL = Math.floor((PAGE_BYTES - 12) * 64 / 255) - 23;
const LEAST_LOCAL = Math.floor((PAGE_BYTES - 12) * 32 / 255) - 23;
const OVERFLOW_BYTES = PAGE_BYTES - LINK_BYTES;

/** The bytes of an integer column of each type. Types 8 and 9 are the numbers 0 and 1. */
const INTEGER_BYTES = [undefined, 1, 2, 3, 4, 6, undefined, undefined, 0, 0];

/** Where a row is. It may be an old version, in space that was freed. */
export interface Place {
  image: DiskImage;
  page: number;
  /** Of the row's header in the page, and that header's length. */
  start: number;
  headerBytes: number;
}

export interface Row extends Stored {
  /** The value as each page holds it. */
  pieces: Buffer[];
  /** False if the chain of pages is not of the row's length, so that some may be another row's. */
  whole: boolean;
}

interface Layout {
  keyBytes: number;
  valueBytes: number;
  integerTypes: number[];
  size: number;
}

function varintBytes(value: number): number[] {
  const bytes = [value & 0x7f];
  while ((value >>>= 7) > 0) bytes.unshift(value & 0x7f | 0x80);
  return bytes;
}

/** Undefined unless a row's header is there, after the size that it implies. */
function readLayout(bytes: Buffer, start: number, headerBytes: number): Layout | undefined {
  if (start < 1 || bytes[start] !== headerBytes) return undefined;
  const types = [0];
  for (const byte of bytes.subarray(start + 1, start + headerBytes)) {
    types.push(types.pop()! * 0x80 + (byte & 0x7f));
    if (byte < 0x80) types.push(0);
  }
  const [keyBytes, valueBytes] = types.slice(0, 2).map((type) => (type - 12) / 2);
  const integerTypes = types.slice(2, -1);
  const size = integerTypes.reduce(
    (sum, type) => sum + INTEGER_BYTES[type]!,
    headerBytes + keyBytes + valueBytes,
  );
  const isPlausible = integerTypes.length === 4 && Number.isInteger(keyBytes) && keyBytes > 0 &&
    valueBytes >= 0 && Number.isInteger(size) && size < 2 ** 17;
  const prefix = isPlausible ? varintBytes(size) : [-1];
  const follows = prefix.every((byte, i) => bytes[start - prefix.length + i] === byte);
  return follows ? { keyBytes, valueBytes, integerTypes, size } : undefined;
}

export function* findRows(image: DiskImage, page: number, bytes: Buffer): Generator<[Deno.KvKey, Place]> {
  for (let at = bytes.indexOf(SIGNATURE); at >= 0; at = bytes.indexOf(SIGNATURE, at + 1)) {
    const keyStart = at + 2;
    for (let headerBytes = SHORTEST_HEADER; headerBytes <= LONGEST_HEADER; headerBytes++) {
      const start = keyStart - headerBytes;
      const layout = readLayout(bytes, start, headerBytes);
      const key = layout && decodeKey(bytes.subarray(keyStart, keyStart + layout.keyBytes));
      if (key) yield [key, { image, page, start, headerBytes }];
    }
  }
}

/** As much of the row as can be read. */
export function readRow({ image, page, start, headerBytes }: Place): Row | undefined {
  const bytes = image.read(page);
  const layout = bytes && readLayout(bytes, start, headerBytes);
  if (!layout) return undefined;
  const { keyBytes, valueBytes, integerTypes: [encodingType, versionType], size } = layout;
  const spread = LEAST_LOCAL + (size - LEAST_LOCAL) % OVERFLOW_BYTES;
  const local = size <= MOST_LOCAL ? size : spread <= MOST_LOCAL ? spread : LEAST_LOCAL;
  const parts = [bytes.subarray(start, start + local)];
  let next = local < size && start + local + LINK_BYTES <= PAGE_BYTES ? bytes.readUInt32BE(start + local) : 0;
  for (let left = size - local, more; left > 0 && (more = image.read(next)); left -= OVERFLOW_BYTES) {
    parts.push(more.subarray(LINK_BYTES, LINK_BYTES + left));
    next = more.readUInt32BE(0);
  }
  const record = Buffer.concat(parts);
  const valueStart = headerBytes + keyBytes;
  let at = valueStart + valueBytes;
  const [encoding, version] = [encodingType, versionType].map((type) => {
    const width = INTEGER_BYTES[type]!;
    at += width;
    return width === 0 ? type - 8 : at <= record.length ? record.readUIntBE(at - width, width) : 0;
  });
  return {
    bytes: record.subarray(valueStart, valueStart + valueBytes),
    plain: encoding === BYTES_ENCODING,
    version,
    pieces: parts.with(0, parts[0].subarray(valueStart)),
    whole: record.length === size && next === 0,
  };
}
