// Keys as Deno KV writes them to SQLite: each part tagged, and encoded so that bytes sort as the parts do.
import { Buffer } from "node:buffer";

const STRING = 0x02, NUMBER = 0x21;

export function encodeKey(key: Deno.KvKey): Uint8Array {
  return Buffer.concat(key.map((part) => {
    if (typeof part === "string") {
      const escaped = Buffer.from(part).toString("latin1").replaceAll("\0", "\0\xff");
      return Buffer.from(`${String.fromCharCode(STRING)}${escaped}\0`, "latin1");
    }
    if (typeof part !== "number") throw new TypeError("a key of the store holds strings and numbers only");
    const bytes = Buffer.alloc(9, NUMBER);
    bytes.writeDoubleBE(part, 1);
    flipSign(bytes.subarray(1), bytes[1] >= 0x80);
    return bytes;
  }));
}

/** Undefined unless the bytes are a key of strings and numbers. */
export function decodeKey(encoded: Uint8Array): Deno.KvKey | undefined {
  const bytes = Buffer.from(encoded);
  const key: (string | number)[] = [];
  for (let at = 0; at < bytes.length;) {
    const tag = bytes[at++];
    if (tag === NUMBER && at + 8 <= bytes.length) {
      flipSign(bytes.subarray(at, at + 8), bytes[at] < 0x80);
      key.push(bytes.readDoubleBE(at));
      at += 8;
      continue;
    }
    let end = bytes.indexOf(0, at);
    while (end >= 0 && bytes[end + 1] === 0xff) end = bytes.indexOf(0, end + 2);
    if (tag !== STRING || end < 0) return undefined;
    key.push(Buffer.from(bytes.toString("latin1", at, end).replaceAll("\0\xff", "\0"), "latin1").toString());
    at = end + 1;
  }
  return key.length > 0 ? key : undefined;
}

/** A negative number has every bit inverted, and any other its sign alone. */
function flipSign(number: Uint8Array, negative: boolean): void {
  if (negative) number.forEach((byte, index) => number[index] = ~byte);
  else number[0] ^= 0x80;
}

export function keyText(key: Deno.KvKey): string {
  return key.join("/");
}
