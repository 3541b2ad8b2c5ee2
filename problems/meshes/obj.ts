import { quote } from "../../files/file_error.ts";
import { readNumber, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import type { CheckedFile } from "./assimp.ts";
import { countTriangles, splitFace } from "./polygon.ts";

/** Statements that add nothing to a surface: materials, grouping, and bare lines and points. */
const IGNORED = new Set(
  "vp o g s mg l p usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj".split(" "),
);
const FREE_FORM = new Set("cstype deg bmat step curv curv2 surf parm trim hole".split(" "));
const CORNER = /^([+-]?\d+)(?:\/(-?\d+)?(?:\/(-?\d+)?)?)?$/;

/** Assimp passes over a line that it does not understand, so each is checked and only the geometry is kept. */
export function checkObj(text: string): CheckedFile {
  const vectors = { v: [] as number[][], vt: [] as number[][], vn: [] as number[][] };
  const lists = Object.values(vectors);
  const faces: string[][] = [];
  let triangles = 0;
  let furthest = { vertex: 0, line: 0 };
  for (const { line, words: [first, ...rest] } of rows(joinContinuedLines(text))) {
    const keyword = first.toLowerCase();
    if (keyword === "v") {
      // A weight or a colour may follow the coordinates.
      const numbers = Array.from({ length: Math.max(3, rest.length) }, (_, at) => readNumber(rest[at], line));
      vectors.v.push(numbers.slice(0, 3));
    } else if (keyword === "vt" || keyword === "vn") {
      const numbers = (keyword === "vt" ? [0, 1] : [0, 1, 2]).map((at) => Number(rest[at]) || 0);
      vectors[keyword].push(numbers);
    } else if (keyword === "f") {
      if (rest.length < 3) throw rowError(line, `a face needs three corners, got ${rest.length}`);
      const corners = rest.map((word) => readCorner(word, line, lists));
      for (const [vertex] of corners) if (vertex > furthest.vertex) furthest = { vertex, line };
      // A normal or a texture point that is missing does not spoil the surface.
      const usable = lists.map(({ length }, kind) =>
        kind === 0 || corners.every((corner) => corner[kind] >= 1 && corner[kind] <= length)
      );
      const words = corners.map((corner) => corner.map((index, kind) => usable[kind] ? index : "").join("/"));
      faces.push(words.map((word) => word.replace(/\/+$/, "")));
      checkFileTriangles(triangles += corners.length - 2);
    } else if (FREE_FORM.has(keyword)) {
      throw rowError(line, "free-form curves and surfaces are not read; export the model as polygons");
    } else if (!IGNORED.has(keyword)) throw rowError(line, `${quote(first)} is not an OBJ statement`);
  }
  if (furthest.vertex > vectors.v.length) {
    throw rowError(furthest.line, `names vertex ${furthest.vertex}, but there are only ${vectors.v.length}`);
  }
  const split = faces.flatMap((face) => splitFace(face, (corner) => vectors.v[parseInt(corner) - 1]));
  const statements = Object.entries({ ...vectors, f: split })
    .flatMap(([keyword, entries]) => entries.map((words) => `${keyword} ${words.join(" ")}\n`));
  return { format: "obj", content: `o mesh\n${statements.join("")}`, triangles: countTriangles(split) };
}

/** A backslash continues a line. Its line break moves to the end, so that later lines keep their numbers. */
function joinContinuedLines(text: string): string {
  return text.replace(/^[^#\n]*\\\n(?:.*\\\n)*.*/gm, (lines) => {
    const pieces = lines.split("\\\n");
    return pieces.join(" ") + "\n".repeat(pieces.length - 1);
  });
}

/** Vertex, texture point and normal. Each counts from 1, or back from the newest when negative. */
function readCorner(word: string, line: number, lists: unknown[][]): number[] {
  const indices = CORNER.exec(word)?.slice(1).map(Number) ?? [];
  const corner = indices.map((index, kind) => index < 0 ? lists[kind].length + 1 + index : index);
  if (!(corner[0] >= 1)) throw rowError(line, `${quote(word)} names no vertex`);
  return corner;
}
