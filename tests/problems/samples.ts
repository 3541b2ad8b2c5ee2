import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { loadProblem } from "../../problems/load.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import { withTempDir } from "../support/cli.ts";

export type Files = Record<string, string | Uint8Array | object>;

export function withFiles<T>(files: Files, body: (dir: string) => T | Promise<T>) {
  return withTempDir(async (dir) => {
    for (const [name, content] of Object.entries(files)) {
      await Deno.mkdir(dirname(join(dir, name)), { recursive: true });
      const text = typeof content === "string" ? content : JSON.stringify(content);
      await Deno.writeFile(
        join(dir, name),
        content instanceof Uint8Array ? content : new TextEncoder().encode(text),
      );
    }
    return await body(dir);
  });
}

/** Loads the first of the files. */
export function load(files: Files, options = {}) {
  return withFiles(files, (dir) => loadProblem(join(dir, Object.keys(files)[0]), options));
}

export function refused(work: () => unknown, message: RegExp) {
  return assert.rejects(async () => await work(), (error: Error) => {
    assert.ok(error instanceof InputError, error.stack);
    assert.match(error.message, message);
    return true;
  });
}

export function assertNear(actual: number[], expected: number[], tolerance = 1e-6) {
  assert.equal(actual.length, expected.length);
  assert.ok(
    actual.every((value, at) => Math.abs(value - expected[at]) <= tolerance),
    `${actual} is not ${expected}`,
  );
}

export function utf16(text: string, order: "le" | "be" = "le") {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), order === "le");
  return new Uint8Array(view.buffer);
}

export const DISC_PROBLEM = {
  format: 1,
  name: "détour",
  space: "r2",
  bounds: { min: [0, 0], max: [10, 10] },
  clearance: 0.01,
  robots: [{ name: "rover", shape: { disc: 0.5 }, start: [1, 5], goal: [9, 5] }],
  obstacles: [{ name: "wall", box: { min: [4, 3], max: [6, 7] } }],
};

export function spatialProblem(shape: object, obstacles: object[] = []) {
  return {
    space: "se3",
    bounds: { min: [-50, -50, -50], max: [50, 50, 50] },
    robots: [{ shape, start: [0, 0, 0, 0, 0, 0, 1], goal: [30, 0, 0, 0, 0, 0, 1] }],
    obstacles,
  };
}

export interface Polyhedron {
  points: number[][];
  faces: number[][];
}

export function brick(min: number[], max: number[]): Polyhedron {
  const points = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) =>
    [0, 1, 2].map((axis) => (bits >> axis & 1 ? max : min)[axis])
  );
  return {
    points,
    faces: [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]],
  };
}

function fans({ faces }: Polyhedron) {
  return faces.flatMap(([first, ...rest]) => rest.slice(1).map((last, at) => [first, rest[at], last]));
}

export function inline(shape: Polyhedron) {
  return { vertices: shape.points.flat(), triangles: fans(shape).flat() };
}

export function obj({ points, faces }: Polyhedron) {
  return [
    ...points.map((p) => `v ${p.join(" ")}`),
    ...faces.map((f) => `f ${f.map((i) => i + 1).join(" ")}`),
    "",
  ].join("\n");
}

export function textStl(shape: Polyhedron) {
  const facets = fans(shape).map((face) =>
    `facet normal 0 0 0\nouter loop\n${
      face.map((i) => `vertex ${shape.points[i].join(" ")}\n`).join("")
    }endloop\nendfacet\n`
  );
  return `solid part\n${facets.join("")}endsolid part\n`;
}

export function binaryStl(shape: Polyhedron, header = "") {
  const faces = fans(shape);
  const bytes = new Uint8Array(84 + 50 * faces.length);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(header));
  view.setUint32(80, faces.length, true);
  faces.forEach((face, at) =>
    face.flatMap((i) => shape.points[i]).forEach((value, k) =>
      view.setFloat32(96 + 50 * at + 4 * k, value, true)
    )
  );
  return bytes;
}

function plyHeader({ points, faces }: Polyhedron, format: string) {
  return `ply\nformat ${format} 1.0\ncomment a sample\nelement vertex ${points.length}\n` +
    `property double x\nproperty double y\nproperty double z\nproperty uchar red\n` +
    `element face ${faces.length}\nproperty list uchar int vertex_indices\nend_header\n`;
}

export function textPly(shape: Polyhedron) {
  const rows = [
    ...shape.points.map((p) => [...p, 255]),
    ...shape.faces.map((face) => [face.length, ...face]),
  ];
  return plyHeader(shape, "ascii") + rows.map((row) => `${row.join(" ")}\n`).join("");
}

export function binaryPly(shape: Polyhedron, order: "little" | "big") {
  const inOrder = (values: Float64Array | Int32Array) => {
    const bytes = [...new Uint8Array(values.buffer)];
    return order === "little" ? bytes : bytes.reverse();
  };
  return new Uint8Array([
    ...new TextEncoder().encode(plyHeader(shape, `binary_${order}_endian`)),
    ...shape.points.flatMap((p) => [...p.flatMap((value) => inOrder(Float64Array.of(value))), 255]),
    ...shape.faces.flatMap((face) => [face.length, ...face.flatMap((i) => inOrder(Int32Array.of(i)))]),
  ]);
}

export const INSTANCE = '<instance_geometry url="#shape"/>';

export function collada(
  { points, faces }: Polyhedron,
  { asset = "", nodes = `<node>${INSTANCE}</node>`, library = "" } = {},
) {
  return `<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset>${asset}</asset>
<library_geometries><geometry id="shape"><mesh>
<source id="points"><float_array id="numbers" count="${3 * points.length}">${
    points.flat().join(" ")
  }</float_array>
<technique_common><accessor source="#numbers" count="${points.length}" stride="3">
<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
</accessor></technique_common></source>
<vertices id="corners"><input semantic="POSITION" source="#points"/></vertices>
<polylist count="${faces.length}"><input semantic="VERTEX" source="#corners" offset="0"/>
<vcount>${faces.map((face) => face.length).join(" ")}</vcount><p>${faces.flat().join(" ")}</p></polylist>
</mesh></geometry></library_geometries>
<library_nodes>${library}</library_nodes>
<library_visual_scenes><visual_scene id="all">${nodes}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#all"/></scene>
</COLLADA>
`;
}

export function movingAiMap(rows: string[]) {
  return `type octile\nheight ${rows.length}\nwidth ${rows[0].length}\nmap\n${rows.join("\n")}\n`;
}

/** The mesh of the first of the files, through a problem that names it. */
export async function meshOf(files: Files, options = {}, loadOptions = {}): Promise<Mesh> {
  const problem = spatialProblem({ mesh: Object.keys(files)[0], ...options });
  return (await load({ "p.json": problem, ...files }, loadOptions)).robots[0].shape.mesh;
}

export function off({ points, faces }: Polyhedron) {
  const rows = [[points.length, faces.length, 0], ...points, ...faces.map((face) => [face.length, ...face])];
  return `OFF\n${rows.map((row) => `${row.join(" ")}\n`).join("")}`;
}
