import type { Pose } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import type { Points } from "./points.ts";

/** Jacobi's method converges quadratically: a 4 x 4 matrix is diagonal well before this. */
const SWEEPS = 12;

/**
 * The unit eigenvector of a symmetric matrix's largest eigenvalue, the first on a tie. Overwrites the matrix.
 */
function leadingEigenvector(matrix: number[][]): number[] {
  const vectors = matrix.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [p, q] of [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]) {
      if (Math.abs(matrix[p][q]) <= 1e-17 * (Math.abs(matrix[p][p]) + Math.abs(matrix[q][q]))) continue;
      const angle = Math.atan(2 * matrix[p][q] / (matrix[q][q] - matrix[p][p])) / 2;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const turn = (a: number, b: number): number[] => [cos * a - sin * b, sin * a + cos * b];
      for (const row of [...matrix, ...vectors]) [row[p], row[q]] = turn(row[p], row[q]);
      for (let k = 0; k < 4; k++) [matrix[p][k], matrix[q][k]] = turn(matrix[p][k], matrix[q][k]);
    }
  }
  const values = matrix.map((row, i) => row[i]);
  return vectors.map((row) => row[values.indexOf(Math.max(...values))]);
}

/**
 * The rigid motion that brings the points `members` of `from` nearest to those of `to` in least squares, with
 * a weight for each point if given. Horn's quaternion method (1987) cannot give a reflection.
 */
export function superpose(from: Points, to: Points, members: number[], weights?: Float64Array): Pose {
  const fromCentre = centreOf(from, members, weights), toCentre = centreOf(to, members, weights);
  const sums = new Float64Array(9);
  for (const k of members) {
    for (let i = 0; i < 3; i++) {
      const arm = (from[3 * k + i] - fromCentre[i]) * (weights ? weights[k] : 1);
      for (let j = 0; j < 3; j++) sums[3 * i + j] += arm * (to[3 * k + j] - toCentre[j]);
    }
  }
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = sums;
  const [w, x, y, z] = leadingEigenvector([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ]);
  const rotation = [x, y, z, w].map((value) => w < 0 ? -value : value);
  return [...placePoint([...toCentre, ...rotation], fromCentre.map((value) => -value)), ...rotation];
}

export function centreOf(points: Points, members: number[], weights?: Float64Array): number[] {
  let x = 0, y = 0, z = 0, total = 0;
  for (const k of members) {
    const weight = weights ? weights[k] : 1;
    x += weight * points[3 * k];
    y += weight * points[3 * k + 1];
    z += weight * points[3 * k + 2];
    total += weight;
  }
  return [x / total, y / total, z / total];
}

/** The square of the distance by which the pose, applied to a point of `from`, misses that of `to`. */
export function squaredMiss(pose: Pose, from: Points, to: Points, index: number): number {
  const qx = pose[3], qy = pose[4], qz = pose[5], qw = pose[6];
  const x = from[3 * index], y = from[3 * index + 1], z = from[3 * index + 2];
  const tx = 2 * (qy * z - qz * y), ty = 2 * (qz * x - qx * z), tz = 2 * (qx * y - qy * x);
  const dx = pose[0] + x + qw * tx + qy * tz - qz * ty - to[3 * index];
  const dy = pose[1] + y + qw * ty + qz * tx - qx * tz - to[3 * index + 1];
  const dz = pose[2] + z + qw * tz + qx * ty - qy * tx - to[3 * index + 2];
  return dx * dx + dy * dy + dz * dz;
}

/** The root mean square deviation that a pose leaves. */
export function rmsdAfter(pose: Pose, from: Points, to: Points, members: number[]): number {
  let sum = 0;
  for (const index of members) sum += squaredMiss(pose, from, to, index);
  return Math.sqrt(sum / members.length);
}
