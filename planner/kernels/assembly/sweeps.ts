// Each function returns a time for which two things surely stay `keep` apart, from the placed instant on.
// Translation is followed exactly. Turning is covered by letting the things swell at `growth`, the most that
// their points can move by it.

import { Node } from "./records";
// deno-fmt-ignore
import { placedX, placedY, placedZ, r00, r01, r02, r10, r11, r12, r20, r21, r22, spinA, spinB, vx, vy, vz } from "./placement";

/** A leaf of balls is five columns of this many numbers: x, y, z, radius, distance from the origin. */
export const LEAF_BALLS: usize = 4;
export const COLUMN: usize = LEAF_BALLS * 8;

/** The first root of |d + t v| = radii + t growth. */
export function sweepSpheres(a: Node, b: Node, keep: f64): f64 {
  const dx = placedX(a.x, a.y, a.z) - b.x;
  const dy = placedY(a.x, a.y, a.z) - b.y;
  const dz = placedZ(a.x, a.y, a.z) - b.z;
  const radii = a.radius + b.radius + keep;
  const constant = dx * dx + dy * dy + dz * dz - radii * radii;
  if (constant <= 0) return 0;
  const growth = spinA * a.lever + spinB * b.lever;
  const linear = dx * vx + dy * vy + dz * vz - radii * growth;
  const discriminant = linear * linear - (vx * vx + vy * vy + vz * vz - growth * growth) * constant;
  if (discriminant < 0) return Infinity;
  const divisor = sqrt(discriminant) - linear;
  return divisor > 0 ? constant / divisor : Infinity;
}

function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(ax, bx), f64x2.mul(ay, by)), f64x2.mul(az, bz));
}

/** The same root for every pair of balls of two leaves, two pairs at a time. */
export function sweepBalls(a: Node, b: Node, keep: f64): f64 {
  const zero = f64x2.splat(0), never = f64x2.splat(Infinity);
  const wx = f64x2.splat(vx), wy = f64x2.splat(vy), wz = f64x2.splat(vz);
  const speedSquared = f64x2.splat(vx * vx + vy * vy + vz * vz);
  const spin = f64x2.splat(spinB);
  const endA = a.first + (<usize> a.count << 3), endB = b.first + (<usize> b.count << 3);
  let earliest = never;
  for (let i = a.first; i < endA; i += 8) {
    const x = load<f64>(i), y = load<f64>(i, COLUMN), z = load<f64>(i, 2 * COLUMN);
    const cx = f64x2.splat(placedX(x, y, z));
    const cy = f64x2.splat(placedY(x, y, z));
    const cz = f64x2.splat(placedZ(x, y, z));
    const radius = f64x2.splat(load<f64>(i, 3 * COLUMN) + keep);
    const ownGrowth = f64x2.splat(load<f64>(i, 4 * COLUMN) * spinA);
    // The host repeats a leaf's last ball, so an odd count reads a real one.
    for (let j = b.first; j < endB; j += 16) {
      const dx = f64x2.sub(cx, v128.load(j));
      const dy = f64x2.sub(cy, v128.load(j, COLUMN));
      const dz = f64x2.sub(cz, v128.load(j, 2 * COLUMN));
      const radii = f64x2.add(radius, v128.load(j, 3 * COLUMN));
      const growth = f64x2.add(ownGrowth, f64x2.mul(spin, v128.load(j, 4 * COLUMN)));
      const constant = f64x2.sub(dot(dx, dy, dz, dx, dy, dz), f64x2.mul(radii, radii));
      if (v128.any_true(f64x2.le(constant, zero))) return 0;
      const linear = f64x2.sub(dot(dx, dy, dz, wx, wy, wz), f64x2.mul(radii, growth));
      const square = f64x2.sub(speedSquared, f64x2.mul(growth, growth));
      const discriminant = f64x2.sub(f64x2.mul(linear, linear), f64x2.mul(square, constant));
      // A negative discriminant gives NaN, which fails the comparison like any other miss.
      const divisor = f64x2.sub(f64x2.sqrt(discriminant), linear);
      const time = v128.bitselect(f64x2.div(constant, divisor), never, f64x2.gt(divisor, zero));
      earliest = f64x2.pmin(earliest, time);
    }
  }
  return min(f64x2.extract_lane(earliest, 0), f64x2.extract_lane(earliest, 1));
}

let entry: v128 = f64x2.splat(0), exit: v128 = f64x2.splat(0);

/** Narrows [entry, exit] to the times when two intervals overlap, with one lane for each side. */
function clipAxis(offset: f64, speed: f64, extent: f64, growth: f64): void {
  const zero = f64x2.splat(0), never = f64x2.splat(Infinity);
  const gap = f64x2(offset - extent, -offset - extent);
  const closing = f64x2(growth - speed, growth + speed);
  const time = f64x2.div(gap, closing);
  const meets = v128.bitselect(time, never, f64x2.gt(closing, zero));
  entry = f64x2.pmax(entry, v128.and(meets, f64x2.gt(gap, zero)));
  exit = f64x2.pmin(exit, v128.bitselect(time, never, f64x2.lt(closing, zero)));
}

/** Separates the nodes along the axes of B's box, taking the tighter of A's sphere and box on each. */
export function sweepBoxes(a: Node, b: Node, keep: f64): f64 {
  const growth = spinA * a.reach + spinB * b.reach;
  const extentX = min(a.radius, abs(r00) * a.halfX + abs(r01) * a.halfY + abs(r02) * a.halfZ);
  const extentY = min(a.radius, abs(r10) * a.halfX + abs(r11) * a.halfY + abs(r12) * a.halfZ);
  const extentZ = min(a.radius, abs(r20) * a.halfX + abs(r21) * a.halfY + abs(r22) * a.halfZ);
  entry = f64x2.splat(0);
  exit = f64x2.splat(Infinity);
  clipAxis(placedX(a.x, a.y, a.z) - b.x, vx, extentX + b.halfX + keep, growth);
  clipAxis(placedY(a.x, a.y, a.z) - b.y, vy, extentY + b.halfY + keep, growth);
  clipAxis(placedZ(a.x, a.y, a.z) - b.z, vz, extentZ + b.halfZ + keep, growth);
  const from = max(f64x2.extract_lane(entry, 0), f64x2.extract_lane(entry, 1));
  const until = min(f64x2.extract_lane(exit, 0), f64x2.extract_lane(exit, 1));
  return from > until ? Infinity : from;
}

/** How long a gap along the unit direction n, which points from B to A, stays open. */
export function sweepPlane(nx: f64, ny: f64, nz: f64, gap: f64, growth: f64): f64 {
  if (gap <= 0) return 0;
  const closing = growth - (nx * vx + ny * vy + nz * vz);
  return closing > 0 ? gap / closing : Infinity;
}

/** A placed ball against a leaf that is exactly its box. */
export function sweepBallAndBox(x: f64, y: f64, z: f64, radius: f64, growth: f64, box: Node): f64 {
  const dx = copysign(max(abs(x - box.x) - box.halfX, 0), x - box.x);
  const dy = copysign(max(abs(y - box.y) - box.halfY, 0), y - box.y);
  const dz = copysign(max(abs(z - box.z) - box.halfZ, 0), z - box.z);
  const distance = sqrt(dx * dx + dy * dy + dz * dz);
  return sweepPlane(dx / distance, dy / distance, dz / distance, distance - radius, growth);
}
