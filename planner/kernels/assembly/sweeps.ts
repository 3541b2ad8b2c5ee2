// Each function returns a time for which two things surely stay `keep` apart, from the placed instant on; a
// result beyond `horizon` vouches only for `horizon`. Points are followed along their tangents, and what
// that leaves out is covered by letting the things swell at the rate `growth`.

import { farthest, farthestDot } from "./hulls";
import { larger, smaller } from "./order";
import { COLUMN, Node } from "./records";
import { armX, armY, armZ, ax, ay, az, bx, by, bz, drift, spinB } from "./placement";
import { r00, r01, r02, r10, r11, r12, r20, r21, r22, tx, ty, tz, vx, vy, vz } from "./placement";

/** The first root of |d + t u| = radii + t growth. */
export function sweepSpheres(a: Node, b: Node, keep: f64, horizon: f64): f64 {
  const x = armX(a.x, a.y, a.z), y = armY(a.x, a.y, a.z), z = armZ(a.x, a.y, a.z);
  const dx = x + tx - b.x, dy = y + ty - b.y, dz = z + tz - b.z;
  const radii = a.radius + b.radius + keep;
  const constant = dx * dx + dy * dy + dz * dz - radii * radii;
  if (constant <= 0) return 0;
  const ux = vx + ay * z - az * y - (by * b.z - bz * b.y);
  const uy = vy + az * x - ax * z - (bz * b.x - bx * b.z);
  const uz = vz + ax * y - ay * x - (bx * b.y - by * b.x);
  const growth = drift(a.lever, b.lever, horizon);
  const linear = dx * ux + dy * uy + dz * uz - radii * growth;
  const discriminant = linear * linear - (ux * ux + uy * uy + uz * uz - growth * growth) * constant;
  if (discriminant < 0) return Infinity;
  const divisor = sqrt(discriminant) - linear;
  return divisor > 0 ? constant / divisor : Infinity;
}

function dot(px: v128, py: v128, pz: v128, qx: v128, qy: v128, qz: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(px, qx), f64x2.mul(py, qy)), f64x2.mul(pz, qz));
}

/** One component of the velocity of a point of A relative to two of B. */
function relative(own: f64, spinP: f64, q: v128, spinQ: f64, p: v128): v128 {
  const turning = f64x2.sub(f64x2.mul(f64x2.splat(spinP), q), f64x2.mul(f64x2.splat(spinQ), p));
  return f64x2.sub(f64x2.splat(own), turning);
}

/** The same root for every pair of balls of two leaves, two pairs at a time. */
export function sweepBalls(a: Node, b: Node, keep: f64, horizon: f64): f64 {
  const zero = f64x2.splat(0), never = f64x2.splat(Infinity), driftB = f64x2.splat(drift(0, 1, horizon));
  const endA = a.first + (<usize> a.count << 3), endB = b.first + (<usize> b.count << 3);
  let earliest = never;
  for (let i = a.first; i < endA; i += 8) {
    const px = load<f64>(i), py = load<f64>(i, COLUMN), pz = load<f64>(i, 2 * COLUMN);
    const x = armX(px, py, pz), y = armY(px, py, pz), z = armZ(px, py, pz);
    const cx = f64x2.splat(x + tx), cy = f64x2.splat(y + ty), cz = f64x2.splat(z + tz);
    const wx = vx + ay * z - az * y, wy = vy + az * x - ax * z, wz = vz + ax * y - ay * x;
    const radius = f64x2.splat(load<f64>(i, 3 * COLUMN) + keep);
    const driftA = f64x2.splat(drift(load<f64>(i, 4 * COLUMN), 0, horizon));
    // The host repeats a leaf's last ball, so an odd count reads a real one.
    for (let j = b.first; j < endB; j += 16) {
      const qx = v128.load(j), qy = v128.load(j, COLUMN), qz = v128.load(j, 2 * COLUMN);
      const dx = f64x2.sub(cx, qx), dy = f64x2.sub(cy, qy), dz = f64x2.sub(cz, qz);
      const radii = f64x2.add(radius, v128.load(j, 3 * COLUMN));
      const constant = f64x2.sub(dot(dx, dy, dz, dx, dy, dz), f64x2.mul(radii, radii));
      if (v128.any_true(f64x2.le(constant, zero))) return 0;
      const ux = relative(wx, by, qz, bz, qy),
        uy = relative(wy, bz, qx, bx, qz),
        uz = relative(wz, bx, qy, by, qx);
      const growth = f64x2.add(driftA, f64x2.mul(driftB, v128.load(j, 4 * COLUMN)));
      const linear = f64x2.sub(dot(dx, dy, dz, ux, uy, uz), f64x2.mul(radii, growth));
      const square = f64x2.sub(dot(ux, uy, uz, ux, uy, uz), f64x2.mul(growth, growth));
      const discriminant = f64x2.sub(f64x2.mul(linear, linear), f64x2.mul(square, constant));
      // A negative discriminant gives NaN, which fails the comparison like any other miss.
      const divisor = f64x2.sub(f64x2.sqrt(discriminant), linear);
      const time = v128.bitselect(f64x2.div(constant, divisor), never, f64x2.gt(divisor, zero));
      earliest = f64x2.pmin(earliest, time);
    }
  }
  return smaller(f64x2.extract_lane(earliest, 0), f64x2.extract_lane(earliest, 1));
}

