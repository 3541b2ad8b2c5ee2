import { meanPoint, type Point } from "../meshes/geometry.ts";
import type { Part } from "../meshes/glb.ts";

/** Assimp joins two corners whose normals and texture coordinates agree to about this. */
const TOLERANCE = 1e-5;

/**
 * The point of its mesh that OMPL.app takes for a robot's origin: the mean of the vertices as Assimp lists
 * them, those of lines included. Within a part, a position counts once for each normal and texture point it has.
 */
export function robotCenter(parts: Part[]): Point {
  return meanPoint(parts.flatMap(listedVertices));
}

function listedVertices({ vertices, triangles, normals, texturePoints }: Part): number[] {
  const triple = (list: number[], index: number): number[] => list.slice(3 * index, 3 * index + 3);
  const corners = triangles.length > 0
    ? triangles
    : Array.from({ length: vertices.length / 3 }, (_, index) => index);
  const listed = new Map<string, number[]>();
  corners.forEach((index, at) => {
    const face = triple(triangles, Math.floor(at / 3)).map((corner) => triple(vertices, corner));
    const normal = normals ? triple(normals, index) : faceNormal(face);
    const look = [...normal, ...texturePoints?.slice(2 * index, 2 * index + 2) ?? []];
    const position = triple(vertices, index);
    listed.set(`${position} ${look.map((value) => Math.round(value / TOLERANCE))}`, position);
  });
  return [...listed.values()].flat();
}

/** OMPL.app has Assimp give face normals to a mesh that has none. A line has no face, and so no normal. */
function faceNormal([origin, ...ends]: number[][]): number[] {
  if (!origin) return [];
  const [u, v] = ends.map((end) => end.map((value, axis) => value - origin[axis]));
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  return normal.map((value) => value / Math.hypot(...normal));
}
