import earcut from "../../libraries/earcut.ts";
import type { Mesh } from "./problem.ts";

type Point = number[];

function side(a: Point, b: Point, c: Point): number {
  return Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
}

/** Positive when the corners go anticlockwise. */
export function signedArea(corners: Point[]): number {
  const [x, y] = corners[0];
  return corners.reduce((sum, a, i) => {
    const b = corners[(i + 1) % corners.length];
    return sum + (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
  }, 0) / 2;
}

/** The first corners of two sides that cross, if any do. Sides may touch, as those of a keyhole do. */
function findCrossing(corners: Point[]): [number, number] | undefined {
  const sides = corners.map((a, index) => {
    const b = corners[(index + 1) % corners.length];
    return { a, b, index, left: Math.min(a[0], b[0]), right: Math.max(a[0], b[0]) };
  }).sort((one, other) => one.left - other.left);
  for (const [i, { a, b, index, right }] of sides.entries()) {
    for (let j = i + 1; j < sides.length && sides[j].left <= right; j++) {
      const { a: c, b: d, index: other } = sides[j];
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) {
        return [Math.min(index, other), Math.max(index, other)];
      }
    }
  }
}

/** A polygon's solid as flat triangles. It must have passed {@link polygonFault}. */
export function polygonMesh(corners: Point[]): Mesh {
  const vertices = corners.flatMap(([x, y]) => [x, y, 0]);
  return { vertices, triangles: earcut(vertices, undefined, 3) };
}

/** Why these corners bound no one solid, if they do not. */
export function polygonFault(corners: Point[]): string | undefined {
  const crossing = findCrossing(corners);
  if (crossing) return `the sides after corners ${crossing.join(" and ")} cross`;
  const area = Math.abs(signedArea(corners)), { triangles } = polygonMesh(corners);
  let covered = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    covered += Math.abs(signedArea(triangles.slice(at, at + 3).map((corner) => corners[corner])));
  }
  if (area === 0 && covered === 0) return "it has no area";
  // An outline that crosses itself at a corner passes the test of sides, but its triangles do not add up.
  return Math.abs(covered - area) > 1e-9 * area ? "its outline crosses itself" : undefined;
}
