import { quote } from "../../files/file_error.ts";
import { readNumber, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import { pointAt } from "./geometry.ts";
import type { Part } from "./part.ts";

/** Statements that add nothing to a surface: materials, grouping, and bare lines and points. */
const IGNORED = new Set(
  "vp o g s mg l p usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj".split(" "),
);
const FREE_FORM = new Set("cstype deg bmat step curv curv2 surf parm trim hole".split(" "));
const CORNER = /^([+-]?\d+)(?:\/(-?\d+)?(?:\/(-?\d+)?)?)?$/;

export function readObj(text: string): Part[] {
  /** Three numbers an entry, in the order in which a corner names them. */
  const vectors = { v: [] as number[], vt: [] as number[], vn: [] as number[] };
  const lists = Object.values(vectors), named: number[][] = [[], [], []], sizes: number[] = [];
  let triangles = 0;
  let furthest = { vertex: 0, line: 0 };
  for (const { line, words: [first, ...rest] } of rows(joinContinuedLines(text))) {
    const keyword = first.toLowerCase();
    if (keyword === "v") {
      // A weight or a colour may follow the coordinates.
      const numbers = Array.from({ length: Math.max(3, rest.length) }, (_, at) => readNumber(rest[at], line));
      vectors.v.push(...numbers.slice(0, 3));
    } else if (keyword === "vt" || keyword === "vn") {
      vectors[keyword].push(...[0, 1, 2].map((at) => Number(rest[at]) || 0));
    } else if (keyword === "f") {
      if (rest.length < 3) throw rowError(line, `a face needs three corners, got ${rest.length}`);
      for (const word of rest) {
        const corner = readCorner(word, line, lists);
        if (corner[0] > furthest.vertex) furthest = { vertex: corner[0], line };
        corner.forEach((index, kind) => named[kind].push(index > 0 ? index - 1 : -1));
      }
      sizes.push(rest.length);
      checkFileTriangles(triangles += rest.length - 2);
    } else if (FREE_FORM.has(keyword)) {
      throw rowError(line, "free-form curves and surfaces are not read; export the model as polygons");
    } else if (!IGNORED.has(keyword)) throw rowError(line, `${quote(first)} is not an OBJ statement`);
  }
  if (3 * furthest.vertex > vectors.v.length) {
    throw rowError(
      furthest.line,
      `names vertex ${furthest.vertex}, but there are only ${vectors.v.length / 3}`,
    );
  }
  // A normal or a texture point that is missing does not spoil the surface.
  const [textureAt, normalAt] = [1, 2].map((kind) =>
    named[kind].some((index) => lists[kind][3 * index] !== undefined)
      ? (corner: number): number[] => pointAt(lists[kind], named[kind][corner])
      : undefined
  );
  return [{ points: vectors.v, corners: named[0], sizes, normalAt, textureAt }];
}

/** A backslash continues a line. Its line break moves to the end, so that later lines keep their numbers. */
function joinContinuedLines(text: string): string {
  return text.replace(/^[^#\n]*\\\n(?:.*\\\n)*.*/gm, (lines) => {
    const pieces = lines.split("\\\n");
    return pieces.join(" ") + "\n".repeat(pieces.length - 1);
  });
}

/** Vertex, texture point and normal. Each counts from 1, or back from the newest when negative. */
function readCorner(word: string, line: number, lists: number[][]): number[] {
  const indices = CORNER.exec(word)?.slice(1).map(Number) ?? [];
  const corner = indices.map((index, kind) => index < 0 ? lists[kind].length / 3 + 1 + index : index);
  if (!(corner[0] >= 1)) throw rowError(line, `${quote(word)} names no vertex`);
  return corner;
}
