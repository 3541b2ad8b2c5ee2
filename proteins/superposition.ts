import { vec3 } from "../libraries/gl_matrix.ts";
import { centroid, placePoint, type Pose } from "../planner/model/problem.ts";

/** Jacobi's method converges quadratically: a 4 x 4 matrix is diagonal well before this. */
const SWEEPS = 12;

/** The unit eigenvector of a symmetric matrix's largest eigenvalue, the first on a tie. Overwrites the matrix. */
function leadingEigenvector(matrix: number[][]): number[] {
  const vectors = matrix.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [p, q] of [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]) {
      if (matrix[p][q] === 0) continue;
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
 * The rigid motion that brings `from` nearest to `to` in least squares, and the root mean square deviation
 * that remains. Horn's quaternion method (1987) cannot give a reflection.
 */
export function superpose(from: number[][], to: number[][]): { pose: Pose; rmsd: number } {
  const [fromCentre, toCentre] = [centroid(from), centroid(to)];
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) =>
      from.reduce((sum, point, k) => sum + (point[i] - fromCentre[i]) * (to[k][j] - toCentre[j]), 0)
    )
  );
  const [w, x, y, z] = leadingEigenvector([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ]);
  const rotation = [x, y, z, w].map((value) => w < 0 ? -value : value);
  const pose = [...placePoint([...toCentre, ...rotation], fromCentre.map((value) => -value)), ...rotation];
  const squares = from.reduce(
    (sum, point, k) => sum + vec3.squaredDistance(placePoint(pose, point), to[k]),
    0,
  );
  return { pose, rmsd: Math.sqrt(squares / from.length) };
}
