// Proves that a hull of A stays apart from a hull of B, in B's frame, step by step.
//
// Over a step of length h, with s from 0 to 1, a corner strays from its chord by at most s (1 - s) h²/2 times
// its acceleration. The gap is measured along n = (1 - s) n0 + s n1, where n0 and n1 part the hulls at the two
// ends. As |n| <= 1, a gap along n is a distance, and for each two corners it is at least a quadratic in s.
// Because n turns with the bodies, an edge that rolls over another is proved in steps as long as the root of
// the gap; a fixed plane would allow only steps as long as the gap itself.
//
// A pair is given up only within `keep` + `slack`, or when a step that moves it by `slack` cannot be proved.

import { farthest, farthestDot, normalX, normalY, normalZ, separate } from "./hulls";
import { larger, smaller } from "./order";
import { bodyA, bodyB, keep, motionA, motionB, mustStop, slack } from "./pair";
import { cornerCount, hullCorners, hullCount, hullRadius } from "./pieces";
import { placeOnly, r00, r01, r02, r10, r11, r12, r20, r21, r22, tx, ty, tz } from "./placement";
import { pointAt, setPoint } from "./records";
import { CENTRES, PLACED, PLACED_LATER, TRANSFORM, TRANSFORMS, workspace } from "./workspace";

/** In B's frame, a point of A at the distance r from its origin accelerates by at most base + r perReach. */
let base: f64, perReach: f64;
let leastStep: f64;
/** The times of the two transforms that are kept, since every pair of hulls asks for the same ones. */
let firstTime: f64, lastTime: f64;

/** Whether the last direction found was of this pair of bodies. No answer may depend on an earlier query. */
let hasNormal: bool;

export function acceleration(reach: f64): f64 {
  return base + perReach * reach;
}

/** Takes up the ordered pair of bodies. B's turning adds the Coriolis and centrifugal terms. */
export function boundMotion(): void {
  const a = motionA, b = motionB, spinA = 2 * a.half, spinB = 2 * b.half;
  const x = a.px - b.px, y = a.py - b.py, z = a.pz - b.pz;
  const vx = a.vx - b.vx, vy = a.vy - b.vy, vz = a.vz - b.vz;
  const speed = sqrt(vx * vx + vy * vy + vz * vz);
  const endX = x + vx, endY = y + vy, endZ = z + vz;
  const apart = sqrt(larger(x * x + y * y + z * z, endX * endX + endY * endY + endZ * endZ));
  base = spinB * (2 * speed + spinB * apart);
  perReach = (spinA + spinB) * (spinA + spinB);
  leastStep = slack / (speed + spinB * apart + (spinA + spinB) * bodyA.root.reach);
  firstTime = lastTime = NaN;
  hasNormal = false;
}

function saveTransform(time: f64, out: usize): void {
  placeOnly(motionA, motionB, time);
  setPoint(pointAt(out, 0), r00, r10, r20);
  setPoint(pointAt(out, 1), r01, r11, r21);
  setPoint(pointAt(out, 2), r02, r12, r22);
  setPoint(pointAt(out, 3), tx, ty, tz);
}

function transformAt(time: f64, from: f64, until: f64): usize {
  const first = workspace + TRANSFORMS, last = first + TRANSFORM;
  if (time == from) {
    if (firstTime != time) saveTransform(firstTime = time, first);
    return first;
  }
  if (time == until) {
    if (lastTime != time) saveTransform(lastTime = time, last);
    return last;
  }
  saveTransform(time, last + TRANSFORM);
  return last + TRANSFORM;
}

let countA: i32, countB: i32, cornersB: usize;

function transformCorners(transform: usize, corners: usize, out: usize): void {
  for (let i = 0; i < countA; i++) {
    const p = pointAt(corners, i), placed = pointAt(out, i);
    const alongX = f64x2.mul(v128.load(transform), f64x2.splat(p.x));
    const alongY = f64x2.mul(v128.load(transform, 24), f64x2.splat(p.y));
    const alongZ = f64x2.mul(v128.load(transform, 48), f64x2.splat(p.z));
    v128.store(
      changetype<usize>(placed),
      f64x2.add(f64x2.add(alongX, alongY), f64x2.add(alongZ, v128.load(transform, 72))),
    );
    placed.z = load<f64>(transform, 16) * p.x + load<f64>(transform, 40) * p.y +
      load<f64>(transform, 64) * p.z + load<f64>(transform, 88);
  }
}

/** Up to which s the quadratic (1 - s)² first + 2 s (1 - s) middle + s² last is positive; 1 if throughout. */
function positiveShare(first: f64, middle: f64, last: f64): f64 {
  if (!(first > 0)) return 0;
  const discriminant = middle * middle - first * last;
  if (last > 0 && (middle >= 0 || discriminant < 0)) return 1;
  const share = first / (first - middle + sqrt(discriminant));
  return share > 0 ? smaller(share, 1 - 1e-12) : 0;
}

