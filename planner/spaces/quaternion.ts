/** Unit quaternions (x, y, z, w) at offsets of one flat array. */

export function quaternionDot(data: Float64Array, a: number, b: number): number {
  return data[a] * data[b] + data[a + 1] * data[b + 1] + data[a + 2] * data[b + 2] +
    data[a + 3] * data[b + 3];
}

export function sameQuaternion(data: Float64Array, a: number, b: number): boolean {
  return data[a] === data[b] && data[a + 1] === data[b + 1] && data[a + 2] === data[b + 2] &&
    data[a + 3] === data[b + 3];
}

/** The angle of the short arc. Worked out from the chord, which unlike acos is accurate near zero. */
export function angleBetween(data: Float64Array, a: number, b: number): number {
  const sign = quaternionDot(data, a, b) < 0 ? -1 : 1;
  const x = data[a] - sign * data[b], y = data[a + 1] - sign * data[b + 1];
  const z = data[a + 2] - sign * data[b + 2], w = data[a + 3] - sign * data[b + 3];
  return 4 * Math.asin(Math.sqrt(x * x + y * y + z * z + w * w) / 2);
}

/** Normalises, so that rounding cannot build up along a branch of the tree. */
function setUnit(data: Float64Array, out: number, x: number, y: number, z: number, w: number): void {
  const scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
  data[out] = x * scale;
  data[out + 1] = y * scale;
  data[out + 2] = z * scale;
  data[out + 3] = w * scale;
}

/** Copies exactly, because equal bits are how a still robot is recognised. */
function copy(data: Float64Array, from: number, out: number): void {
  for (let i = 0; i < 4; i++) data[out + i] = data[from + i];
}

export function slerp(data: Float64Array, a: number, b: number, fraction: number, out: number): void {
  const half = angleBetween(data, a, b) / 2;
  if (half === 0) return copy(data, a, out);
  const p = Math.sin((1 - fraction) * half);
  const q = Math.sin(fraction * half) * (quaternionDot(data, a, b) < 0 ? -1 : 1);
  const x = p * data[a] + q * data[b], y = p * data[a + 1] + q * data[b + 1];
  setUnit(data, out, x, y, p * data[a + 2] + q * data[b + 2], p * data[a + 3] + q * data[b + 3]);
}

/** Applies the world-frame rotation vector (x, y, z). */
export function turn(data: Float64Array, from: number, x: number, y: number, z: number, out: number): void {
  const angle = Math.sqrt(x * x + y * y + z * z);
  if (angle === 0) return copy(data, from, out);
  const sine = Math.sin(angle / 2) / angle, cosine = Math.cos(angle / 2);
  const qx = data[from], qy = data[from + 1], qz = data[from + 2], qw = data[from + 3];
  setUnit(
    data,
    out,
    cosine * qx + sine * (x * qw + y * qz - z * qy),
    cosine * qy + sine * (y * qw + z * qx - x * qz),
    cosine * qz + sine * (z * qw + x * qy - y * qx),
    cosine * qw - sine * (x * qx + y * qy + z * qz),
  );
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
