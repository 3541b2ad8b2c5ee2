// Convex hulls of a few corners (a ball's centre, a triangle, a box), by Gilbert, Johnson and Keerthi's
// iteration. The iteration only proposes directions. The gap along each is measured on the corners
// themselves, so a degenerate triangle or a stalled iteration can cost time but never safety.

import { Node } from "./records";
import { larger } from "./order";
import { ax, ay, az, bx, by, bz, spinB, tx, ty, tz, vx, vy, vz } from "./placement";

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;
}

const POINT: usize = 24;
const MAX_ROUNDS = 32;

/** Room for the simplex, then for A's placed corners. */
let workspace: usize;
export const HULL_WORKSPACE_BYTES: usize = 12 * POINT;

export function setHullWorkspace(address: usize): void {
  workspace = address;
}

export function pointAt(first: usize, index: i32): Point {
  return changetype<Point>(first + <usize> index * POINT);
}

function setPoint(point: Point, x: f64, y: f64, z: f64): void {
  point.x = x;
  point.y = y;
  point.z = z;
}

export function setCorner(index: i32, x: f64, y: f64, z: f64): void {
  setPoint(pointAt(workspace, 4 + index), x, y, z);
}

/** The simplex's nearest point to the origin, and a bit for each older vertex that it rests on. */
let nearX: f64, nearY: f64, nearZ: f64, nearSquared: f64, resting: i32;

function offer(x: f64, y: f64, z: f64, vertices: i32): void {
  const squared = x * x + y * y + z * z;
  if (!(squared < nearSquared)) return;
  nearX = x;
  nearY = y;
  nearZ = z;
  nearSquared = squared;
  resting = vertices;
}

/** Only faces with the newest vertex w can be nearer than before, so only they are tried. */
function approach(size: i32, wx: f64, wy: f64, wz: f64): void {
  offer(wx, wy, wz, 0);
  for (let i = 0; i < size; i++) {
    const p = pointAt(workspace, i);
    const ex = p.x - wx, ey = p.y - wy, ez = p.z - wz;
    const ee = ex * ex + ey * ey + ez * ez, ew = -(ex * wx + ey * wy + ez * wz);
    if (ew > 0 && ew < ee) {
      const along = ew / ee;
      offer(wx + along * ex, wy + along * ey, wz + along * ez, 1 << i);
    }
    for (let j = 0; j < i; j++) {
      const q = pointAt(workspace, j);
      const fx = q.x - wx, fy = q.y - wy, fz = q.z - wz;
      const nx = ey * fz - ez * fy, ny = ez * fx - ex * fz, nz = ex * fy - ey * fx;
      const area = nx * nx + ny * ny + nz * nz;
      // Barycentric weights as triple products, which stay accurate on slivers.
      const mx = wy * nz - wz * ny, my = wz * nx - wx * nz, mz = wx * ny - wy * nx;
      const u = fx * mx + fy * my + fz * mz, v = -(ex * mx + ey * my + ez * mz);
      if (u > 0 && v > 0 && u + v < area) {
        const height = (nx * wx + ny * wy + nz * wz) / area;
        offer(nx * height, ny * height, nz * height, (1 << i) | (1 << j));
      }
    }
  }
}

let farthestDot: f64;

function farthest(first: usize, count: i32, x: f64, y: f64, z: f64): Point {
  let found = pointAt(first, 0);
  let most = found.x * x + found.y * y + found.z * z;
  for (let i = 1; i < count; i++) {
    const point = pointAt(first, i);
    const along = point.x * x + point.y * y + point.z * z;
    found = select(point, found, along > most);
    most = larger(most, along);
  }
  farthestDot = most;
  return found;
}

/** How long the set corners stay above `height` along the unit direction n, as the leaf below them moves. */
function sweepPlane(corners: i32, leaf: Node, nx: f64, ny: f64, nz: f64, height: f64, growth: f64): f64 {
  // A point at the arm p rises along n at p . (n x spin).
  if (spinB > 0) {
    farthest(leaf.first, leaf.count, ny * bz - nz * by, nz * bx - nx * bz, nx * by - ny * bx);
    growth += farthestDot;
  }
  const mx = ny * az - nz * ay, my = nz * ax - nx * az, mz = nx * ay - ny * ax;
  const shared = growth - (nx * vx + ny * vy + nz * vz) + (mx * tx + my * ty + mz * tz);
  let rate: f64 = 0;
  for (let i = 0; i < corners; i++) {
    const p = pointAt(workspace, 4 + i), gap = nx * p.x + ny * p.y + nz * p.z - height;
    if (!(gap > 0)) return 0;
    rate = larger(rate, (shared - (mx * p.x + my * p.y + mz * p.z)) / gap);
  }
  return 1 / rate;
}

/** The one set corner against a leaf that is exactly its box, whose nearest point needs no iteration. */
export function sweepCornerAndBox(box: Node, keep: f64, growth: f64): f64 {
  const p = pointAt(workspace, 4);
  const dx = copysign(larger(abs(p.x - box.x) - box.halfX, 0), p.x - box.x);
  const dy = copysign(larger(abs(p.y - box.y) - box.halfY, 0), p.y - box.y);
  const dz = copysign(larger(abs(p.z - box.z) - box.halfZ, 0), p.z - box.z);
  const distance = sqrt(dx * dx + dy * dy + dz * dz);
  if (distance <= keep) return 0;
  const nx = dx / distance, ny = dy / distance, nz = dz / distance;
  return sweepPlane(1, box, nx, ny, nz, nx * p.x + ny * p.y + nz * p.z - distance + keep, growth);
}

/** How long the hull of the set corners stays `keep` from the leaf. Stops early once that is `enough`. */
export function sweepHulls(corners: i32, leaf: Node, keep: f64, growth: f64, enough: f64): f64 {
  const placed = workspace + 4 * POINT;
  const start = pointAt(placed, 0), target = pointAt(leaf.first, 0);
  nearSquared = Infinity;
  offer(start.x - target.x, start.y - target.y, start.z - target.z, 0);
  setPoint(pointAt(workspace, 0), nearX, nearY, nearZ);
  let size = 1;
  let safe: f64 = 0;
  for (let round = 0; round < MAX_ROUNDS && nearSquared > keep * keep; round++) {
    const distance = sqrt(nearSquared), inverse = 1 / distance;
    const nx = nearX * inverse, ny = nearY * inverse, nz = nearZ * inverse;
    const a = farthest(placed, corners, -nx, -ny, -nz);
    const lowest = -farthestDot;
    const b = farthest(leaf.first, leaf.count, nx, ny, nz);
    const gap = lowest - farthestDot;
    if (gap > keep) safe = larger(safe, sweepPlane(corners, leaf, nx, ny, nz, farthestDot + keep, growth));
    if (safe >= enough || gap >= distance * (1 - 1e-9)) break;

    const wx = a.x - b.x, wy = a.y - b.y, wz = a.z - b.z;
    const before = nearSquared;
    approach(size, wx, wy, wz);
    if (nearSquared >= before) break;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const vertex = pointAt(workspace, i);
      if (resting & (1 << i)) setPoint(pointAt(workspace, kept++), vertex.x, vertex.y, vertex.z);
    }
    setPoint(pointAt(workspace, kept), wx, wy, wz);
    size = kept + 1;
  }
  return safe;
}
