import type { Pose } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";

/** x, y and z for each point, in angstroms like all lengths in this folder. */
export type Points = Float64Array;

export function pointAt(points: Points, index: number): number[] {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

/** Between two points of one set. */
export function distance(points: Points, i: number, j: number): number {
  const x = points[3 * i] - points[3 * j];
  const y = points[3 * i + 1] - points[3 * j + 1];
  const z = points[3 * i + 2] - points[3 * j + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** Between one point's places in two sets. */
export function shift(from: Points, to: Points, index: number): number {
  const x = from[3 * index] - to[3 * index];
  const y = from[3 * index + 1] - to[3 * index + 1];
  const z = from[3 * index + 2] - to[3 * index + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function largestShift(from: Points, to: Points): number {
  let largest = 0;
  for (let index = 0; 3 * index < from.length; index++) largest = Math.max(largest, shift(from, to, index));
  return largest;
}

/** Of the box that three points span as seen from a fourth. Its sign is their handedness. */
export function signedVolume(points: Points, origin: number, a: number, b: number, c: number): number {
  const x = points[3 * origin], y = points[3 * origin + 1], z = points[3 * origin + 2];
  const ax = points[3 * a] - x, ay = points[3 * a + 1] - y, az = points[3 * a + 2] - z;
  const bx = points[3 * b] - x, by = points[3 * b + 1] - y, bz = points[3 * b + 2] - z;
  const cx = points[3 * c] - x, cy = points[3 * c + 1] - y, cz = points[3 * c + 2] - z;
  return ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
}

/** The angle from `a` to `d` about the bond from `b` to `c`, by the right hand, in radians. */
export function torsion(points: Points, a: number, b: number, c: number, d: number): number {
  const dot = (p: number, q: number, r: number, s: number): number =>
    [0, 1, 2].reduce(
      (sum, k) => sum + (points[3 * q + k] - points[3 * p + k]) * (points[3 * s + k] - points[3 * r + k]),
      0,
    );
  const length = distance(points, b, c);
  const cosine = dot(b, a, c, d) - dot(b, a, b, c) * dot(c, d, b, c) / length ** 2;
  return Math.atan2(signedVolume(points, b, c, a, d) / length, cosine);
}

/** The same angle, from -π to π. */
export function shortestTurn(radians: number): number {
  return radians - 2 * Math.PI * Math.round(radians / (2 * Math.PI));
}

export function pickPoints(points: Points, indices: number[]): Points {
  const picked = new Float64Array(3 * indices.length);
  for (let at = 0; at < picked.length; at++) picked[at] = points[3 * indices[Math.floor(at / 3)] + at % 3];
  return picked;
}

export function placePoints(pose: Pose, points: Points): Points {
  const placed = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) placed.set(placePoint(pose, pointAt(points, at / 3)), at);
  return placed;
}

/** From `first` up to, and without, `end`. */
export function indicesFrom(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, k) => first + k);
}

export function copyPoints(from: Points, to: Points, indices: Iterable<number>): void {
  for (const index of indices) {
    to[3 * index] = from[3 * index];
    to[3 * index + 1] = from[3 * index + 1];
    to[3 * index + 2] = from[3 * index + 2];
  }
}
