// The entry points for sliding: turning the pieces that stop a step into bounds on the next try.
//
// A bound is taken where its pieces first meet, from their nearest points at that moment. Gathering all pieces
// within a step instead would take in the inner edges of a flat wall, which the body would then stumble on.

import { Blocker, blockerAt, blockersNoted, clearBlockers, MOST_BLOCKERS } from "./blockers";
import { nearestPoint, normalX, normalY, normalZ, separate } from "./hulls";
import { cornerCount, hullCorners, hullCount, hullRadius, placeCorners } from "./pieces";
import { armX, armY, armZ, placeInWorld, placeOnly, tx, ty, tz } from "./placement";
import {
  BOUND,
  Bound,
  boundAt,
  MOST_BOUNDS,
  MOVER,
  opening,
  PROJECTION_BYTES,
  projectTwists,
} from "./projection";
import { ROW_A, ROW_B, SCALES, setProjectionMemory } from "./projection";
import { Motion, pointAt, setPoint } from "./records";
import { CENTRES, PLACED, PLACED_LATER, POINT, workspace } from "./workspace";

export { workDone } from "./pair";

const LOG_BYTES: usize = MOST_BLOCKERS * offsetof<Blocker>();

let log: usize, movers: usize, frame: usize, robots: i32;
let count: i32;

/** The movers come first: one for each robot, and one more, all zero, that stands for whatever is fixed. */
export function slidingBytes(robotCount: i32): usize {
  return <usize> (robotCount + 1) * MOVER + LOG_BYTES + PROJECTION_BYTES;
}

/** Forgets all bounds. Steps will be traced in `tracedFrame`. */
export function beginSlide(address: usize, robotCount: i32, tracedFrame: usize): void {
  movers = address;
  robots = robotCount;
  frame = tracedFrame;
  log = movers + <usize> (robots + 1) * MOVER;
  setProjectionMemory(log + LOG_BYTES);
  count = 0;
}

export function beginTrace(): void {
  clearBlockers(log);
}

export function project(margin: f64, tolerance: f64): void {
  projectTwists(count, margin, tolerance);
}

function moverOf(motion: Motion): usize {
  // An obstacle's motion lies outside the frame, so its unsigned index is at least the number of robots.
  return movers + min((changetype<usize>(motion) - frame) / offsetof<Motion>(), <usize> robots) * MOVER;
}

/** The contact that was last measured, in the world: where it is, and the direction from B to A. */
let px: f64, py: f64, pz: f64, nx: f64, ny: f64, nz: f64;

/** Writes how a mover's twist moves its point at the arm (x, y, z) from its centroid along `sign` n. */
function writeRow(row: usize, mover: usize, x: f64, y: f64, z: f64, sign: f64): void {
  setPoint(pointAt(row, 0), nx, ny, nz);
  setPoint(pointAt(row, 1), y * nz - z * ny, z * nx - x * nz, x * ny - y * nx);
  for (let at: usize = 0; at < 48; at += 16) {
    const scales = f64x2.mul(f64x2.splat(sign), v128.load(mover + SCALES + at));
    v128.store(row + at, f64x2.mul(v128.load(row + at), scales));
  }
}

function writePlacedRow(row: usize, mover: usize, sign: f64): void {
  const c = pointAt(mover, 0), x = c.x, y = c.y, z = c.z;
  writeRow(row, mover, px - tx - armX(x, y, z), py - ty - armY(x, y, z), pz - tz - armZ(x, y, z), sign);
}

