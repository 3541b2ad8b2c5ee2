import { figure } from "../../planner/model/wording.ts";
import { cross, dot, subtract, type Vector } from "../../planner/geometry/vector.ts";

/** Triangles as three indices into `points`. */
export interface Surface {
  points: Vector[];
  faces: number[][];
}

/** Square to the triangle, and twice as long as its area. */
export function areaVector([a, b, c]: Vector[]): Vector {
  return cross(subtract(b, a), subtract(c, a));
}

/** Positive if the faces go anticlockwise as seen from outside. */
export function volumeOf({ points, faces }: Surface): number {
  const apex = points[faces[0][0]];
  return faces.reduce((sum, face) => {
    const corners = face.map((index) => points[index]);
    return sum + dot(areaVector(corners), subtract(corners[0], apex));
  }, 0) / 6;
}

/** The sides of faces that lie on each edge. Side k of face f is 3f + k, and runs from corner k to the next. */
export function sidesByEdge({ points, faces }: Surface): number[][] {
  const edges = Map.groupBy(Array.from({ length: 3 * faces.length }, (_, side) => side), (side) => {
    const [from, to] = endsOf(faces, side);
    return Math.min(from, to) * points.length + Math.max(from, to);
  });
  return [...edges.values()];
}

export function faceOf(side: number): number {
  return Math.floor(side / 3);
}

export function endsOf(faces: number[][], side: number): [from: number, to: number] {
  const face = faces[faceOf(side)];
  return [face[side % 3], face[(side + 1) % 3]];
}

export function placeText({ x, y, z }: Vector): string {
  return `(${[x, y, z].map((value) => figure(value)).join(", ")})`;
}
