// Unit quaternions (x, y, z, w), most of them at offsets of a flat array.

/** Closer than this to a half turn, rounding could make a reader take the other arc than the one proved. */
const HALF_TURN_DOT = 1e-9;

/** Whether the turn from a to b has one short arc, as an edge's must. */
export function hasShortArc(data: ArrayLike<number>, a: number, b: number): boolean {
  return Math.abs(quaternionDot(data, a, b)) > HALF_TURN_DOT;
}

export function quaternionDot(data: ArrayLike<number>, a: number, b: number): number {
  return data[a] * data[b] + data[a + 1] * data[b + 1] + data[a + 2] * data[b + 2] +
    data[a + 3] * data[b + 3];
}

export function sameQuaternion(data: ArrayLike<number>, a: number, b: number): boolean {
  return data[a] === data[b] && data[a + 1] === data[b + 1] && data[a + 2] === data[b + 2] &&
    data[a + 3] === data[b + 3];
}

/** Writes the last `count` components of the rotation vector of the short arc from a to b, times `weight`. */
export function rotationVector(
  data: Float64Array,
  a: number,
  b: number,
  weight: number,
  out: number,
  count: number,
): void {
  const ax = data[a], ay = data[a + 1], az = data[a + 2], aw = data[a + 3];
  const bx = data[b], by = data[b + 1], bz = data[b + 2], bw = data[b + 3];
  const x = bx * aw - bw * ax + bz * ay - by * az;
  const y = by * aw - bw * ay + bx * az - bz * ax;
  const z = bz * aw - bw * az + by * ax - bx * ay;
  const sine = Math.sqrt(x * x + y * y + z * z), cosine = quaternionDot(data, a, b);
  const scale = sine > 0 ? (cosine < 0 ? -2 : 2) * weight * Math.atan2(sine, Math.abs(cosine)) / sine : 0;
  data[out + count - 1] = z * scale;
  if (count === 1) return;
  data[out] = x * scale;
  data[out + 1] = y * scale;
}

/** Writes the rotation b followed by the one at `from`. */
export function multiply(
  a: ArrayLike<number>,
  from: number,
  b: number[],
  out: Float64Array | number[],
  at: number,
): void {
  const x = a[from], y = a[from + 1], z = a[from + 2], w = a[from + 3];
  out[at] = w * b[0] + x * b[3] + y * b[2] - z * b[1];
  out[at + 1] = w * b[1] - x * b[2] + y * b[3] + z * b[0];
  out[at + 2] = w * b[2] + x * b[1] - y * b[0] + z * b[3];
  out[at + 3] = w * b[3] - x * b[0] - y * b[1] - z * b[2];
}

/** Turns a quaternion about the world's z. */
export function yawed([x, y, z, w]: number[], angle: number): number[] {
  const sine = Math.sin(angle / 2), cosine = Math.cos(angle / 2);
  return [cosine * x - sine * y, cosine * y + sine * x, cosine * z + sine * w, cosine * w - sine * z];
}