/** A point of A against the plane that faces it across its gap to a leaf that is exactly its box. */
function sweepPointAndBox(x: f64, y: f64, z: f64, box: Node, keep: f64, growth: f64): f64 {
  const dx = copysign(larger(abs(x - box.x) - box.halfX, 0), x - box.x);
  const dy = copysign(larger(abs(y - box.y) - box.halfY, 0), y - box.y);
  const dz = copysign(larger(abs(z - box.z) - box.halfZ, 0), z - box.z);
  const distance = sqrt(dx * dx + dy * dy + dz * dz);
  if (distance <= keep) return 0;
  const nx = dx / distance, ny = dy / distance, nz = dz / distance;
  const level = nx * x + ny * y + nz * z, gap = level - (level - distance + keep);
  if (!(gap > 0)) return 0;
  // A point at the arm p rises along n at p . (n x spin).
  if (spinB > 0) {
    farthest(box.first, box.count, ny * bz - nz * by, nz * bx - nx * bz, nx * by - ny * bx);
    growth += farthestDot;
  }
  const mx = ny * az - nz * ay, my = nz * ax - nx * az, mz = nx * ay - ny * ax;
  const shared = growth - (nx * vx + ny * vy + nz * vz) + (mx * tx + my * ty + mz * tz);
  return 1 / larger(0, (shared - (mx * x + my * y + mz * z)) / gap);
}

export function sweepBallsAndBox(a: Node, box: Node, keep: f64, horizon: f64): f64 {
  for (let i = a.first, end = i + (<usize> a.count << 3); i < end; i += 8) {
    const px = load<f64>(i), py = load<f64>(i, COLUMN), pz = load<f64>(i, 2 * COLUMN);
    const x = armX(px, py, pz) + tx, y = armY(px, py, pz) + ty, z = armZ(px, py, pz) + tz;
    const growth = drift(load<f64>(i, 4 * COLUMN), box.reach, horizon);
    horizon = min(horizon, sweepPointAndBox(x, y, z, box, load<f64>(i, 3 * COLUMN) + keep, growth));
  }
  return horizon;
}

/** With a lane for each side of an axis: when a gap closes, and when an overlap opens. */
function closesAt(gap: v128, closing: v128, time: v128): v128 {
  const zero = f64x2.splat(0);
  return v128.and(v128.bitselect(time, f64x2.splat(Infinity), f64x2.gt(closing, zero)), f64x2.gt(gap, zero));
}

function opensAt(closing: v128, time: v128): v128 {
  return v128.bitselect(time, f64x2.splat(Infinity), f64x2.lt(closing, f64x2.splat(0)));
}

/** Separates the nodes along the axes of B's box, taking the tighter of A's sphere and box on each. */
export function sweepBoxes(a: Node, b: Node, keep: f64, horizon: f64): f64 {
  const x = armX(a.x, a.y, a.z), y = armY(a.x, a.y, a.z), z = armZ(a.x, a.y, a.z);
  const dx = x + tx - b.x, dy = y + ty - b.y, dz = z + tz - b.z;
  const ex = smaller(a.radius, abs(r00) * a.halfX + abs(r01) * a.halfY + abs(r02) * a.halfZ);
  const ey = smaller(a.radius, abs(r10) * a.halfX + abs(r11) * a.halfY + abs(r12) * a.halfZ);
  const ez = smaller(a.radius, abs(r20) * a.halfX + abs(r21) * a.halfY + abs(r22) * a.halfZ);
  let ux = vx + ay * z - az * y, uy = vy + az * x - ax * z, uz = vz + ax * y - ay * x;
  // A point's velocity differs from its centre's by at most the spin times its extents across the axis.
  const bend = drift(a.reach, b.reach, horizon);
  let gx = bend + abs(ay) * ez + abs(az) * ey;
  let gy = bend + abs(az) * ex + abs(ax) * ez;
  let gz = bend + abs(ax) * ey + abs(ay) * ex;
  if (spinB > 0) {
    ux -= by * b.z - bz * b.y;
    uy -= bz * b.x - bx * b.z;
    uz -= bx * b.y - by * b.x;
    gx += abs(by) * b.halfZ + abs(bz) * b.halfY;
    gy += abs(bz) * b.halfX + abs(bx) * b.halfZ;
    gz += abs(bx) * b.halfY + abs(by) * b.halfX;
  }
  const gapX = f64x2.sub(f64x2(dx, -dx), f64x2.splat(ex + b.halfX + keep)),
    closingX = f64x2(gx - ux, gx + ux);
  const gapY = f64x2.sub(f64x2(dy, -dy), f64x2.splat(ey + b.halfY + keep)),
    closingY = f64x2(gy - uy, gy + uy);
  const gapZ = f64x2.sub(f64x2(dz, -dz), f64x2.splat(ez + b.halfZ + keep)),
    closingZ = f64x2(gz - uz, gz + uz);
  const timeX = f64x2.div(gapX, closingX),
    timeY = f64x2.div(gapY, closingY),
    timeZ = f64x2.div(gapZ, closingZ);
  const entries = f64x2.pmax(
    f64x2.pmax(closesAt(gapX, closingX, timeX), closesAt(gapY, closingY, timeY)),
    closesAt(gapZ, closingZ, timeZ),
  );
  const exits = f64x2.pmin(
    f64x2.pmin(opensAt(closingX, timeX), opensAt(closingY, timeY)),
    opensAt(closingZ, timeZ),
  );
  const entry = larger(f64x2.extract_lane(entries, 0), f64x2.extract_lane(entries, 1));
  return entry > smaller(f64x2.extract_lane(exits, 0), f64x2.extract_lane(exits, 1)) ? Infinity : entry;
}
