import { vec3 } from "../../libraries/gl_matrix.ts";
import { forEachFace, triangleCorners } from "../meshes/faces.ts";
import { meanPoint, type Point, pointAt, transformMesh } from "../meshes/geometry.ts";
import { IDENTITY } from "../meshes/matrix.ts";
import type { Part } from "../meshes/part.ts";

/** Assimp joins corners at one position whose normals and texture points are as near as this. */
const ALIKE = 1e-5;

/**
 * The point of its mesh that OMPL.app takes for a robot's origin: the mean of the vertices as Assimp lists
 * them. A position counts once for each normal and texture point that it has in each part, and lines count too.
 */
export function robotCenter(parts: Part[]): Point {
  return meanPoint(parts.flatMap((part) => {
    const { normalAt, matrix = IDENTITY } = part, surface = triangleCorners(part), lines: number[] = [];
    forEachFace(part, (first, size) => size === 2 && lines.push(first, first + 1));
    const vertices = [
      ...listed(part, surface, (at) => normalAt?.(surface[at]) ?? faceNormal(part, surface, at - at % 3)),
      ...listed(part, lines, (at) => normalAt?.(lines[at]) ?? []),
    ];
    return transformMesh({ vertices, triangles: [] }, matrix).vertices;
  }));
}

/** The positions of these corners, without those that Assimp joins to an earlier one. */
function listed(part: Part, corners: number[], normalOf: (at: number) => number[]): number[] {
  const seen = new Map<string, number[][][]>();
  const isAlike = (a: number[], b: number[]): boolean =>
    !(Math.hypot(...a.map((value, axis) => value - b[axis])) > ALIKE);
  return corners.flatMap((corner, at) => {
    const point = pointAt(part.points, part.corners[corner]), key = point.map(Math.fround).join();
    const look = [normalOf(at), part.textureAt?.(corner) ?? []], earlier = seen.get(key) ?? [];
    if (earlier.some((other) => isAlike(other[0], look[0]) && isAlike(other[1], look[1]))) return [];
    seen.set(key, [...earlier, look]);
    return point;
  });
}

/** OMPL.app has Assimp give face normals to a mesh that has none. */
function faceNormal({ points, corners }: Part, surface: number[], first: number): number[] {
  const [a, b, c] = [0, 1, 2].map((step) => pointAt(points, corners[surface[first + step]]));
  return vec3.normalize([], vec3.cross([], vec3.subtract([], b, a), vec3.subtract([], c, a))) as number[];
}
