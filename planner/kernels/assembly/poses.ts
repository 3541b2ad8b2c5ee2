// Distances and straight motions of robots. A robot's block is `shifts` coordinates and then, if it turns, a
// unit quaternion (x, y, z, w), held here as two vectors.

import { arcSquared, cosine, quarterSine, sine } from "./series";

function sumOf(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

function dot(aLow: v128, aHigh: v128, bLow: v128, bHigh: v128): f64 {
  return sumOf(f64x2.add(f64x2.mul(aLow, bLow), f64x2.mul(aHigh, bHigh)));
}

/** -1 if the short arc from a leads to -b, else 1. */
function arcSign(a: usize, b: usize): f64 {
  return copysign<f64>(1, dot(v128.load(a), v128.load(a, 16), v128.load(b), v128.load(b, 16)));
}

/** The square of half the short arc's angle. The chord, unlike the dot product, is accurate near zero. */
function halfAngleSquared(a: usize, b: usize): f64 {
  const sign = f64x2.splat(arcSign(a, b));
  const low = f64x2.sub(v128.load(a), f64x2.mul(sign, v128.load(b)));
  const high = f64x2.sub(v128.load(a, 16), f64x2.mul(sign, v128.load(b, 16)));
  return arcSquared(dot(low, high, low, high));
}

function shiftSquared(a: usize, b: usize, shifts: usize): f64 {
  const x = load<f64>(a) - load<f64>(b);
  if (shifts == 1) return x * x;
  const y = load<f64>(a, 8) - load<f64>(b, 8);
  if (shifts == 2) return x * x + y * y;
  const z = load<f64>(a, 16) - load<f64>(b, 16);
  return x * x + y * y + z * z;
}

/**
 * The sum over `count` robots of their squared distances; `weight` is 0 if they do not turn. Positions come
 * first, and their sum alone is returned if it passes `cutoff`.
 */
export function sumOfSquares(
  a: usize,
  b: usize,
  count: usize,
  shifts: usize,
  weight: f64,
  l1: bool,
  cutoff: f64,
): f64 {
  const block = (weight > 0 ? shifts + 4 : shifts) << 3, end = count * block, rotation = shifts << 3;
  let sum: f64 = 0;
  for (let at: usize = 0; at < end; at += block) sum += shiftSquared(a + at, b + at, shifts);
  if (weight == 0 || sum > cutoff) return sum;
  for (let at: usize = 0; at < end; at += block) {
    const arc = 4 * weight * weight * halfAngleSquared(a + at + rotation, b + at + rotation);
    sum += l1 ? arc + 2 * sqrt(arc * shiftSquared(a + at, b + at, shifts)) : arc;
  }
  return sum;
}

/** Normalises, so that rounding cannot build up along a branch of the tree. */
function storeUnit(out: usize, low: v128, high: v128): void {
  const scale = f64x2.splat(1 / sqrt(dot(low, high, low, high)));
  v128.store(out, f64x2.mul(low, scale));
  v128.store(out, f64x2.mul(high, scale), 16);
}

/** Equal bits are how a still robot is recognised, so one that does not turn is copied, not worked out. */
function copyRotation(source: usize, out: usize): void {
  v128.store(out, v128.load(source));
  v128.store(out, v128.load(source, 16), 16);
}

function slerp(a: usize, b: usize, fraction: f64, out: usize): void {
  const half = sqrt(halfAngleSquared(a, b));
  if (half == 0) return copyRotation(a, out);
  const p = f64x2.splat(quarterSine((1 - fraction) * half));
  const q = f64x2.splat(quarterSine(fraction * half) * arcSign(a, b));
  const low = f64x2.add(f64x2.mul(p, v128.load(a)), f64x2.mul(q, v128.load(b)));
  storeUnit(out, low, f64x2.add(f64x2.mul(p, v128.load(a, 16)), f64x2.mul(q, v128.load(b, 16))));
}

export function interpolate(
  a: usize,
  b: usize,
  count: usize,
  shifts: usize,
  turns: bool,
  fraction: f64,
  out: usize,
): void {
  const rotation = shifts << 3, block = turns ? rotation + 32 : rotation;
  for (const end = a + count * block; a < end; a += block, b += block, out += block) {
    for (let at: usize = 0; at < rotation; at += 8) {
      store<f64>(out + at, load<f64>(a + at) + fraction * (load<f64>(b + at) - load<f64>(a + at)));
    }
    if (turns) slerp(a + rotation, b + rotation, fraction, out + rotation);
  }
}

/** Applies the world-frame rotation vector (x, y, z) to a quaternion. */
export function turn(q: usize, x: f64, y: f64, z: f64, out: usize): void {
  const angle = sqrt(x * x + y * y + z * z);
  if (angle == 0) return copyRotation(q, out);
  const s = sine(angle / 2) / angle, c = cosine(angle / 2);
  const qx = load<f64>(q), qy = load<f64>(q, 8), qz = load<f64>(q, 16), qw = load<f64>(q, 24);
  storeUnit(
    out,
    f64x2(c * qx + s * (x * qw + y * qz - z * qy), c * qy + s * (y * qw + z * qx - x * qz)),
    f64x2(c * qz + s * (z * qw + x * qy - y * qx), c * qw - s * (x * qx + y * qy + z * qz)),
  );
}
