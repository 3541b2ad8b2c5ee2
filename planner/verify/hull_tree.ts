import type { Shape } from "../model/problem.ts";
import { trapezoids } from "./trapezoids.ts";
import { addScaled, norm, subtract, type Vector, vectorAt, ZERO } from "./vector.ts";

/**
 * Everything within `radius` of the convex hull of `corners`, in the body's frame. A leaf is exactly one
 * ball, box, triangle or trapezoid of the shape; any other hull contains all the leaves under it.
 */
export interface Hull {
  corners: Vector[];
  radius: number;
  /** How far from the body's origin the farthest corner is, its own or one under it. */
  lever: number;
  /** About the hull's width. It only guides the search. */
  size: number;
  halves?: [Hull, Hull];
}

export function boxCorners(min: Vector, max: Vector): Vector[] {
  const corners: Vector[] = [];
  for (const x of [min.x, max.x]) {
    for (const y of [min.y, max.y]) {
      corners.push({ x, y, z: min.z });
      if (max.z > min.z) corners.push({ x, y, z: max.z });
    }
  }
  // A copy has no spare room, which counts in a large mesh.
  return corners.slice();
}

function extent(hulls: Pick<Hull, "corners">[]): [min: Vector, max: Vector] {
  const min = { x: Infinity, y: Infinity, z: Infinity };
  const max = { x: -Infinity, y: -Infinity, z: -Infinity };
  for (const { corners } of hulls) {
    for (const { x, y, z } of corners) {
      min.x = Math.min(min.x, x), min.y = Math.min(min.y, y), min.z = Math.min(min.z, z);
      max.x = Math.max(max.x, x), max.y = Math.max(max.y, y), max.z = Math.max(max.z, z);
    }
  }
  return [min, max];
}

function hull(corners: Vector[], radius: number, halves?: [Hull, Hull]): Hull {
  const [min, max] = extent([{ corners }]);
  let lever = halves ? Math.max(halves[0].lever, halves[1].lever) : 0;
  for (const corner of corners) lever = Math.max(lever, norm(corner));
  return { corners, radius, lever, size: norm(subtract(max, min)) + 2 * radius, halves };
}

function leaves(shape: Shape): Hull[] {
  if ("disc" in shape) return [hull([ZERO], shape.disc)];
  if ("balls" in shape) return shape.balls.map((ball) => hull([vectorAt(ball)], ball[3]));
  if ("box" in shape) return [hull(boxCorners(vectorAt(shape.box.min), vectorAt(shape.box.max)), 0)];
  if ("polygon" in shape) return trapezoids(shape.polygon).map((corners) => hull(corners, 0));
  const { vertices, triangles } = shape.mesh;
  return Array.from(
    { length: triangles.length / 3 },
    (_, face) =>
      hull(triangles.slice(3 * face, 3 * face + 3).map((index) => vectorAt(vertices, 3 * index)), 0),
  );
}

/** Balls are held in a ball, which is quick to test and small to keep, and all else in a box. */
function enclose(parts: Hull[]): Hull {
  if (parts.length === 1) return parts[0];
  const [min, max] = extent(parts), widths = subtract(max, min);
  const axis = widths.x >= widths.y && widths.x >= widths.z ? "x" : widths.y >= widths.z ? "y" : "z";
  const sorted = parts
    .map((part) => ({ part, place: part.corners.reduce((sum, corner) => sum + corner[axis], 0) }))
    .sort((a, b) => a.place - b.place)
    .map(({ part }) => part);
  const middle = parts.length >> 1;
  const halves: [Hull, Hull] = [enclose(sorted.slice(0, middle)), enclose(sorted.slice(middle))];
  if (parts[0].corners.length > 1) return hull(boxCorners(min, max), 0, halves);
  const centre = addScaled(min, widths, 0.5);
  const radius = parts.reduce(
    (most, ball) => Math.max(most, norm(subtract(ball.corners[0], centre)) + ball.radius),
    0,
  );
  return hull([centre], radius, halves);
}

export interface HullTree {
  root: Hull;
  /** The whole shape is within this distance of its origin. */
  reach: number;
}

/** Nothing for a shape with no balls or no triangles. */
export function buildHullTree(shape: Shape): HullTree | undefined {
  const parts = leaves(shape);
  if (parts.length === 0) return undefined;
  const reach = parts.reduce((most, part) => Math.max(most, part.lever + part.radius), 0);
  return { root: enclose(parts), reach };
}
