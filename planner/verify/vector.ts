export interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

export const ZERO: Vector = { x: 0, y: 0, z: 0 };

/** A missing third coordinate is 0. */
export function vectorAt(values: readonly number[], offset = 0): Vector {
  return { x: values[offset], y: values[offset + 1], z: values[offset + 2] ?? 0 };
}

/** `a + factor * b`. */
export function addScaled(a: Vector, b: Vector, factor: number): Vector {
  return { x: a.x + factor * b.x, y: a.y + factor * b.y, z: a.z + factor * b.z };
}

export function subtract(a: Vector, b: Vector): Vector {
  return { x: a.x - b.x, y: a.y - b.y, z: a.z - b.z };
}

export function scale(a: Vector, factor: number): Vector {
  return { x: a.x * factor, y: a.y * factor, z: a.z * factor };
}

export function dot(a: Vector, b: Vector): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function cross(a: Vector, b: Vector): Vector {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** How near the origin comes to the segment from `start` to `start + along`. */
export function segmentDistance(start: Vector, along: Vector): number {
  const share = Math.min(1, Math.max(0, -dot(start, along) / dot(along, along) || 0));
  return norm(addScaled(start, along, share));
}
