// Poses as seven numbers (a position, then a unit quaternion) at offsets of flat arrays.
import { type Pose, type SpaceName, spatialPose } from "../model/problem.ts";
import { quaternionDot, sameQuaternion } from "./quaternion.ts";
import { type Vector, vector } from "./vector.ts";

export const POSE = 7;

type Numbers = ArrayLike<number>;

export function copyPose(source: Numbers, from: number, out: Float64Array, at: number): void {
  for (let i = 0; i < POSE; i++) out[at + i] = source[from + i];
}

export function samePoseAt(poses: Numbers, a: number, b: number): boolean {
  return poses[a] === poses[b] && poses[a + 1] === poses[b + 1] && poses[a + 2] === poses[b + 2] &&
    sameQuaternion(poses, a + 3, b + 3);
}

export function shiftBetween(poses: Numbers, a: number, b: number): number {
  const x = poses[a] - poses[b], y = poses[a + 1] - poses[b + 1], z = poses[a + 2] - poses[b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The angle of the short arc, from its chord, which keeps small angles exact. */
export function angleBetween(poses: Numbers, a: number, b: number): number {
  if (sameQuaternion(poses, a + 3, b + 3)) return 0;
  const sign = quaternionDot(poses, a + 3, b + 3) < 0 ? -1 : 1;
  let squared = 0;
  for (let i = 3; i < POSE; i++) squared += (poses[a + i] - sign * poses[b + i]) ** 2;
  return 4 * Math.asin(Math.sqrt(squared) / 2);
}

/** Rounding must not take a robot that runs along the bounds outside them. */
function along(from: number, to: number, share: number): number {
  return Math.min(Math.max(from + share * (to - from), Math.min(from, to)), Math.max(from, to));
}

/** The pose at a share of the way from a to b. What does not change, and either end, is copied exactly. */
export function blend(
  poses: Numbers,
  a: number,
  b: number,
  share: number,
  out: Float64Array,
  at: number,
): void {
  if (share <= 0 || share >= 1) return copyPose(poses, share <= 0 ? a : b, out, at);
  for (let i = 0; i < 3; i++) out[at + i] = along(poses[a + i], poses[b + i], share);
  const half = angleBetween(poses, a, b) / 2;
  const first = half > 0 ? Math.sin((1 - share) * half) / Math.sin(half) : 1;
  const second = half > 0
    ? (quaternionDot(poses, a + 3, b + 3) < 0 ? -1 : 1) * Math.sin(share * half) / Math.sin(half)
    : 0;
  for (let i = 3; i < POSE; i++) out[at + i] = first * poses[a + i] + second * poses[b + i];
}

/** A pose in the form that its space writes. */
export function loadPose(space: SpaceName, poses: Numbers, at: number): Pose {
  const x = poses[at], y = poses[at + 1], z = poses[at + 5], w = poses[at + 6];
  if (space === "r2") return [x, y];
  if (space === "se2") return [x, y, Math.atan2(2 * z * w, w * w - z * z)];
  return [x, y, poses[at + 2], poses[at + 3], poses[at + 4], z, w];
}

/** Where a pose of seven numbers puts a point of its body. */
export function placePoint([px, py, pz, qx, qy, qz, qw]: Pose, [x, y, z]: number[]): number[] {
  const tx = 2 * (qy * z - qz * y), ty = 2 * (qz * x - qx * z), tz = 2 * (qx * y - qy * x);
  return [
    px + x + qw * tx + qy * tz - qz * ty,
    py + y + qw * ty + qz * tx - qx * tz,
    pz + z + qw * tz + qx * ty - qy * tx,
  ];
}

export function centroid(points: number[][]): number[] {
  return [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

/** A quaternion a little off unit length scales a large body by more than the proofs' margin. */
export function exactPose(pose: Pose): Pose {
  const length = pose.length === 7 ? Math.hypot(...pose.slice(3)) : 1;
  return Math.abs(length - 1) < 1e-15 ? pose : pose.map((value, i) => i < 3 ? value : value / length);
}

/** The pose at a share of an edge, in the form of its ends. */
export function poseBetween(from: Pose, to: Pose, share: number): Pose {
  if (from.length === 2) return [along(from[0], to[0], share), along(from[1], to[1], share)];
  copyPose(spatialPose(from), 0, ends, 0);
  copyPose(spatialPose(to), 0, ends, POSE);
  blend(ends, 0, POSE, share, ends, 2 * POSE);
  return loadPose(from.length === 3 ? "se2" : "se3", ends, 2 * POSE);
}

const ends = new Float64Array(3 * POSE);

export function originOf(pose: Pose): Vector {
  return vector(pose[0], pose[1], pose.length === 7 ? pose[2] : 0);
}
