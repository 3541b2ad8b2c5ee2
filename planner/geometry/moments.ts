import { KIND, primitivesOf } from "./primitives.ts";
import type { Shape } from "../model/problem.ts";

/** Where a body's surface lies in its own frame, whatever its origin and however finely it is cut. */
export interface Moments {
  centroid: number[];
  /** The 3 x 3 covariance about the centroid. */
  spread: number[];
  /** The root mean square distance from the centroid: the length that one radian counts for in the search. */
  size: number;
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
export function momentsOf(shape: Shape): Moments {
  const { kind, count, corners, points, radii } = primitivesOf(shape);
  const weights = radii.map((radius, piece) =>
    kind === KIND.mesh ? triangleArea(points, 9 * piece) : radius ** 2
  );
  if (!weights.some((weight) => weight > 0)) weights.fill(1);
  const total = corners * weights.reduce((sum, weight) => sum + weight);
  // Sums are taken about the first corner, so that a part far from its origin loses no digits.
  let sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0, round = 0;
  for (let piece = 0, at = 0; piece < count; piece++) {
    const share = weights[piece] / total;
    for (let corner = 0; corner < corners; corner++, at += 3) {
      const x = points[at] - points[0], y = points[at + 1] - points[1], z = points[at + 2] - points[2];
      sx += share * x, sy += share * y, sz += share * z;
      xx += share * x * x, yy += share * y * y, zz += share * z * z;
      xy += share * x * y, xz += share * x * z, yz += share * y * z;
      round += share * radii[piece] ** 2 / 3;
    }
  }
  const mean = [sx, sy, sz];
  const spread = [xx, xy, xz, xy, yy, yz, xz, yz, zz].map((sum, i) =>
    sum - mean[i % 3] * mean[Math.floor(i / 3)] + (i % 4 ? 0 : round)
  );
  const size = Math.sqrt(Math.max(spread[0] + spread[4] + spread[8], 0));
  return { centroid: mean.map((value, axis) => value + points[axis]), spread, size };
}
