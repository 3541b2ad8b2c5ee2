import { Buffer } from "node:buffer";
import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { readNumber, type Row, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import type { CheckedFile } from "./assimp.ts";
import { countTriangles, splitFace } from "./polygon.ts";

type Scalar = "Int8" | "Uint8" | "Int16" | "Uint16" | "Int32" | "Uint32" | "Float32" | "Float64";

const SCALARS = new Map(([
  ["char", "Int8"],
  ["uchar", "Uint8"],
  ["short", "Int16"],
  ["ushort", "Uint16"],
  ["int", "Int32"],
  ["uint", "Uint32"],
  ["float", "Float32"],
  ["double", "Float64"],
] as const).flatMap(([word, type]): [string, Scalar][] => [[word, type], [type.toLowerCase(), type]]));

interface Element {
  name: string;
  count: number;
  properties: { name: string; type: Scalar; lengthType?: Scalar }[];
}

/** The values of a file's body, one after another. `next` gives undefined past the end. */
interface Body {
  next(type: Scalar): number | undefined;
  isFinished(): boolean;
}

/** Assimp makes up the values that a short file lacks, so the body is held to the header first. */
export function checkPly(bytes: Uint8Array, asText: (bytes: Uint8Array) => string): CheckedFile {
  const start = Buffer.from(bytes.subarray(0, 2 ** 20)).toString("latin1");
  const binary = /^format\s+binary_(little|big)_endian[^]*?^end_header[ \t]*\r?\n/im.exec(start);
  const headerEnd = binary ? binary.index + binary[0].length : bytes.length;
  const lines = rows(asText(bytes.subarray(0, headerEnd)));
  const elements = readHeader(lines);
  const body = binary ? binaryBody(bytes.subarray(headerEnd), /little/i.test(binary[1])) : textBody(lines);

  const vertexCount = elements.find(({ name }) => name === "vertex")?.count ?? 0;
  const vertices: number[][] = [];
  const faces: number[][] = [];
  let triangles = 0;
  for (const element of elements) {
    if (element.name === "tristrips") {
      throw new InputError("triangle strips are not read; export it as faces");
    }
    for (let index = 0; index < element.count && element.properties.length > 0; index++) {
      const values = readEntry(element, index, body);
      if (element.name === "vertex") {
        const point = ["x", "y", "z"].map((axis) => values.get(axis)?.[0] ?? NaN);
        if (!point.every(Number.isFinite)) throw new InputError(`vertex ${index} has no finite x, y and z`);
        vertices.push(point);
      } else if (element.name === "face") {
        const corners = values.get("vertex_indices") ?? values.get("vertex_index");
        if (!corners) throw new InputError("its faces have no vertex_indices property");
        if (
          corners.length < 3 || corners.some((at) => !Number.isInteger(at) || at < 0 || at >= vertexCount)
        ) {
          throw new InputError(
            `face ${index}: expected three or more of the ${vertexCount} vertices, got ${quote(corners)}`,
          );
        }
        faces.push(corners);
        checkFileTriangles(triangles += corners.length - 2);
      }
    }
  }
  if (!body.isFinished()) throw new InputError("holds more data than its header declares");
  return plainPly(vertices, faces.flatMap((face) => splitFace(face, (index) => vertices[index])));
}

function plainPly(vertices: number[][], faces: number[][]): CheckedFile {
  const header = `ply\nformat ascii 1.0\nelement vertex ${vertices.length}\n` +
    `property float x\nproperty float y\nproperty float z\n` +
    `element face ${faces.length}\nproperty list int int vertex_indices\nend_header`;
  const lines = [...vertices, ...faces.map((face) => [face.length, ...face])].map((row) =>
    `${row.join(" ")}\n`
  );
  return { format: "ply", content: `${header}\n${lines.join("")}`, triangles: countTriangles(faces) };
}

function readHeader(lines: Iterator<Row>): Element[] {
  if (lines.next().value?.words[0].toLowerCase() !== "ply") throw new InputError('does not start with "ply"');
  const elements: Element[] = [];
  for (let row = lines.next(); !row.done; row = lines.next()) {
    const [keyword, ...rest] = row.value.words.map((word) => word.toLowerCase());
    const isList = rest[0] === "list";
    const type = SCALARS.get(rest[isList ? 2 : 0]);
    const lengthType = isList ? SCALARS.get(rest[1]) : undefined;
    if (keyword === "end_header") return elements;
    if (keyword === "element" && /^\d+$/.test(rest[1])) {
      elements.push({ name: rest[0], count: Number(rest[1]), properties: [] });
    } else if (keyword === "property" && elements.length > 0 && type && (lengthType || !isList)) {
      elements.at(-1)!.properties.push({ name: rest.at(-1)!, type, lengthType });
    } else if (!["format", "comment", "obj_info"].includes(keyword)) {
      throw rowError(row.value.line, `${quote(row.value.words.join(" "))} is not a PLY header line`);
    }
  }
  throw new InputError('cut short: there is no "end_header"');
}

function readEntry({ name, count, properties }: Element, index: number, body: Body): Map<string, number[]> {
  function next(type: Scalar): number {
    const value = body.next(type);
    if (value === undefined) throw new InputError(`cut short: it ends at ${name} ${index + 1} of ${count}`);
    return value;
  }
  return new Map(properties.map(({ name, type, lengthType }) => {
    const values: number[] = [];
    for (let left = lengthType ? next(lengthType) : 1; left > 0; left--) values.push(next(type));
    return [name, values];
  }));
}

function textBody(lines: IteratorObject<Row>): Body {
  // A normal or a quality may be "nan"; a coordinate or an index that is so is refused later.
  const numbers = lines.flatMap(({ line, words }) =>
    words.map((word) => /^-?nan$/i.test(word) ? NaN : readNumber(word, line))
  );
  return { next: () => numbers.next().value, isFinished: () => numbers.next().done === true };
}

function binaryBody(bytes: Uint8Array, littleEndian: boolean): Body {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  return {
    next(type): number | undefined {
      const size = globalThis[`${type}Array`].BYTES_PER_ELEMENT;
      return (at += size) > bytes.length ? undefined : view[`get${type}`](at - size, littleEndian);
    },
    isFinished: () => bytes.subarray(at).every((byte) => byte === 0x0a || byte === 0x0d),
  };
}
