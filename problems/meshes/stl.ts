import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { readNumber, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import { pointAt } from "./geometry.ts";
import type { Part } from "./part.ts";

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** `x` is a coordinate. `n` is a normal's component, which may be any word, since a facet without area has none. */
const FACET = "facet normal n n n outer loop vertex x x x vertex x x x vertex x x x endloop endfacet".split(
  " ",
);

/** Many binary files start with "solid" too, so the length decides the form before the first word does. */
export function readStl(bytes: Uint8Array, asText: (bytes: Uint8Array) => string): Part[] {
  const facets = bytes.length < HEADER_BYTES
    ? 0
    : new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
  const expected = HEADER_BYTES + FACET_BYTES * facets;
  // A count within the limit has a zero high byte. Text has no zero byte, unless it is UTF-16.
  const isUtf16 = /s\0o\0l\0i\0d/i.test(String.fromCharCode(...bytes.subarray(0, HEADER_BYTES)));
  if (bytes.length !== expected && (bytes[83] !== 0 || isUtf16)) return readTextStl(asText(bytes));
  const padded = bytes.length > expected && bytes.length < expected + FACET_BYTES;
  if (bytes.length !== expected && !padded) {
    throw new InputError(
      `cut short or damaged: ${facets} triangles take ${expected} bytes, but it has ${bytes.length}`,
    );
  }
  checkFileTriangles(facets);
  const data = new DataView(bytes.buffer, bytes.byteOffset), points: number[] = [], normals: number[] = [];
  for (let at = HEADER_BYTES; at < expected; at += FACET_BYTES) {
    for (let word = 0; word < 3; word++) normals.push(data.getFloat32(at + 4 * word, true));
    for (let word = 3; word < 12; word++) points.push(data.getFloat32(at + 4 * word, true));
  }
  return [{ ...facetPart(points, normals), isSingle: true }];
}

function facetPart(points: number[], normals: number[]): Part {
  const corners = new Uint32Array(points.length / 3).map((_, at) => at);
  return { points, corners, sizes: 3, normalAt: (corner) => pointAt(normals, Math.floor(corner / 3)) };
}

function readTextStl(text: string): Part[] {
  const points: number[] = [], normals: number[] = [];
  let place = 0, inSolid = false;
  for (const { line, words } of rows(text)) {
    if (place === 0 && words[0].toLowerCase() === (inSolid ? "endsolid" : "solid")) {
      inSolid = !inSolid;
      continue;
    }
    for (const word of words) {
      const wanted = inSolid ? FACET[place] : "solid";
      if (wanted === "x") points.push(readNumber(word, line));
      else if (wanted === "n") normals.push(Number(word) || 0);
      else if (!inSolid || word.toLowerCase() !== wanted) {
        throw rowError(line, `expected "${wanted}", got ${quote(word)}`);
      }
      place = (place + 1) % FACET.length;
    }
    checkFileTriangles(normals.length / 3);
  }
  if (inSolid) {
    throw new InputError(`cut short: no "endsolid" follows its ${Math.floor(points.length / 9)} triangles`);
  }
  return [facetPart(points, normals)];
}
