import earcut from "../../libraries/earcut.ts";
import { vec3 } from "../../libraries/gl_matrix.ts";
import { pointAt } from "./geometry.ts";
import type { Part } from "./part.ts";

/** Calls `visit` with the first corner and the size of each face. */
export function forEachFace({ corners, sizes }: Part, visit: (first: number, size: number) => void): void {
  for (let first = 0, face = 0; first < corners.length; face++) {
    const size = typeof sizes === "number" ? sizes : sizes[face];
    visit(first, size);
    first += size;
  }
}

/** Three of the part's corners for each triangle of its faces. A concave face keeps its notches open. */
export function triangleCorners(part: Part): number[] {
  const found: number[] = [];
  forEachFace(part, (first, size) => {
    if (size === 3) found.push(first, first + 1, first + 2);
    if (size <= 3) return;
    const outline = Array.from({ length: size }, (_, at) => pointAt(part.points, part.corners[first + at]));
    for (const corner of size === 4 ? splitQuadrilateral(outline) : splitPolygon(outline)) {
      found.push(first + corner);
    }
  });
  return found;
}

/** Along the diagonal from its reflex corner, or from its first if it has none. */
function splitQuadrilateral(outline: number[][]): number[] {
  const reflex = outline.findIndex((corner, at) => {
    const [next, across, last] = [1, 2, 3].map((step) => vec3.subtract([], outline[(at + step) % 4], corner));
    return vec3.angle(next, across) + vec3.angle(across, last) > Math.PI + 1e-9;
  });
  return fanOrder(4).map((corner) => (corner + Math.max(0, reflex)) % 4);
}

function splitPolygon(outline: number[][]): number[] {
  // The face is flattened along the axis on which it casts the largest shadow.
  const shadows = [[1, 2], [2, 0], [0, 1]].map(([u, v]) => {
    const flat = outline.map((point) => [point[u] - outline[0][u], point[v] - outline[0][v]]);
    const area = flat.reduce((sum, [x, y], at) => sum + x * flat.at(at - 1)![1] - y * flat.at(at - 1)![0], 0);
    return { flat, area: Math.abs(area) };
  });
  const { flat, area } = shadows.sort((a, b) => b.area - a.area)[0];
  return area > 0 ? earcut(flat.flat()) : fanOrder(outline.length);
}

/** The corners of a fan's triangles, as places in its list of `count` corners. */
export function fanOrder(count: number): number[] {
  return Array.from({ length: count - 2 }, (_, at) => [0, at + 1, at + 2]).flat();
}

export function stripOrder(count: number): number[] {
  return Array.from({ length: count - 2 }, (_, at) => [at + at % 2, at + 1 - at % 2, at + 2]).flat();
}
