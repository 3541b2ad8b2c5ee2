// Body A as body B sees it at one instant. The frame is B's, frozen at that instant, so it is inertial:
// A's origin moves through it at the constant velocity v, and each body turns at a constant angular velocity.
// All of this is in globals, which belong to the instance and so to one thread.

import { Motion } from "./records";
import { cosine, sine } from "./series";

// deno-fmt-ignore
export let r00: f64, r01: f64, r02: f64, r10: f64, r11: f64, r12: f64, r20: f64, r21: f64, r22: f64;
export let tx: f64, ty: f64, tz: f64;
export let vx: f64, vy: f64, vz: f64;
/** The angular velocities, and their lengths. */
export let ax: f64, ay: f64, az: f64, bx: f64, by: f64, bz: f64;
export let spinA: f64, spinB: f64;

let qx: f64, qy: f64, qz: f64, qw: f64;

/** Leaves the motion's angular velocity, 2 half u q*, turned by the matrix, in (ax, ay, az). */
function setAngularVelocity(m: Motion): void {
  const x = 2 * m.half * (m.ux * m.qw - m.uw * m.qx + m.uz * m.qy - m.uy * m.qz);
  const y = 2 * m.half * (m.uy * m.qw - m.uw * m.qy + m.ux * m.qz - m.uz * m.qx);
  const z = 2 * m.half * (m.uz * m.qw - m.uw * m.qz + m.uy * m.qx - m.ux * m.qy);
  ax = r00 * x + r01 * y + r02 * z;
  ay = r10 * x + r11 * y + r12 * z;
  az = r20 * x + r21 * y + r22 * z;
}

function rotationAt(m: Motion, time: f64): void {
  const angle = time * m.half;
  const c = angle == 0 ? 1 : cosine(angle), s = sine(angle);
  qx = m.qx * c + m.ux * s;
  qy = m.qy * c + m.uy * s;
  qz = m.qz * c + m.uz * s;
  qw = m.qw * c + m.uw * s;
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

/** Sets the matrix to the inverse of B's rotation, which is left in q, and A's origin in that frame. */
function enterFrame(a: Motion, b: Motion, time: f64): void {
  rotationAt(b, time);
  setMatrix(-qx, -qy, -qz, qw);
  const dx = a.px - b.px + time * (a.vx - b.vx);
  const dy = a.py - b.py + time * (a.vy - b.vy);
  const dz = a.pz - b.pz + time * (a.vz - b.vz);
  tx = armX(dx, dy, dz);
  ty = armY(dx, dy, dz);
  tz = armZ(dx, dy, dz);
}

/** After {@link enterFrame}, sets the matrix to A's rotation in it. */
function turnInFrame(a: Motion, time: f64): void {
  const x = -qx, y = -qy, z = -qz, w = qw;
  rotationAt(a, time);
  setMatrix(
    w * qx + x * qw + y * qz - z * qy,
    w * qy - x * qz + y * qw + z * qx,
    w * qz + x * qy - y * qx + z * qw,
    w * qw - x * qx - y * qy - z * qz,
  );
}

export function place(a: Motion, b: Motion, time: f64): void {
  spinA = 2 * a.half;
  spinB = 2 * b.half;
  enterFrame(a, b, time);
  setAngularVelocity(b);
  bx = ax;
  by = ay;
  bz = az;
  setAngularVelocity(a);
  const wx = a.vx - b.vx, wy = a.vy - b.vy, wz = a.vz - b.vz;
  vx = armX(wx, wy, wz);
  vy = armY(wx, wy, wz);
  vz = armZ(wx, wy, wz);
  turnInFrame(a, time);
}

/** As {@link place}, without the velocities. */
export function placeOnly(a: Motion, b: Motion, time: f64): void {
  enterFrame(a, b, time);
  turnInFrame(a, time);
}

/** Sets the matrix and the origin to one body's in the world. */
export function placeInWorld(m: Motion, time: f64): void {
  rotationAt(m, time);
  setMatrix(qx, qy, qz, qw);
  tx = m.px + time * m.vx;
  ty = m.py + time * m.vy;
  tz = m.pz + time * m.vz;
}

/** A point of A, as its offset from A's origin. */
export function armX(x: f64, y: f64, z: f64): f64 {
  return r00 * x + r01 * y + r02 * z;
}

export function armY(x: f64, y: f64, z: f64): f64 {
  return r10 * x + r11 * y + r12 * z;
}

export function armZ(x: f64, y: f64, z: f64): f64 {
  return r20 * x + r21 * y + r22 * z;
}

/**
 * A turning point accelerates by at most spin^2 arm. So for times t up to `horizon`, two points stray from
 * their tangents by at most t times this between them.
 */
export function drift(armA: f64, armB: f64, horizon: f64): f64 {
  return 0.5 * horizon * (spinA * spinA * armA + spinB * spinB * armB);
}
