// The gap between the convex hulls of a few corners (a ball's centre, a triangle, a box), by Gilbert, Johnson
// and Keerthi's iteration. The iteration only proposes directions. The gap along each is measured on the
// corners themselves, so a degenerate triangle or a stalled iteration can cost time but never safety.

import { larger } from "./order";
import { Point, pointAt, setPoint } from "./records";
import { SIMPLEX, workspace } from "./workspace";

const MAX_ROUNDS = 32;

function vertexAt(index: i32): Point {
  return pointAt(workspace + SIMPLEX, 2 * index);
}

/** The corner of the first hull that a vertex of the simplex came from. */
function sourceAt(index: i32): Point {
  return pointAt(workspace + SIMPLEX, 2 * index + 1);
}

function setVertex(index: i32, x: f64, y: f64, z: f64, source: Point): void {
  setPoint(vertexAt(index), x, y, z);
  setPoint(sourceAt(index), source.x, source.y, source.z);
}

let size: i32;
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
function approach(wx: f64, wy: f64, wz: f64): void {
  offer(wx, wy, wz, 0);
  for (let i = 0; i < size; i++) {
    const p = vertexAt(i);
    const ex = p.x - wx, ey = p.y - wy, ez = p.z - wz;
    const ee = ex * ex + ey * ey + ez * ez, ew = -(ex * wx + ey * wy + ez * wz);
    if (ew > 0 && ew < ee) {
      const along = ew / ee;
      offer(wx + along * ex, wy + along * ey, wz + along * ez, 1 << i);
    }
    for (let j = 0; j < i; j++) {
      const q = vertexAt(j);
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

export let farthestDot: f64;

export function farthest(first: usize, count: i32, x: f64, y: f64, z: f64): Point {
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

/** The unit direction, from the second hull to the first, along which {@link separate} measured its gap. */
export let normalX: f64, normalY: f64, normalZ: f64;

/**
 * A gap that the hulls surely have. It is their distance, except that the search ends once it has found more
 * than `enough`, or knows that they are within `least`.
 */
export function separate(a: usize, countA: i32, b: usize, countB: i32, least: f64, enough: f64): f64 {
  const start = pointAt(a, 0), target = pointAt(b, 0);
  nearSquared = Infinity;
  offer(start.x - target.x, start.y - target.y, start.z - target.z, 0);
  setVertex(0, nearX, nearY, nearZ, start);
  size = 1;
  let widest: f64 = 0;
  for (let round = 0; round < MAX_ROUNDS && nearSquared > least * least; round++) {
    const distance = sqrt(nearSquared), inverse = 1 / distance;
    const nx = nearX * inverse, ny = nearY * inverse, nz = nearZ * inverse;
    const p = farthest(a, countA, -nx, -ny, -nz);
    const lowest = -farthestDot;
    const q = farthest(b, countB, nx, ny, nz);
    const gap = lowest - farthestDot;
    if (gap > widest) {
      widest = gap;
      normalX = nx;
      normalY = ny;
      normalZ = nz;
    }
    if (gap > enough || gap >= distance * (1 - 1e-9)) break;

    const wx = p.x - q.x, wy = p.y - q.y, wz = p.z - q.z;
    const before = nearSquared;
    approach(wx, wy, wz);
    if (nearSquared >= before) break;
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const vertex = vertexAt(i);
      if (resting & (1 << i)) setVertex(kept++, vertex.x, vertex.y, vertex.z, sourceAt(i));
    }
    setVertex(kept, wx, wy, wz, p);
    size = kept + 1;
  }
  return widest;
}

/** Writes the first hull's nearest point, after a {@link separate} that ran to its end. */
export function nearestPoint(out: Point): void {
  const w = vertexAt(0), p = vertexAt(min(1, size - 1)), q = vertexAt(size - 1);
  const ex = p.x - w.x, ey = p.y - w.y, ez = p.z - w.z;
  const fx = q.x - w.x, fy = q.y - w.y, fz = q.z - w.z;
  const ee = ex * ex + ey * ey + ez * ez, ef = ex * fx + ey * fy + ez * fz, ff = fx * fx + fy * fy + fz * fz;
  const ew = -(ex * w.x + ey * w.y + ez * w.z), fw = -(fx * w.x + fy * w.y + fz * w.z);
  const area = ee * ff - ef * ef, isFace = size == 3 && area > 1e-14 * ee * ff;
  const u = isFace ? (ew * ff - fw * ef) / area : ee > 0 ? ew / ee : 0;
  const v = isFace ? (fw * ee - ew * ef) / area : 0;
  const a = sourceAt(0), b = sourceAt(min(1, size - 1)), c = sourceAt(size - 1);
  setPoint(
    out,
    a.x + u * (b.x - a.x) + v * (c.x - a.x),
    a.y + u * (b.y - a.y) + v * (c.y - a.y),
    a.z + u * (b.z - a.z) + v * (c.z - a.z),
  );
}
