import type { Box, Mesh } from "../../planner/model/problem.ts";
import { boundingBox } from "./geometry.ts";

/** A connected, closed surface: x, y, z for each corner of each triangle. */
export interface Shell {
  corners: number[];
  box: Box;
}

/** The connected pieces of a welded mesh in which an even number of triangles meet at every edge. */
export function closedShells({ vertices, triangles }: Mesh): Shell[] {
  const count = vertices.length / 3;
  const leader = Int32Array.from({ length: count }, (_, index) => index);
  function find(index: number): number {
    while (leader[index] !== index) index = leader[index] = leader[leader[index]];
    return index;
  }
  const faces: number[][] = [];
  const oddEdges = new Set<number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const face = triangles.slice(at, at + 3);
    if (new Set(face).size < 3) continue;
    faces.push(face);
    face.forEach((from, side) => {
      const to = face[(side + 1) % 3];
      const edge = Math.min(from, to) * count + Math.max(from, to);
      if (!oddEdges.delete(edge)) oddEdges.add(edge);
      const [a, b] = [find(from), find(to)];
      leader[Math.max(a, b)] = Math.min(a, b);
    });
  }
  const open = new Set(Array.from(oddEdges, (edge) => find(edge % count)));
  const pieces = Map.groupBy(faces.filter(([first]) => !open.has(find(first))), ([first]) => find(first));
  return Array.from(pieces.values(), (piece) => {
    const corners = piece.flat().flatMap((index) => vertices.slice(3 * index, 3 * index + 3));
    return { corners, box: boundingBox(corners) };
  });
}

/** The ray from a point leans by these irrational slopes, so that it meets no edge of a drawn model exactly. */
const LEAN_X = Math.SQRT2 / 7;
const LEAN_Y = Math.PI / 11;

/** Whether a ray from the point crosses the shell an odd number of times. The winding of faces plays no part. */
export function isInside(point: number[], { corners, box }: Shell): boolean {
  if (point.some((value, axis) => value <= box.min[axis] || value >= box.max[axis])) return false;
  let inside = false;
  for (let at = 0; at < corners.length; at += 9) {
    // Sheared so that the ray is the z axis.
    const [a, b, c] = [at, at + 3, at + 6].map((corner) => {
      const z = corners[corner + 2] - point[2];
      return {
        x: corners[corner] - point[0] - LEAN_X * z,
        y: corners[corner + 1] - point[1] - LEAN_Y * z,
        z,
      };
    });
    const weights = [b.x * c.y - b.y * c.x, c.x * a.y - c.y * a.x, a.x * b.y - a.y * b.x];
    const side = Math.sign(weights[0]);
    const height = side * (weights[0] * a.z + weights[1] * b.z + weights[2] * c.z);
    if (height > 0 && weights.every((weight) => Math.sign(weight) === side)) inside = !inside;
  }
  return inside;
}
