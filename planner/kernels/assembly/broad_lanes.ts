// deno-fmt-ignore-file: the formatter would delete the decorators.
// Lanes are f32 copies of bounding spheres' motions, four bodies to a block, centred and scaled to the unit
// cube. They only rule pairs out, with a margin far above their rounding; f64 decides the rest.

import { Motion } from "./records";

/** A block is a vector each of x, y, z, their velocities, and the radius. */
export const BLOCK: usize = 7 * 16;
export const VELOCITY: usize = 3 * 16, RADIUS: usize = 6 * 16;
export const LANE_MARGIN: f64 = 1e-5;

let centreX: f64, centreY: f64, centreZ: f64, scale: f64;

/** The sphere that is being tested, in the lanes' units. Its radius includes the margins. */
export let sphereX: f32, sphereY: f32, sphereZ: f32, shiftX: f32, shiftY: f32, shiftZ: f32, sphereRadius: f32;

export function setLaneUnits(x: f64, y: f64, z: f64, size: f64): void {
  centreX = x;
  centreY = y;
  centreZ = z;
  scale = 1 / size;
}

export function laneAt(blocks: usize, index: i32): usize {
  return blocks + <usize> (index >> 2) * BLOCK + <usize> (index & 3) * 4;
}

@inline
export function fillLane(lane: usize, m: Motion, radius: f64): void {
  store<f32>(lane, <f32> ((m.px - centreX) * scale));
  store<f32>(lane, <f32> ((m.py - centreY) * scale), 16);
  store<f32>(lane, <f32> ((m.pz - centreZ) * scale), 32);
  store<f32>(lane, <f32> (m.vx * scale), 48);
  store<f32>(lane, <f32> (m.vy * scale), 64);
  store<f32>(lane, <f32> (m.vz * scale), 80);
  store<f32>(lane, <f32> (radius * scale), 96);
}

@inline
export function selectSphere(m: Motion, radius: f64): void {
  sphereX = <f32> ((m.px - centreX) * scale);
  sphereY = <f32> ((m.py - centreY) * scale);
  sphereZ = <f32> ((m.pz - centreZ) * scale);
  shiftX = <f32> (m.vx * scale);
  shiftY = <f32> (m.vy * scale);
  shiftZ = <f32> (m.vz * scale);
  sphereRadius = <f32> (radius * scale + LANE_MARGIN);
}

@inline
function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

/**
 * A bit for each lane of the block that comes within reach of a moving point; a lane of NaN never does. The
 * constants are passed in, or the caller's loop would build them anew for each block.
 */
@inline
export function nearLanes(
  block: usize,
  px: v128,
  py: v128,
  pz: v128,
  wx: v128,
  wy: v128,
  wz: v128,
  reach: v128,
  one: v128,
  tiny: v128,
): i32 {
  const dx = f32x4.sub(v128.load(block), px);
  const dy = f32x4.sub(v128.load(block, 16), py);
  const dz = f32x4.sub(v128.load(block, 32), pz);
  const vx = f32x4.sub(wx, v128.load(block, 48));
  const vy = f32x4.sub(wy, v128.load(block, 64));
  const vz = f32x4.sub(wz, v128.load(block, 80));
  const squaredSpeed = f32x4.add(dot(vx, vy, vz, vx, vy, vz), tiny);
  const middle = f32x4.div(dot(dx, dy, dz, vx, vy, vz), squaredSpeed);
  const time = f32x4.pmin(f32x4.pmax(middle, f32x4.splat(0)), one);
  const mx = f32x4.sub(dx, f32x4.mul(time, vx));
  const my = f32x4.sub(dy, f32x4.mul(time, vy));
  const mz = f32x4.sub(dz, f32x4.mul(time, vz));
  const radii = f32x4.add(reach, v128.load(block, 96));
  return i32x4.bitmask(f32x4.le(dot(mx, my, mz, mx, my, mz), f32x4.mul(radii, radii)));
}
