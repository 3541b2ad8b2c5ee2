import { Buffer } from "node:buffer";
import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { type Row, rowError, rows } from "../../files/rows.ts";
import { checkFileTriangles } from "../limits.ts";
import { stripOrder } from "./faces.ts";
import { readNumberOrNaN, shortestDecimal } from "./numbers.ts";
import type { Part } from "./part.ts";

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

export function readPly(bytes: Uint8Array, asText: (bytes: Uint8Array) => string): Part[] {
  const start = Buffer.from(bytes.subarray(0, 2 ** 20)).toString("latin1");
  const binary = /^format\s+binary_(little|big)_endian[^]*?^end_header[ \t]*\r?\n/im.exec(start);
  const headerEnd = binary ? binary.index + binary[0].length : bytes.length;
  const lines = rows(asText(bytes.subarray(0, headerEnd)));
  const elements = readHeader(lines);
  const body = binary ? binaryBody(bytes.subarray(headerEnd), /little/i.test(binary[1])) : textBody(lines);

  const vertexCount = elements.find(({ name }) => name === "vertex")?.count ?? 0;
  const points: number[] = [], corners: number[] = [], sizes: number[] = [];
  let triangles = 0;
  function addFace(face: number[], label: string): void {
    if (face.length < 3 || face.some((at) => !Number.isInteger(at) || at < 0 || at >= vertexCount)) {
      throw new InputError(
        `${label}: expected three or more of the ${vertexCount} vertices, got ${quote(face)}`,
      );
    }
    for (const corner of face) corners.push(corner);
    sizes.push(face.length);
    checkFileTriangles(triangles += face.length - 2);
  }
  for (const element of elements) {
    const { name, properties } = element;
    const [x, y, z, list] = [/^x$/, /^y$/, /^z$/, /^vertex_ind(ex|ices)$/]
      .map((wanted) => properties.findIndex((property) => wanted.test(property.name)));
    for (let index = 0; index < element.count && properties.length > 0; index++) {
      const values = readEntry(element, index, body);
      if (name === "vertex") {
        for (const axis of [x, y, z]) {
          const value = values[axis]?.[0];
          if (!Number.isFinite(value)) throw new InputError(`vertex ${index} has no finite x, y and z`);
          points.push(binary && properties[axis].type === "Float32" ? shortestDecimal(value) : value);
        }
      } else if (name === "face" || name === "tristrips") {
        if (list < 0) throw new InputError("its faces have no vertex_indices property");
        for (const face of name === "face" ? [values[list]] : stripFaces(values[list])) {
          addFace(face, `${name} ${index}`);
        }
      }
    }
  }
  if (!body.isFinished()) throw new InputError("holds more data than its header declares");
  return [{ points, corners, sizes }];
}

/** -1 starts a new strip. */
function* stripFaces(list: number[]): Generator<number[]> {
  for (let first = 0, end = 0; first < list.length; first = ++end) {
    while (end < list.length && list[end] !== -1) end++;
    const corners = stripOrder(end - first).map((place) => list[first + place]);
    for (let at = 0; at < corners.length; at += 3) yield corners.slice(at, at + 3);
  }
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
    } else if (
      /^(element|property)$/.test(keyword) || elements.length > 0 && !/^(comment|obj_info)/.test(keyword)
    ) {
      // Before the elements, some exporters leave a remark without the word "comment".
      throw rowError(row.value.line, `${quote(row.value.words.join(" "))} is not a PLY header line`);
    }
  }
  throw new InputError('cut short: there is no "end_header"');
}

function readEntry({ name, count, properties }: Element, index: number, body: Body): number[][] {
  function next(type: Scalar): number {
    const value = body.next(type);
    if (value === undefined) throw new InputError(`cut short: it ends at ${name} ${index + 1} of ${count}`);
    return value;
  }
  return properties.map(({ type, lengthType }) => {
    const values: number[] = [];
    for (let left = lengthType ? next(lengthType) : 1; left > 0; left--) values.push(next(type));
    return values;
  });
}

function textBody(lines: IteratorObject<Row>): Body {
  const numbers = lines.flatMap(({ line, words }) => words.map((word) => readNumberOrNaN(word, line)));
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
