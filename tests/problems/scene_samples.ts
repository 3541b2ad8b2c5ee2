// One random scene, written in each format that has transforms, and placed by plain trigonometry as the oracle.
import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { TextReader, Uint8ArrayWriter, ZipWriter } from "../../libraries/zip.ts";

/** Scales, then turns, then shifts. */
export interface Step {
  scale: number[];
  axis: number[];
  degrees: number;
  shift: number[];
}

export function moved({ scale, axis, degrees, shift }: Step, point: number[]) {
  const p = point.map((value, k) => value * scale[k]), n = axis.map((value) => value / Math.hypot(...axis));
  const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
  const along = n[0] * p[0] + n[1] * p[1] + n[2] * p[2];
  return p.map((value, k) => {
    const across = n[(k + 1) % 3] * p[(k + 2) % 3] - n[(k + 2) % 3] * p[(k + 1) % 3];
    return value * cos + across * sin + n[k] * along * (1 - cos) + shift[k];
  });
}

/** The outermost step comes first. */
export const movedBy = (steps: Step[], point: number[]) =>
  steps.reduceRight((p, step) => moved(step, p), point);

/** Where the three axes go, and then the origin. */
export function columns(step: Step) {
  const linear = { ...step, shift: [0, 0, 0] };
  return [...[[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((axis) => moved(linear, axis)), step.shift];
}

export const byColumn = (step: Step) => columns(step).flatMap((column, at) => [...column, Number(at === 3)]);
export const byRow = (step: Step) =>
  byColumn(step).map((_, at, all) => all[4 * (at % 4) + (at >> 2)]).join(" ");

const three = <T>(each: fc.Arbitrary<T>) => fc.tuple(each, each, each);

/** As likely to be next to the identity as far from it. */
export function steps(unit: number): fc.Arbitrary<Step> {
  const amount = fc.tuple(fc.integer({ min: -99, max: 99 }), fc.constantFrom(1, 1e-2, 1e-4, 1e-6)).map((
    [a, b],
  ) => a * b);
  return fc.record({
    scale: three(fc.constantFrom(1, 1, 1.001, 0.99999, 2.5, -1)),
    axis: three(fc.integer({ min: -3, max: 3 })).filter((axis) => axis.some(Boolean)),
    degrees: fc.oneof(amount, fc.constantFrom(90, -180, 0.5)),
    shift: three(amount.map((value) => value * unit)),
  });
}

/** A tetrahedron whose coordinates single precision holds exactly, so that every format stores the same one. */
export function tetrahedron(unit: number) {
  const points = [[0, 0, 0], [3, 0, 0.1], [0.2, 2, 0], [0, 0.7, 5]].map((p) =>
    p.map((v) => Math.fround(v * unit))
  );
  return { points, faces: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]] };
}

export function colladaNodes(chain: Step[], inner: string, asMatrix = false) {
  return chain.reduceRight((content, step) => {
    const { scale, axis, degrees, shift } = step;
    const parts = `<translate>${shift.join(" ")}</translate><rotate>${axis.join(" ")} ${degrees}</rotate>` +
      `<scale>${scale.join(" ")}</scale>`;
    return `<node>${asMatrix ? `<matrix>${byRow(step)}</matrix>` : parts}${content}</node>`;
  }, inner);
}

export function gltfTransform(step: Step, asMatrix = false) {
  if (asMatrix) return { matrix: byColumn(step) };
  const half = step.degrees * Math.PI / 360, sine = Math.sin(half) / Math.hypot(...step.axis);
  return {
    translation: step.shift,
    scale: step.scale,
    rotation: [...step.axis.map((v) => v * sine), Math.cos(half)],
  };
}

type Numbers = Float32Array | Uint16Array | Int16Array;

/** glTF's JSON and buffer, with a view and an accessor for each array, and by default the first two as its mesh. */
export function gltf(json: object, arrays: [type: string, values: Numbers][]) {
  const widths: Record<string, number> = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };
  let end = 0;
  const buffer = Buffer.concat(arrays.map(([, values]) => new Uint8Array(values.buffer)));
  return {
    buffer,
    json: {
      asset: { version: "2.0" },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
      buffers: [{ byteLength: buffer.length }],
      bufferViews: arrays.map(([, { byteLength }]) => ({
        buffer: 0,
        byteOffset: (end += byteLength) - byteLength,
        byteLength,
      })),
      accessors: arrays.map(([type, values], bufferView) => ({
        bufferView,
        type,
        count: values.length / widths[type],
        componentType: values instanceof Float32Array ? 5126 : values instanceof Int16Array ? 5122 : 5123,
      })),
      ...json,
    },
  };
}

export function meshArrays(
  { points, faces }: { points: number[][]; faces: number[][] },
): [string, Numbers][] {
  return [["VEC3", new Float32Array(points.flat())], ["SCALAR", new Uint16Array(faces.flat())]];
}

export function glb({ json, buffer }: { json: object; buffer: Uint8Array }) {
  const words = (...values: number[]) => new Uint8Array(Uint32Array.from(values).buffer);
  const text = JSON.stringify(json), padded = Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4)));
  return new Uint8Array(Buffer.concat([
    words(0x46546c67, 2, 28 + padded.length + buffer.length, padded.length, 0x4e4f534a),
    padded,
    words(buffer.length, 0x004e4942),
    buffer,
  ]));
}

export function meshObject(id: number, { points, faces }: { points: number[][]; faces: number[][] }) {
  const vertices = points.map(([x, y, z]) => `<vertex x="${x}" y="${y}" z="${z}"/>`).join("");
  const triangles = faces.map(([a, b, c]) => `<triangle v1="${a}" v2="${b}" v3="${c}"/>`).join("");
  return `<object id="${id}"><mesh><vertices>${vertices}</vertices><triangles>${triangles}</triangles></mesh></object>`;
}

export function model(objects: string, items: string, unit = "millimeter") {
  return `<model unit="${unit}" xmlns:p="production"><resources>${objects}</resources><build>${items}</build></model>`;
}

export async function threeMf(main: string, others: Record<string, string> = {}) {
  const rels = '<Relationships><Relationship Target="/3D/main.model" Type="urn:x/3dmodel"/></Relationships>';
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, level: 0 });
  for (const [name, text] of Object.entries({ "_rels/.rels": rels, "3D/main.model": main, ...others })) {
    await zip.add(name, new TextReader(text));
  }
  return await zip.close();
}
