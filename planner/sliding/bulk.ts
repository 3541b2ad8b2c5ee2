import { KIND } from "../collision/layout.ts";
import { primitivesOf } from "../collision/primitives.ts";
import type { Shape } from "../model/problem.ts";

/** Where a body's surface lies in its own frame, whatever its origin and however finely it is cut. */
export interface Bulk {
  centroid: number[];
  /** The 3 x 3 covariance about the centroid. */
  spread: number[];
  /** The root mean square distance from the centroid: the length that one radian counts for in the search. */
  size: number;
}

const known = new WeakMap<Shape, Bulk>();

export function bulkOf(shape: Shape): Bulk {
  let bulk = known.get(shape);
  if (!bulk) known.set(shape, bulk = measure(shape));
  return bulk;
}

function triangleArea(points: Float64Array, at: number): number {
  const ux = points[at + 3] - points[at],
    uy = points[at + 4] - points[at + 1],
    uz = points[at + 5] - points[at + 2];
  const vx = points[at + 6] - points[at],
    vy = points[at + 7] - points[at + 1],
    vz = points[at + 8] - points[at + 2];
  return Math.sqrt((uy * vz - uz * vy) ** 2 + (uz * vx - ux * vz) ** 2 + (ux * vy - uy * vx) ** 2) / 2;
}

/** Each piece's area is shared among its corners. Pieces that all have none count equally. */
function measure(shape: Shape): Bulk {
  const { kind, count, corners, points, radii } = primitivesOf(shape);
  const weights = radii.map((radius, piece) =>
    kind === KIND.mesh ? triangleArea(points, 9 * piece) : radius ** 2
  );
  if (!weights.some((weight) => weight > 0)) weights.fill(1);
  const total = corners * weights.reduce((sum, weight) => sum + weight);
  const centroid = [0, 0, 0], spread = new Array<number>(9).fill(0);
  for (let at = 0; at < points.length; at++) {
    centroid[at % 3] += weights[Math.floor(at / 3 / corners)] / total * points[at];
  }
  for (let corner = 0; corner < count * corners; corner++) {
    const piece = Math.floor(corner / corners);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const product = (points[3 * corner + i] - centroid[i]) * (points[3 * corner + j] - centroid[j]);
        spread[3 * i + j] += weights[piece] / total * (product + (i === j ? radii[piece] ** 2 / 3 : 0));
      }
    }
  }
  return { centroid, spread, size: Math.sqrt(spread[0] + spread[4] + spread[8]) };
}
