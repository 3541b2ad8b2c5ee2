import {
  type Box,
  type Mesh,
  type Obstacle,
  type Pose,
  type Shape,
  spatialPose,
} from "../../../planner/model/problem.ts";
import { placePoint } from "../../../planner/geometry/poses.ts";
import { trapezoids } from "../../../planner/verify/trapezoids.ts";

// Corner i of a box takes its x, y and z from bits 0, 1 and 2 of i. Each group of four goes round a face.
const BOX_FACES = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
const CREASE_COSINE = Math.cos(Math.PI / 6);

export function boxCorners({ min, max }: Box): number[][] {
  return Array.from({ length: 8 }, (_, i) => [0, 1, 2].map((axis) => (i >> axis & 1 ? max : min)[axis] ?? 0));
}

/** `[x, y, z, radius]` for each ball of a shape; none for any other kind. */
export function ballsOf(shape: Shape): number[][] {
  if ("disc" in shape) return [[0, 0, 0, shape.disc]];
  return "balls" in shape ? shape.balls : [];
}

const triangleCache = new WeakMap<Shape, number[][][]>();

/** The corners of each triangle of a box, a polygon or a mesh. Files often hold a face twice; it comes once here. */
export function trianglesOf(shape: Shape): number[][][] {
  if ("box" in shape) return boxTriangles(shape.box);
  if (!triangleCache.has(shape)) {
    const all = "polygon" in shape
      ? polygonTriangles(shape.polygon)
      : "mesh" in shape
      ? meshTriangles(shape.mesh)
      : [];
    const distinct = new Map(all.map((corners) => [corners.map(String).sort().join(" "), corners]));
    triangleCache.set(shape, [...distinct.values()].filter((corners) => !Number.isNaN(normal(corners)[0])));
  }
  return triangleCache.get(shape)!;
}

/** A bit for each axis along which a box has no width. Its corners with such a bit repeat others. */
function flatAxes({ min, max }: Box): number {
  return [0, 1, 2].reduce((bits, axis) => min[axis] === max[axis] ? bits | 1 << axis : bits, 0);
}

function boxTriangles(box: Box): number[][][] {
  const corners = boxCorners(box), flat = flatAxes(box);
  return BOX_FACES.filter((face) => face.every((i) => !(i & flat)))
    .flatMap(([a, b, c, d]) => [[corners[a], corners[b], corners[c]], [corners[a], corners[c], corners[d]]]);
}

function boxEdges(box: Box): number[][][] {
  const corners = boxCorners(box), flat = flatAxes(box);
  return corners.flatMap((from, i) =>
    [1, 2, 4].filter((bit) => !(i & bit) && !((i | bit) & flat)).map((bit) => [from, corners[i | bit]])
  );
}

function polygonTriangles(polygon: number[][]): number[][][] {
  return trapezoids(polygon).flatMap((piece) => {
    const [a, b, c, d] = piece.map(({ x, y }) => [x, y, 0]);
    return [[a, b, c], [b, c, d]];
  });
}

function meshTriangles({ vertices, triangles }: Mesh): number[][][] {
  const corners = triangles.map((index) => vertices.slice(3 * index, 3 * index + 3));
  return Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3));
}

/** At right angles to a triangle, and twice its area long. */
function areaVector([a, b, c]: number[][]): number[] {
  const [u, v] = [b, c].map((corner) => corner.map((value, axis) => value - a[axis]));
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

/** Not a number for a triangle without area. */
function normal(corners: number[][]): number[] {
  const vector = areaVector(corners);
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}

/** The two ends of each edge where the surface stops or folds sharply, whichever way its faces wind. */
export function creasesOf(shape: Shape): number[][][] {
  if ("box" in shape) return boxEdges(shape.box);
  if ("polygon" in shape) {
    return shape.polygon.map((corner, i, all) => [[...corner, 0], [...all[(i + 1) % all.length], 0]]);
  }
  const edges = new Map<string, { ends: number[][]; normals: number[][] }>();
  for (const corners of trianglesOf(shape)) {
    const facing = normal(corners);
    for (let i = 0; i < 3; i++) {
      const ends = [corners[i], corners[(i + 1) % 3]];
      const key = ends.map(String).sort().join(" ");
      if (!edges.has(key)) edges.set(key, { ends, normals: [] });
      edges.get(key)!.normals.push(facing);
    }
  }
  const folds = ([first, ...others]: number[][]): boolean =>
    others.length === 0 ||
    others.some(([x, y, z]) => Math.abs(x * first[0] + y * first[1] + z * first[2]) < CREASE_COSINE);
  return [...edges.values()].filter(({ normals }) => folds(normals)).map(({ ends }) => ends);
}

/** Balls whose hull holds the shape at `pose`. A triangle's corner is a ball of no radius. */
export function hullOf(shape: Shape, pose?: Pose): number[][] {
  const corners = "box" in shape ? boxCorners(shape.box) : trianglesOf(shape).flat();
  const balls = [...ballsOf(shape), ...corners.map((corner) => [...corner, 0])];
  return pose ? balls.map((ball) => [...placePoint(pose, ball), ball[3]]) : balls;
}

/** The box around some balls. */
export function extentOf(balls: number[][]): Box {
  const box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  for (const ball of balls) {
    for (let axis = 0; axis < 3; axis++) {
      box.min[axis] = Math.min(box.min[axis], ball[axis] - ball[3]);
      box.max[axis] = Math.max(box.max[axis], ball[axis] + ball[3]);
    }
  }
  return box;
}

/**
 * How many faces a line of sight through the obstacles crosses, on average, and at least 1. By Crofton's
 * formula that is twice their area over the area of the box around them.
 */
export function wallsInSight(obstacles: Obstacle[]): number {
  const walls = obstacles.filter((shape) => trianglesOf(shape).length > 0);
  const { min, max } = extentOf(walls.flatMap((shape) => hullOf(shape, spatialPose(shape.pose))));
  const [x, y, z] = max.map((value, axis) => value - min[axis]);
  const area = walls.flatMap(trianglesOf).reduce(
    (sum, corners) => sum + Math.hypot(...areaVector(corners)) / 2,
    0,
  );
  return Math.max(1, area / (x * y + y * z + z * x));
}
