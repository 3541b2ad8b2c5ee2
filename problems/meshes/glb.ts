import type { Mesh } from "../../planner/model/problem.ts";
import { transformMesh } from "./geometry.ts";
import { weld } from "./weld.ts";

/** The part of glTF that Assimp writes for geometry: packed arrays in one buffer, and a matrix a node. */
interface Gltf {
  scenes: { nodes: number[] }[];
  nodes: { matrix?: number[]; mesh?: number; children?: number[] }[];
  meshes: { primitives: { mode: number; indices: number; attributes: { POSITION: number } }[] }[];
  accessors: { bufferView: number; byteOffset?: number; count: number }[];
  bufferViews: { byteOffset?: number }[];
}

const JSON_START = 20;
const CHUNK_HEADER = 8;
const TRIANGLES_MODE = 4;

/** Every triangle of the scene, with its nodes' transforms applied. `found` counts repeated ones too. */
export function readGlb(glb: Uint8Array): { mesh: Mesh; found: number } {
  const jsonEnd = JSON_START + new DataView(glb.buffer).getUint32(JSON_START - CHUNK_HEADER, true);
  const gltf: Gltf = JSON.parse(new TextDecoder().decode(glb.subarray(JSON_START, jsonEnd)));

  function words(accessor: number, perEntry: number): ArrayBufferLike {
    const { bufferView, byteOffset = 0, count } = gltf.accessors[accessor];
    const start = jsonEnd + CHUNK_HEADER + (gltf.bufferViews[bufferView].byteOffset ?? 0) + byteOffset;
    return glb.buffer.slice(start, start + 4 * perEntry * count);
  }

  const whole: Mesh = { vertices: [], triangles: [] };
  let found = 0;
  function visit(index: number, outer: number[][]): void {
    const { matrix, mesh, children = [] } = gltf.nodes[index];
    const matrices = matrix ? [matrix.map(shortestDecimal), ...outer] : outer;
    for (const { mode, indices, attributes } of mesh === undefined ? [] : gltf.meshes[mesh].primitives) {
      if (mode !== TRIANGLES_MODE) continue;
      const corners = new Uint32Array(words(indices, 1));
      found += corners.length / 3;
      const part = weld(new Float32Array(words(attributes.POSITION, 3)), corners);
      for (const corner of part.triangles) whole.triangles.push(corner + whole.vertices.length / 3);
      const vertices = part.vertices.map(shortestDecimal);
      for (const value of matrices.reduce(transformMesh, { vertices, triangles: [] }).vertices) {
        whole.vertices.push(value);
      }
    }
    for (const child of children) visit(child, matrices);
  }
  for (const root of gltf.scenes[0].nodes) visit(root, []);
  return { mesh: whole, found };
}

/** Assimp works in single precision. This gives back the 0.1 that the file had, not 0.10000000149. */
function shortestDecimal(single: number): number {
  const short = Number(single.toPrecision(7));
  return Math.fround(short) === single ? short : Number(single.toPrecision(9));
}