/** The share of a step that the one direction n proves. */
function shareByFixedPlane(now: usize, later: usize, nx: f64, ny: f64, nz: f64, least: f64, sag: f64): f64 {
  farthest(cornersB, countB, nx, ny, nz);
  const height = farthestDot + least;
  let share: f64 = 1;
  for (let i = 0; i < countA; i++) {
    const p = pointAt(now, i), q = pointAt(later, i);
    const first = nx * p.x + ny * p.y + nz * p.z - height, last = nx * q.x + ny * q.y + nz * q.z - height;
    share = smaller(share, positiveShare(first, 0.5 * (first + last) - sag, last));
  }
  return share;
}

/** The share of a step that is proved by turning from n to the direction that was last found. */
function shareByTurningPlane(now: usize, later: usize, nx: f64, ny: f64, nz: f64, least: f64, sag: f64): f64 {
  const mx = normalX, my = normalY, mz = normalZ;
  let share: f64 = 1;
  for (let i = 0; i < countA; i++) {
    const p = pointAt(now, i), q = pointAt(later, i);
    const first = nx * p.x + ny * p.y + nz * p.z - least, last = mx * q.x + my * q.y + mz * q.z - least;
    const middle = 0.5 * (nx * q.x + ny * q.y + nz * q.z + mx * p.x + my * p.y + mz * p.z) - least - sag;
    for (let j = 0; j < countB; j++) {
      const b = pointAt(cornersB, j);
      const before = nx * b.x + ny * b.y + nz * b.z, after = mx * b.x + my * b.y + mz * b.z;
      share = smaller(share, positiveShare(first - before, middle - 0.5 * (before + after), last - after));
    }
  }
  return share;
}

function proveHull(corners: usize, least: f64, from: f64, until: f64, tracing: bool): f64 {
  const now = workspace + PLACED, later = workspace + PLACED_LATER;
  transformCorners(transformAt(from, from, until), corners, now);
  transformCorners(transformAt(until, from, until), corners, later);
  let reachSquared: f64 = 0, travelSquared: f64 = 0;
  for (let i = 0; i < countA; i++) {
    const p = pointAt(corners, i), start = pointAt(now, i), end = pointAt(later, i);
    const x = end.x - start.x, y = end.y - start.y, z = end.z - start.z;
    reachSquared = larger(reachSquared, p.x * p.x + p.y * p.y + p.z * p.z);
    travelSquared = larger(travelSquared, x * x + y * y + z * z);
  }
  const bend = 0.25 * acceleration(sqrt(reachSquared));
  const wholeSag = bend * (until - from) * (until - from);
  // Neighbouring pieces are often parted by one plane.
  if (hasNormal && shareByFixedPlane(now, later, normalX, normalY, normalZ, least, wholeSag) == 1) {
    return Infinity;
  }
  const enough = least + sqrt(travelSquared) + wholeSag;
  let time = from, end = until, gap = separate(now, countA, cornersB, countB, least, enough);
  hasNormal = hasNormal || gap > 0;
  if (gap > enough) return Infinity;

  while (gap > least && !mustStop(3)) {
    const span = end - time, sag = bend * span * span, nx = normalX, ny = normalY, nz = normalZ;
    let share = shareByFixedPlane(now, later, nx, ny, nz, least, sag);
    if (share == 1 && end == until) return Infinity;
    const laterGap = separate(later, countA, cornersB, countB, least, Infinity), hits = !(laterGap > least);
    if (hits && !tracing) break;
    if (!hits && share < 1) share = larger(share, shareByTurningPlane(now, later, nx, ny, nz, least, sag));

    let next = 2 * span;
    if (share == 1) {
      if (end == until) return Infinity;
      time = end;
      gap = laterGap;
      memory.copy(now, later, PLACED_LATER - PLACED);
    } else {
      const step = share * span;
      if (span <= 1.001 * leastStep || hits && step < leastStep && gap < least + slack) break;
      // Stopping a little short leaves the next direction something to measure.
      time += larger(step - 0.25 * leastStep, 0.5 * step);
      next = larger(smaller(larger(4 * step, 0.125 * span), 0.5 * span), leastStep);
      transformCorners(transformAt(time, from, until), corners, now);
      gap = separate(now, countA, cornersB, countB, least, Infinity);
    }
    end = smaller(time + next, until);
    // A step lost in the rounding of the time would be taken for ever.
    if (!(end > time)) break;
    transformCorners(transformAt(end, from, until), corners, later);
  }
  return time;
}

/**
 * The time up to which two pieces are proved apart, from `from` on; infinite if that reaches `until`. Unless
 * `tracing`, any sign of a later contact ends the proof where it is. B's piece is not of balls.
 */
export function provePieces(a: usize, b: usize, from: f64, until: f64, tracing: bool): f64 {
  countA = cornerCount(bodyA);
  countB = cornerCount(bodyB);
  cornersB = b;
  let earliest: f64 = Infinity;
  for (let hull = 0, hulls = hullCount(bodyA, a); hull < hulls && (tracing || earliest > until); hull++) {
    const corners = hullCorners(bodyA, a, hull, workspace + CENTRES);
    const least = keep + hullRadius(bodyA, a, hull);
    earliest = smaller(earliest, proveHull(corners, least, from, smaller(until, earliest), tracing));
  }
  return earliest;
}
