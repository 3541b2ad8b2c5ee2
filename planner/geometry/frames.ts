// A frame is nine numbers: three orthonormal axes, one after another.

/** Writes the frame whose first axis lies along u, and whose second leans toward v. Either may be zero. */
function frameAlong(
  frame: Float64Array,
  ux: number,
  uy: number,
  uz: number,
  vx: number,
  vy: number,
  vz: number,
): void {
  const length = Math.sqrt(ux * ux + uy * uy + uz * uz), isPoint = !(length > 1e-150);
  const x = isPoint ? 1 : ux / length, y = isPoint ? 0 : uy / length, z = isPoint ? 0 : uz / length;
  let nx = y * vz - z * vy, ny = z * vx - x * vz, nz = x * vy - y * vx;
  if (!(nx * nx + ny * ny + nz * nz > 1e-12 * (vx * vx + vy * vy + vz * vz) + 1e-300)) {
    const isSteep = Math.abs(z) > 0.7;
    nx = isSteep ? 0 : y;
    ny = isSteep ? z : -x;
    nz = isSteep ? -y : 0;
  }
  const unit = 1 / Math.sqrt(nx * nx + ny * ny + nz * nz);
  frame[0] = x;
  frame[1] = y;
  frame[2] = z;
  frame[3] = (ny * z - nz * y) * unit;
  frame[4] = (nz * x - nx * z) * unit;
  frame[5] = (nx * y - ny * x) * unit;
  frame[6] = nx * unit;
  frame[7] = ny * unit;
  frame[8] = nz * unit;
}

/** The frame of the triangle at `at` that starts along its side from corner `side` to the next. */
export function frameOfSide(frame: Float64Array, points: Float64Array, at: number, side: number): void {
  const p = at + 3 * side, q = at + 3 * ((side + 1) % 3), r = at + 3 * ((side + 2) % 3);
  const x = points[p], y = points[p + 1], z = points[p + 2];
  const ux = points[q] - x, uy = points[q + 1] - y, uz = points[q + 2] - z;
  frameAlong(frame, ux, uy, uz, points[r] - x, points[r + 1] - y, points[r + 2] - z);
}

const JACOBI_SWEEPS = 3;

/**
 * The principal axes of a symmetric 3 x 3 matrix, near enough for a box, by Jacobi's rotations. It is
 * overwritten.
 */
export function frameOfSpread(frame: Float64Array, spread: Float64Array): void {
  for (let i = 0; i < 9; i++) frame[i] = i % 4 ? 0 : 1;
  for (let turn = 0; turn < 3 * JACOBI_SWEEPS; turn++) {
    const p = turn % 3, q = (turn + 1) % 3, r = (turn + 2) % 3, off = spread[3 * p + q];
    if (!(Math.abs(off) > 1e-6 * (spread[4 * p] + spread[4 * q]))) continue;
    const theta = (spread[4 * q] - spread[4 * p]) / (2 * off);
    const tangent = (theta < 0 ? -1 : 1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1), sine = tangent * cosine;
    if (!(cosine > 0)) continue;
    const rp = spread[3 * r + p], rq = spread[3 * r + q];
    spread[4 * p] -= tangent * off;
    spread[4 * q] += tangent * off;
    spread[3 * p + q] = spread[3 * q + p] = 0;
    spread[3 * r + p] = spread[3 * p + r] = cosine * rp - sine * rq;
    spread[3 * r + q] = spread[3 * q + r] = sine * rp + cosine * rq;
    for (let axis = 0; axis < 3; axis++) {
      const first = frame[3 * p + axis], second = frame[3 * q + axis];
      frame[3 * p + axis] = cosine * first - sine * second;
      frame[3 * q + axis] = sine * first + cosine * second;
    }
  }
}
