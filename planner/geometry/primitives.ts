import type { Shape } from "../model/problem.ts";
import { polygonMesh } from "../model/polygon.ts";

/** The numbers are the kernel's. */
export const KIND = { balls: 0, box: 1, mesh: 2 } as const;

/** A shape as convex pieces, each the hull of `corners` points swollen by a radius. */
export interface Primitives {
  kind: number;
  count: number;
  corners: number;
  /** x, y, z of each corner of each piece. */
  points: Float64Array;
  radii: Float64Array;
}

export function primitivesOf(shape: Shape): Primitives {
  if ("polygon" in shape) return primitivesOf({ mesh: polygonMesh(shape.polygon) });
  if ("mesh" in shape) {
    const { vertices, triangles } = shape.mesh;
    const points = new Float64Array(3 * triangles.length);
    for (let corner = 0; corner < triangles.length; corner++) {
      for (let axis = 0; axis < 3; axis++) points[3 * corner + axis] = vertices[3 * triangles[corner] + axis];
    }
    const count = triangles.length / 3;
    return { kind: KIND.mesh, count, corners: 3, points, radii: new Float64Array(count) };
  }
  if ("box" in shape) {
    const points = new Float64Array(24).map((_, i) => {
      const axis = i % 3, corner = Math.floor(i / 3);
      return (corner >> axis & 1 ? shape.box.max : shape.box.min)[axis] ?? 0;
    });
    return { kind: KIND.box, count: 1, corners: 8, points, radii: new Float64Array(1) };
  }
  const balls = "disc" in shape ? [[0, 0, 0, shape.disc]] : shape.balls;
  const points = new Float64Array(3 * balls.length), radii = new Float64Array(balls.length);
  balls.forEach((ball, i) => {
    for (let axis = 0; axis < 3; axis++) points[3 * i + axis] = ball[axis];
    radii[i] = ball[3];
  });
  return { kind: KIND.balls, count: balls.length, corners: 1, points, radii };
}

/** Moves the pieces so that their corners' box is centred on the origin, and returns where its centre was. */
export function recentre({ points }: Primitives): number[] {
  return [0, 1, 2].map((axis) => {
    let low = Infinity, high = -Infinity;
    for (let i = axis; i < points.length; i += 3) {
      low = Math.min(low, points[i]);
      high = Math.max(high, points[i]);
    }
    const centre = (low + high) / 2;
    for (let i = axis; i < points.length; i += 3) points[i] -= centre;
    return centre;
  });
}

/** The shape lies within `radius` of its origin, and is solid within `core` (-Infinity if nowhere). */
export function radiiAboutOrigin(
  { kind, corners, points, radii }: Primitives,
): { radius: number; core: number } {
  let radius = 0, core = -Infinity;
  for (let i = 0; i < points.length; i += 3) {
    const arm = Math.sqrt(points[i] ** 2 + points[i + 1] ** 2 + points[i + 2] ** 2);
    const swelling = radii[Math.floor(i / 3 / corners)];
    radius = Math.max(radius, arm + swelling);
    if (kind === KIND.balls && swelling >= arm) core = Math.max(core, swelling - arm);
  }
  return { radius, core };
}
