// Body A as body B sees it at one instant. The frame is B's, frozen at that instant, so it is inertial:
// A's origin moves through it at a constant velocity, and each body's turning is bounded by its own spin.
// All of this is in globals, which belong to the instance and so to one thread.

import { Motion } from "./records";

// deno-fmt-ignore
export let r00: f64, r01: f64, r02: f64, r10: f64, r11: f64, r12: f64, r20: f64, r21: f64, r22: f64;
export let tx: f64, ty: f64, tz: f64;
export let vx: f64, vy: f64, vz: f64;
/** Radians in unit time. */
export let spinA: f64, spinB: f64;

let qx: f64, qy: f64, qz: f64, qw: f64;

function rotationAt(m: Motion, time: f64): void {
  const angle = time * m.half;
  const cosine = angle == 0 ? 1 : Math.cos(angle);
  const sine = angle == 0 ? 0 : Math.sin(angle);
  qx = m.qx * cosine + m.ux * sine;
  qy = m.qy * cosine + m.uy * sine;
  qz = m.qz * cosine + m.uz * sine;
  qw = m.qw * cosine + m.uw * sine;
}

function setMatrix(x: f64, y: f64, z: f64, w: f64): void {
  r00 = 1 - 2 * (y * y + z * z);
  r01 = 2 * (x * y - z * w);
  r02 = 2 * (x * z + y * w);
  r10 = 2 * (x * y + z * w);
  r11 = 1 - 2 * (x * x + z * z);
  r12 = 2 * (y * z - x * w);
  r20 = 2 * (x * z - y * w);
  r21 = 2 * (y * z + x * w);
  r22 = 1 - 2 * (x * x + y * y);
}

export function place(a: Motion, b: Motion, time: f64): void {
  spinA = 2 * a.half;
  spinB = 2 * b.half;
  rotationAt(b, time);
  const x = -qx, y = -qy, z = -qz, w = qw;
  setMatrix(x, y, z, w);

  const wx = a.vx - b.vx, wy = a.vy - b.vy, wz = a.vz - b.vz;
  vx = r00 * wx + r01 * wy + r02 * wz;
  vy = r10 * wx + r11 * wy + r12 * wz;
  vz = r20 * wx + r21 * wy + r22 * wz;
  const dx = a.px - b.px + time * wx, dy = a.py - b.py + time * wy, dz = a.pz - b.pz + time * wz;
  tx = r00 * dx + r01 * dy + r02 * dz;
  ty = r10 * dx + r11 * dy + r12 * dz;
  tz = r20 * dx + r21 * dy + r22 * dz;

  rotationAt(a, time);
  setMatrix(
    w * qx + x * qw + y * qz - z * qy,
    w * qy - x * qz + y * qw + z * qx,
    w * qz + x * qy - y * qx + z * qw,
    w * qw - x * qx - y * qy - z * qz,
  );
}

export function placedX(x: f64, y: f64, z: f64): f64 {
  return r00 * x + r01 * y + r02 * z + tx;
}

export function placedY(x: f64, y: f64, z: f64): f64 {
  return r10 * x + r11 * y + r12 * z + ty;
}

export function placedZ(x: f64, y: f64, z: f64): f64 {
  return r20 * x + r21 * y + r22 * z + tz;
}
