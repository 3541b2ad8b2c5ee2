import { InputError } from "../../planner/model/input_error.ts";
import type { Box, Mesh } from "../../planner/model/problem.ts";
import { LIMITS } from "../limits.ts";

export interface MeshOptions {
  scale?: number | number[];
  /** The axis of the file that points up. It is turned to become z. */
  up?: "x" | "y" | "z";
  /** The point that is moved to the origin: the middle of the bounding box, or the mean of the vertices. */
  center?: "none" | "box" | "mean";
}

export type Point = [x: number, y: number, z: number];

export function pointAt(points: ArrayLike<number>, index: number): Point {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

export function boundingBox(vertices: number[]): Box {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  vertices.forEach((value, index) => {
    min[index % 3] = Math.min(min[index % 3], value);
    max[index % 3] = Math.max(max[index % 3], value);
  });
  return { min, max };
}

export function meanPoint(vertices: number[]): Point {
  const sum: Point = [0, 0, 0];
  vertices.forEach((value, index) => sum[index % 3] += value);
  return sum.map((total) => total / (vertices.length / 3)) as Point;
}

function mapVertices({ vertices, triangles }: Mesh, move: (...point: Point) => Point): Mesh {
  const moved: number[] = [];
  for (let at = 0; at < vertices.length; at += 3) {
    // Adding zero turns -0 into 0, which is all that JSON can store.
    for (const value of move(vertices[at], vertices[at + 1], vertices[at + 2])) moved.push(value + 0);
  }
  return { vertices: moved, triangles };
}

/** Applies a 4 x 4 affine matrix, given column by column. */
export function transformPoint(m: number[], x: number, y: number, z: number): Point {
  return [
    m[0] * x + m[4] * y + m[8] * z + m[12],
    m[1] * x + m[5] * y + m[9] * z + m[13],
    m[2] * x + m[6] * y + m[10] * z + m[14],
  ];
}

export function transformMesh(mesh: Mesh, matrix: number[]): Mesh {
  return mapVertices(mesh, (x, y, z) => transformPoint(matrix, x, y, z));
}

export function centerOn(mesh: Mesh, [cx, cy, cz]: number[]): Mesh {
  return mapVertices(mesh, (x, y, z) => [x - cx, y - cy, z - cz]);
}

/** Scales along the file's axes, then turns, then centres. */
export function placeMesh(mesh: Mesh, { scale = 1, up = "z", center = "none" }: MeshOptions): Mesh {
  const [sx, sy, sz] = typeof scale === "number" ? [scale, scale, scale] : scale;
  let placed = mapVertices(mesh, (x, y, z) => [x * sx, y * sy, z * sz]);
  if (up !== "z") placed = mapVertices(placed, (x, y, z) => up === "y" ? [x, -z, y] : [-z, y, x]);
  if (center === "mean") placed = centerOn(placed, meanPoint(placed.vertices));
  if (center === "box") {
    const { min, max } = boundingBox(placed.vertices);
    placed = centerOn(placed, min.map((low, axis) => (low + max[axis]) / 2));
  }
  const huge = placed.vertices.find((value) => !(Math.abs(value) <= LIMITS.coordinate));
  if (huge !== undefined) {
    throw new InputError(`the coordinate ${huge} is beyond the limit of ${LIMITS.coordinate}`);
  }
  return placed;
}
