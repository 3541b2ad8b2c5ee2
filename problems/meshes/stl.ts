import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { readNumber, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import type { CheckedFile } from "./assimp.ts";

const HEADER_BYTES = 84;
const FACET_BYTES = 50;

/** `x` is a coordinate. `n` is a normal's component, which exporters write as "nan" for a facet without area. */
const FACET = "facet normal n n n outer loop vertex x x x vertex x x x vertex x x x endloop endfacet".split(
  " ",
);

/** Many binary files start with "solid" too, so the length decides the form before the first word does. */
export function checkStl(bytes: Uint8Array, asText: (bytes: Uint8Array) => string): CheckedFile {
  const facets = bytes.length < HEADER_BYTES
    ? 0
    : new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
  const expected = HEADER_BYTES + FACET_BYTES * facets;
  // A count within the limit has a zero high byte. Text has no zero byte, unless it is UTF-16.
  const isUtf16 = /s\0o\0l\0i\0d/i.test(String.fromCharCode(...bytes.subarray(0, HEADER_BYTES)));
  if (bytes.length !== expected && (bytes[83] !== 0 || isUtf16)) return checkText(asText(bytes));
  const padded = bytes.length > expected && bytes.length < expected + FACET_BYTES;
  if (bytes.length !== expected && !padded) {
    throw new InputError(
      `cut short or damaged: ${facets} triangles take ${expected} bytes, but it has ${bytes.length}`,
    );
  }
  checkFileTriangles(facets);
  return { format: "stl", content: bytes.subarray(0, expected), triangles: facets };
}

function checkText(text: string): CheckedFile {
  const facets: string[] = [];
  let facet: (string | number)[] = [];
  let inSolid = false;
  for (const { line, words } of rows(text)) {
    const first = words[0].toLowerCase();
    if (facet.length === 0 && first === (inSolid ? "endsolid" : "solid")) {
      inSolid = !inSolid;
      continue;
    }
    for (const word of words) {
      const wanted = inSolid ? FACET[facet.length] : "solid";
      if (wanted === "x") facet.push(readNumber(word, line));
      else if (wanted === "n") facet.push(Number.isFinite(Number(word)) ? Number(word) : 0);
      else if (inSolid && word.toLowerCase() === wanted) facet.push(wanted);
      else throw rowError(line, `expected "${wanted}", got ${quote(word)}`);
      if (facet.length < FACET.length) continue;
      checkFileTriangles(facets.push(facet.join(" ")));
      facet = [];
    }
  }
  if (inSolid) throw new InputError(`cut short: no "endsolid" follows its ${facets.length} triangles`);
  return {
    format: "stl",
    content: `solid mesh\n${facets.join("\n")}\nendsolid mesh\n`,
    triangles: facets.length,
  };
}
