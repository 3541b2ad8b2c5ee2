import { dot, norm, subtract, type Vector } from "../../planner/geometry/vector.ts";
import { areaVector, type Surface } from "./surface.ts";

const MOST_PASSES = 50;

/**
 * Where an outline moves across a thin triangle of a flat face, the triangle turns over, and its neighbour then
 * covers what should be gone. Flipping the edge between the two mends that. `normals` are from before the move.
 */
export function unfold({ points, faces }: Surface, normals: (Vector | undefined)[]): void {
  const key = (from: number, to: number): number => from * points.length + to;
  const faceAlong = new Map<number, number>();
  const enter = (face: number[], index: number): void =>
    face.forEach((from, at) => faceAlong.set(key(from, face[(at + 1) % 3]), index));
  faces.forEach(enter);

  function flipIfOver(index: number): boolean {
    const face = faces[index], normal = normals[index], corners = face.map((vertex) => points[vertex]);
    if (!normal || dot(areaVector(corners), normal) >= 0) return false;
    const lengths = corners.map((corner, at) => norm(subtract(corner, corners[(at + 1) % 3])));
    const longest = lengths.indexOf(Math.max(...lengths)),
      [a, b, c] = [0, 1, 2].map((k) => face[(longest + k) % 3]);
    const other = faceAlong.get(key(b, a)), otherNormal = normals[other ?? -1];
    if (!otherNormal || dot(normal, otherNormal) < 1 - 1e-4) return false;
    const d = faces[other!].find((vertex) => vertex !== a && vertex !== b)!;
    if (c === d || faceAlong.has(key(c, d))) return false;
    faceAlong.delete(key(a, b)), faceAlong.delete(key(b, a));
    enter(faces[index] = [c, a, d], index);
    enter(faces[other!] = [d, b, c], other!);
    return true;
  }
  for (let pass = 0; pass < MOST_PASSES && faces.filter((_, index) => flipIfOver(index)).length > 0; pass++);
}
