// The distance between two shapes by trying every pair of features: the plain reference for faster code.
import { vec3 } from "../../libraries/gl_matrix.ts";
import { polygonMesh } from "../../planner/model/polygon.ts";
import { type Pose, type Shape, spatialPose } from "../../planner/model/problem.ts";

type Point = number[];
/** A ball is a triangle with three equal corners and a radius. */
type Piece = { corners: Point[]; radius: number };

const minus = (a: Point, b: Point) => vec3.sub([], a, b) as Point;
const along = (a: Point, b: Point, t: number) => vec3.lerp([], a, b, t) as Point;
const sides = ([a, b, c]: Point[]) => [[a, b], [b, c], [c, a]];
const normalOf = ([a, b, c]: Point[]) => vec3.cross([], minus(b, a), minus(c, a)) as Point;

function pointToSegment(p: Point, a: Point, b: Point) {
  const t = vec3.dot(minus(p, a), minus(b, a)) / vec3.sqrDist(a, b) || 0;
  return vec3.dist(p, along(a, b, Math.min(1, Math.max(0, t))));
}

function pointToTriangle(p: Point, corners: Point[]) {
  const normal = normalOf(corners);
  const wide = vec3.len(normal) > 1e-11 * Math.max(...sides(corners).map(([a, b]) => vec3.sqrDist(a, b)));
  if (wide && sides(corners).every(([a, b]) => vec3.dot(normalOf([a, b, p]), normal) >= 0)) {
    return Math.abs(vec3.dot(minus(p, corners[0]), normal)) / vec3.len(normal);
  }
  return Math.min(...sides(corners).map(([a, b]) => pointToSegment(p, a, b)));
}

/** A segment is nearest a triangle at an end, where it meets the plane, or where it passes a side's line. */
function segmentToTriangle(a: Point, b: Point, corners: Point[]) {
  const direction = minus(b, a);
  const meetsPlane = (point: Point, normal: Point) =>
    vec3.dot(minus(point, a), normal) / vec3.dot(direction, normal);
  const passes = sides(corners).map(([c, d]) => {
    const across = vec3.cross([], direction, minus(d, c));
    return meetsPlane(c, vec3.cross([], across, minus(d, c)) as Point);
  });
  const places = [0, 1, meetsPlane(corners[0], normalOf(corners)), ...passes].filter((t) => t >= 0 && t <= 1);
  return Math.min(...places.map((t) => pointToTriangle(along(a, b, t), corners)));
}

function pieceToPiece(p: Piece, q: Piece) {
  const oneWay = (from: Piece, to: Piece) =>
    Math.min(...sides(from.corners).map(([a, b]) => segmentToTriangle(a, b, to.corners)));
  const cores = p.radius > 0
    ? pointToTriangle(p.corners[0], q.corners)
    : q.radius > 0
    ? pointToTriangle(q.corners[0], p.corners)
    : Math.min(oneWay(p, q), oneWay(q, p));
  return cores - p.radius - q.radius;
}

function localPieces(shape: Shape): Piece[] {
  if ("disc" in shape) return localPieces({ balls: [[0, 0, 0, shape.disc]] });
  if ("balls" in shape) {
    return shape.balls.map((ball) => ({ corners: Array(3).fill(ball.slice(0, 3)), radius: ball[3] }));
  }
  if ("box" in shape) {
    const { min, max } = shape.box;
    const corner = (bits: number) => [0, 1, 2].map((axis) => (bits >> axis & 1 ? max : min)[axis] ?? 0);
    return [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]]
      .flatMap(([a, b, c, d]) => [[a, b, c], [a, c, d]])
      .map((face) => ({ corners: face.map(corner), radius: 0 }));
  }
  const { vertices, triangles } = "polygon" in shape ? polygonMesh(shape.polygon) : shape.mesh;
  return Array.from({ length: triangles.length / 3 }, (_, face) => ({
    corners: triangles.slice(3 * face, 3 * face + 3).map((index) => vertices.slice(3 * index, 3 * index + 3)),
    radius: 0,
  }));
}

export function placePoint(point: Point, pose?: Pose) {
  const full = spatialPose(pose);
  return vec3.add([], vec3.transformQuat([], point, full.slice(3)), full) as Point;
}

function placedPieces(shape: Shape, pose?: Pose) {
  return localPieces(shape).map(({ corners, radius }) => ({
    corners: corners.map((corner) => placePoint(corner, pose)),
    radius,
  }));
}

function swallows(shape: Shape, pose: Pose | undefined, pieces: Piece[]) {
  if (!("box" in shape)) return false;
  const [x, y, z, qx, qy, qz, qw] = spatialPose(pose);
  return pieces.some(({ corners }) =>
    (vec3.transformQuat([], minus(corners[0], [x, y, z]), [-qx, -qy, -qz, qw]) as Point)
      .every((value, axis) => value >= (shape.box.min[axis] ?? 0) && value <= (shape.box.max[axis] ?? 0))
  );
}

/** The distance between two posed shapes: 0, up to rounding, if they meet. Only a mesh is hollow. */
export function shapeDistance(a: Shape, poseA: Pose | undefined, b: Shape, poseB: Pose | undefined): number {
  const [piecesA, piecesB] = [placedPieces(a, poseA), placedPieces(b, poseB)];
  if (swallows(a, poseA, piecesB) || swallows(b, poseB, piecesA)) return 0;
  let least = Infinity;
  for (const p of piecesA) for (const q of piecesB) least = Math.min(least, pieceToPiece(p, q));
  return Math.max(0, least);
}

/** The pose a fraction `t` along an edge, as seven numbers. */
export function poseBetween(from: Pose, to: Pose, t: number): Pose {
  const [a, b] = [spatialPose(from), spatialPose(to)];
  const cosine = a.slice(3).reduce((sum, value, k) => sum + value * b[3 + k], 0);
  const arc = Math.acos(Math.min(1, Math.abs(cosine)));
  const weight = (share: number) => arc < 1e-7 ? share : Math.sin(share * arc) / Math.sin(arc);
  const rotation = [3, 4, 5, 6].map((k) => weight(1 - t) * a[k] + weight(t) * (cosine < 0 ? -b[k] : b[k]));
  return [...along(a, b, t), ...rotation];
}
