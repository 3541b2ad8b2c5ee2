// Vectors as values, for work off the hot path.

export type Vector = Readonly<Record<"x" | "y" | "z", number>>;

export const vector = (x: number, y: number, z: number): Vector => ({ x, y, z });
export const ZERO: Vector = vector(0, 0, 0);

/** A missing third coordinate is 0. */
export const vectorAt = (values: ArrayLike<number>, at = 0): Vector =>
  vector(values[at], values[at + 1], values[at + 2] ?? 0);

export const addScaled = (a: Vector, b: Vector, by: number): Vector =>
  vector(a.x + by * b.x, a.y + by * b.y, a.z + by * b.z);
export const subtract = (a: Vector, b: Vector): Vector => vector(a.x - b.x, a.y - b.y, a.z - b.z);
export const scale = ({ x, y, z }: Vector, by: number): Vector => vector(x * by, y * by, z * by);
export const dot = (a: Vector, b: Vector): number => a.x * b.x + a.y * b.y + a.z * b.z;
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const cross = (a: Vector, b: Vector): Vector =>
  vector(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);

/** The square of the least length of `p + t v` for t from 0 to 1. */
export function leastSquared(px: number, py: number, pz: number, vx: number, vy: number, vz: number): number {
  const closing = -(px * vx + py * vy + pz * vz);
  if (closing > 0) {
    const speed = vx * vx + vy * vy + vz * vz, time = closing < speed ? closing / speed : 1;
    px += time * vx;
    py += time * vy;
    pz += time * vz;
  }
  return px * px + py * py + pz * pz;
}

/** The least length of `p + t v` for t from 0 to 1. */
export const segmentDistance = (p: Vector, v: Vector): number =>
  Math.sqrt(leastSquared(p.x, p.y, p.z, v.x, v.y, v.z));
