import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { readNumber, type Row, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import type { Part } from "./part.ts";

/** The letters say what follows a vertex's coordinates. Some writers leave no space before the counts. */
const KEYWORD = /^(?:ST)?C?N?(4?n?)OFF\s*(.*)/i;

/** A vertex or a face is one line, on which a colour, a normal or a texture point may follow it. */
export function readOff(text: string): Part[] {
  const lines = rows(text);
  function next(wanted: string): Row {
    const { value, done } = lines.next();
    if (done) throw new InputError(`cut short: it ends before ${wanted}`);
    return value;
  }
  const [vertexCount, faceCount] = readCounts(() => next("its counts"));
  const points: number[] = [], corners: number[] = [], sizes: number[] = [];
  for (let vertex = 1; vertex <= vertexCount; vertex++) {
    const { line, words } = next(`vertex ${vertex} of ${vertexCount}`);
    for (let axis = 0; axis < 3; axis++) points.push(readNumber(words[axis], line));
  }
  for (let face = 1, triangles = 0; face <= faceCount; face++) {
    const { line, words } = next(`face ${face} of ${faceCount}`);
    const size = Number(words[0]), named = words.slice(1, 1 + size);
    if (named.length !== size || !named.every((word) => /^\d+$/.test(word) && Number(word) < vertexCount)) {
      const got = quote(words.join(" "));
      throw rowError(line, `expected a count, and that many of the ${vertexCount} vertices, got ${got}`);
    }
    for (const word of named) corners.push(Number(word));
    sizes.push(size);
    checkFileTriangles(triangles += Math.max(0, size - 2));
  }
  const { value: extra } = lines.next();
  if (extra) throw rowError(extra.line, "holds more data than its header declares");
  return [{ points, corners, sizes }];
}

function readCounts(next: () => Row): number[] {
  let { line, words } = next();
  const keyword = KEYWORD.exec(words.join(" "));
  if (keyword?.[1] || /binary/i.test(keyword?.[2] ?? "")) {
    throw rowError(line, "only text OFF in three dimensions is read; export it so");
  }
  if (keyword?.[2]) words = keyword[2].split(" ");
  else if (keyword) ({ line, words } = next());
  if (words.length < 2 || words.length > 3 || !words.every((word) => /^\d+$/.test(word))) {
    throw rowError(line, `expected the counts of vertices, faces and edges, got ${quote(words.join(" "))}`);
  }
  return words.map(Number);
}
