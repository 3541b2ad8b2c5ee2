// The records that the host lays out. planner/collision/layout.ts gives the same offsets on its side.

import { arcSquared } from "./series";

export const BALLS: i32 = 0;
export const BOX: i32 = 1;
export const MESH: i32 = 2;

/** A leaf of balls is five columns of four numbers: x, y, z, radius, distance from the origin. */
export const COLUMN: usize = 4 * 8;

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;
}

export function pointAt(first: usize, index: i32): Point {
  return changetype<Point>(first + <usize> index * offsetof<Point>());
}

export function setPoint(point: Point, x: f64, y: f64, z: f64): void {
  point.x = x;
  point.y = y;
  point.z = z;
}

/** A node of balls, or any body's root: a sphere and a box about one centre, in the shape's frame. */
@unmanaged
export class Node {
  x: f64;
  y: f64;
  z: f64;
  radius: f64;
  halfX: f64;
  halfY: f64;
  halfZ: f64;
  /** How far from the shape's origin its farthest corner or ball centre lies, and its own centre. */
  reach: f64;
  lever: f64;
  /** An inner node's two adjacent children, a mesh's first quad, or a leaf's primitives. */
  first: usize;
  /** A leaf's balls or corners; 0 in an inner node. */
  count: i32;
}

@unmanaged
export class Body {
  /** The shape lies within `radius` of its origin and is solid within `core`. */
  radius: f64;
  core: f64;
  root: Node;
  kind: i32;
}

/** At time t the position is p + t v and the rotation is q cos(t half) + u sin(t half). */
@unmanaged
export class Motion {
  px: f64;
  py: f64;
  pz: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  qx: f64;
  qy: f64;
  qz: f64;
  qw: f64;
  ux: f64;
  uy: f64;
  uz: f64;
  uw: f64;
  /** Negative while u still holds the final rotation: most motions never need the arc worked out. */
  half: f64;
}

/** A pair whose bounding spheres overlap between two times. Its size is a whole number of vectors. */
@unmanaged
export class Pending {
  enters: f64;
  leaves: f64;
  /** When a contact is most likely. */
  likeliest: f64;
  /** Lower goes first. */
  rank: f64;
  motion: Motion;
  otherMotion: Motion;
  body: i32;
  other: i32;
}

export function isStill(motion: Motion): bool {
  return motion.half == 0 && motion.vx == 0 && motion.vy == 0 && motion.vz == 0;
}

/** Turns the final rotation in u into the short arc that leads to it. */
export function resolveArc(m: Motion): void {
  if (m.half >= 0) return;
  const dot = m.qx * m.ux + m.qy * m.uy + m.qz * m.uz + m.qw * m.uw;
  const x = m.ux - dot * m.qx;
  const y = m.uy - dot * m.qy;
  const z = m.uz - dot * m.qz;
  const w = m.uw - dot * m.qw;
  const sine = sqrt(x * x + y * y + z * z + w * w);
  const scale = sine > 0 ? copysign(1 / sine, dot) : 0;
  m.ux = x * scale;
  m.uy = y * scale;
  m.uz = z * scale;
  m.uw = w * scale;
  m.half = sqrt(arcSquared(2 * sine * sine / (1 + abs(dot))));
}
