import type { Mesh } from "../../../planner/problem.ts";
import { checkCount } from "../limits.ts";
import { mapVertices } from "./geometry.ts";

/** One primitive of one instance, in the file's frame. A part made of lines or points has no triangles. */
export interface Part extends Mesh {
  normals?: number[];
  texturePoints?: number[];
}

/** The part of glTF that Assimp writes for geometry: packed arrays in one buffer, and a matrix a node. */
interface Gltf {
  scenes: { nodes: number[] }[];
  nodes: { matrix?: number[]; mesh?: number; children?: number[] }[];
  meshes: { primitives: { mode: number; indices: number; attributes: Record<string, number> }[] }[];
  accessors: { bufferView: number; byteOffset?: number; count: number }[];
  bufferViews: { byteOffset?: number }[];
}

const JSON_START = 20;
const CHUNK_HEADER = 8;
const TRIANGLES_MODE = 4;

export function readGlbParts(glb: Uint8Array): Part[] {
  const jsonEnd = JSON_START + new DataView(glb.buffer).getUint32(JSON_START - CHUNK_HEADER, true);
  const gltf: Gltf = JSON.parse(new TextDecoder().decode(glb.subarray(JSON_START, jsonEnd)));

  function words(accessor: number, perEntry: number): ArrayBufferLike {
    const { bufferView, byteOffset = 0, count } = gltf.accessors[accessor];
    const start = jsonEnd + CHUNK_HEADER + (gltf.bufferViews[bufferView].byteOffset ?? 0) + byteOffset;
    return glb.buffer.slice(start, start + 4 * perEntry * count);
  }

  function floats(accessor: number, perEntry: number): number[] {
    return Array.from(new Float32Array(words(accessor, perEntry)));
  }

  const parts: Part[] = [];
  let triangles = 0;
  function visit(index: number, outer: number[][]): void {
    const { matrix, mesh, children = [] } = gltf.nodes[index];
    const matrices = matrix ? [matrix.map(shortestDecimal), ...outer] : outer;
    for (const { mode, indices, attributes } of mesh === undefined ? [] : gltf.meshes[mesh].primitives) {
      const local = {
        vertices: floats(attributes.POSITION, 3).map(shortestDecimal),
        triangles: mode === TRIANGLES_MODE ? Array.from(new Uint32Array(words(indices, 1))) : [],
      };
      checkCount("triangles", triangles += local.triangles.length / 3);
      parts.push({
        ...matrices.reduce(transform, local),
        ...("NORMAL" in attributes && { normals: floats(attributes.NORMAL, 3) }),
        ...("TEXCOORD_0" in attributes && { texturePoints: floats(attributes.TEXCOORD_0, 2) }),
      });
    }
    for (const child of children) visit(child, matrices);
  }
  for (const root of gltf.scenes[0].nodes) visit(root, []);
  return parts;
}

/** Assimp works in single precision. This gives back the 0.1 that the file had, not 0.10000000149. */
function shortestDecimal(single: number): number {
  const short = Number(single.toPrecision(7));
  return Math.fround(short) === single ? short : Number(single.toPrecision(9));
}

function transform(mesh: Mesh, m: number[]): Mesh {
  return mapVertices(mesh, (x, y, z) => [
    m[0] * x + m[4] * y + m[8] * z + m[12],
    m[1] * x + m[5] * y + m[9] * z + m[13],
    m[2] * x + m[6] * y + m[10] * z + m[14],
  ]);
}