/** Sets the bound's row and gap from its pieces' nearest points at a time of the frame. False if they touch. */
function measure(bound: Bound, time: f64): bool {
  const a = bound.bodyA,
    b = bound.bodyB,
    placed = workspace + PLACED,
    near = pointAt(workspace + PLACED_LATER, 0);
  placeOnly(bound.motionA, bound.motionB, time);
  let least: f64 = Infinity, x: f64 = 0, y: f64 = 0, z: f64 = 0;
  for (let i = 0; i < hullCount(a, bound.pieceA); i++) {
    placeCorners(hullCorners(a, bound.pieceA, i, workspace + CENTRES), cornerCount(a), placed);
    for (let j = 0; j < hullCount(b, bound.pieceB); j++) {
      const corners = hullCorners(b, bound.pieceB, j, workspace + CENTRES + POINT);
      const radii = hullRadius(a, bound.pieceA, i) + hullRadius(b, bound.pieceB, j);
      const gap = separate(placed, cornerCount(a), corners, cornerCount(b), 0, least + radii) - radii;
      if (gap >= least) continue;
      least = gap;
      x = normalX;
      y = normalY;
      z = normalZ;
      // Any point on the line between the nearest points has the same moment, so a ball's centre will do.
      nearestPoint(near);
    }
  }
  if (!(least > 0)) return false;
  placeInWorld(bound.motionB, time);
  nx = armX(x, y, z);
  ny = armY(x, y, z);
  nz = armZ(x, y, z);
  px = armX(near.x, near.y, near.z) + tx;
  py = armY(near.x, near.y, near.z) + ty;
  pz = armZ(near.x, near.y, near.z) + tz;
  writePlacedRow(changetype<usize>(bound) + ROW_B, bound.moverB, -1);
  placeInWorld(bound.motionA, time);
  writePlacedRow(changetype<usize>(bound) + ROW_A, bound.moverA, 1);
  bound.gap = least;
  return true;
}

/**
 * Adds a bound for each of the `most` earliest pairs of pieces that stopped the last trace, which must have
 * been of the present twist. Its gap is carried back along the row to the step's start. Returns how many
 * were added.
 */
export function boundBlockers(most: i32): i32 {
  const before = count, oldest = max(blockersNoted - min(most, MOST_BLOCKERS), 0);
  for (let i = blockersNoted - 1; i >= oldest && count < MOST_BOUNDS; i--) {
    const bound = boundAt(count);
    memory.copy(changetype<usize>(bound), changetype<usize>(blockerAt(i)), offsetof<Blocker>());
    bound.moverA = moverOf(bound.motionA);
    bound.moverB = moverOf(bound.motionB);
    bound.mostMargin = Infinity;
    bound.force = 0;
    bound.idle = 0;
    if (!measure(bound, bound.time)) continue;
    bound.gap -= bound.time * opening(bound);
    count++;
  }
  return count - before;
}

/**
 * Adds a bound that no pieces stand behind. It keeps a point of robot `a` ahead of one of robot `b` along the
 * unit vector (x, y, z), each point given by its arm from the centroid. The present twist leaves `gapAtEnd`.
 */
// deno-fmt-ignore
export function boundPoints(
  a: i32, ax: f64, ay: f64, az: f64, b: i32, bx: f64, by: f64, bz: f64,
  x: f64, y: f64, z: f64, gapAtEnd: f64, mostMargin: f64,
): bool {
  if (count == MOST_BOUNDS) return false;
  const bound = boundAt(count++);
  nx = x;
  ny = y;
  nz = z;
  bound.pieceA = 0;
  bound.moverA = movers + <usize> a * MOVER;
  bound.moverB = movers + <usize> b * MOVER;
  writeRow(changetype<usize>(bound) + ROW_A, bound.moverA, ax, ay, az, 1);
  writeRow(changetype<usize>(bound) + ROW_B, bound.moverB, bx, by, bz, -1);
  bound.gap = gapAtEnd - opening(bound);
  bound.mostMargin = mostMargin;
  return true;
}

function isListed(bound: Bound, among: i32): bool {
  for (let i = 0; i < among; i++) {
    const other = boundAt(i);
    const samePieces = other.pieceA == bound.pieceA && other.pieceB == bound.pieceB;
    if (samePieces && other.motionA == bound.motionA && other.motionB == bound.motionB) return true;
  }
  return false;
}

/**
 * Moves on to a time of the last trace, where the next step starts. The contacts that bore a force within
 * `patience` steps are measured again there, and the other bounds are dropped. Returns how many are left.
 */
export function carryBounds(time: f64, patience: i32): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const bound = boundAt(i);
    if (!bound.pieceA) continue;
    if (bound.force > 0) bound.idle = 0;
    else if (++bound.idle > patience) continue;
    if (isListed(bound, kept) || !measure(bound, time)) continue;
    memory.copy(changetype<usize>(boundAt(kept++)), changetype<usize>(bound), BOUND);
  }
  return count = kept;
}
