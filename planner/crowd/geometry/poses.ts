// Poses as seven numbers (a position, then a unit quaternion) at offsets of flat arrays.
import type { Pose, SpaceName } from "../../model/problem.ts";

export const POSE = 7;

type Numbers = ArrayLike<number>;

export function copyPose(source: Numbers, from: number, out: Float64Array, at: number): void {
  for (let i = 0; i < POSE; i++) out[at + i] = source[from + i];
}

export function sameTurn(poses: Numbers, a: number, b: number): boolean {
  return poses[a + 3] === poses[b + 3] && poses[a + 4] === poses[b + 4] && poses[a + 5] === poses[b + 5] &&
    poses[a + 6] === poses[b + 6];
}

export function samePose(poses: Numbers, a: number, b: number): boolean {
  return poses[a] === poses[b] && poses[a + 1] === poses[b + 1] && poses[a + 2] === poses[b + 2] &&
    sameTurn(poses, a, b);
}

export function shiftBetween(poses: Numbers, a: number, b: number): number {
  const x = poses[a] - poses[b], y = poses[a + 1] - poses[b + 1], z = poses[a + 2] - poses[b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function turnDot(poses: Numbers, a: number, b: number): number {
  let dot = 0;
  for (let i = 3; i < POSE; i++) dot += poses[a + i] * poses[b + i];
  return dot;
}

/** The angle of the short arc, from its chord, which keeps small angles exact. */
export function angleBetween(poses: Numbers, a: number, b: number): number {
  if (sameTurn(poses, a, b)) return 0;
  const sign = turnDot(poses, a, b) < 0 ? -1 : 1;
  let squared = 0;
  for (let i = 3; i < POSE; i++) squared += (poses[a + i] - sign * poses[b + i]) ** 2;
  return 4 * Math.asin(Math.sqrt(squared) / 2);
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
  for (let i = 0; i < 3; i++) {
    const from = poses[a + i], to = poses[b + i];
    // Rounding must not take a robot that runs along the bounds outside them.
    out[at + i] = Math.min(Math.max(from + share * (to - from), Math.min(from, to)), Math.max(from, to));
  }
  const half = angleBetween(poses, a, b) / 2;
  const first = half > 0 ? Math.sin((1 - share) * half) / Math.sin(half) : 1;
  const second = half > 0 ? (turnDot(poses, a, b) < 0 ? -1 : 1) * Math.sin(share * half) / Math.sin(half) : 0;
  for (let i = 3; i < POSE; i++) out[at + i] = first * poses[a + i] + second * poses[b + i];
}

/** A pose in the form that its space writes. */
export function loadPose(space: SpaceName, poses: Numbers, at: number): Pose {
  const x = poses[at], y = poses[at + 1], z = poses[at + 5], w = poses[at + 6];
  if (space === "r2") return [x, y];
  if (space === "se2") return [x, y, Math.atan2(2 * z * w, w * w - z * z)];
  return [x, y, poses[at + 2], poses[at + 3], poses[at + 4], z, w];
}

/** The square of the least length of `p + t v` for t from 0 to 1. */
export function leastSquared(px: number, py: number, pz: number, vx: number, vy: number, vz: number): number {
  const closing = -(px * vx + py * vy + pz * vz);
  if (closing > 0) {
    const speed = vx * vx + vy * vy + vz * vz, time = closing < speed ? closing / speed : 1;
    px += time * vx;
    py += time * vy;
    pz += time * vz;
  }
  return px * px + py * py + pz * pz;
}

/** Turns a quaternion about the world's z. */
export function yawed([x, y, z, w]: number[], angle: number): number[] {
  const sine = Math.sin(angle / 2), cosine = Math.cos(angle / 2);
  return [cosine * x - sine * y, cosine * y + sine * x, cosine * z + sine * w, cosine * w - sine * z];
}
