/** Unit quaternions (x, y, z, w) at offsets of one flat array. */

export function quaternionDot(data: Float64Array, a: number, b: number): number {
  return data[a] * data[b] + data[a + 1] * data[b + 1] + data[a + 2] * data[b + 2] +
    data[a + 3] * data[b + 3];
}

export function sameQuaternion(data: Float64Array, a: number, b: number): boolean {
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
