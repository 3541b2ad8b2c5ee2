import { mat4 } from "../../libraries/gl_matrix.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { pointAt, transformPoint } from "./geometry.ts";

/** A 4 x 4 affine map, column by column. It is a plain array, which keeps gl-matrix in double precision. */
export type Matrix = number[];

export const IDENTITY = mat4.identity([]) as Matrix;

/** The map that applies the last of these first. */
export function product(...matrices: Matrix[]): Matrix {
  return matrices.reduce((outer, inner) => mat4.multiply([], outer, inner) as Matrix, IDENTITY);
}

/** Exporters leave rounding in the last row. More than that would be a perspective. */
export function affine(matrix: Matrix): Matrix {
  if ([3, 7, 11, 15].some((at) => !(Math.abs(matrix[at] - IDENTITY[at]) < 1e-4))) {
    throw new InputError("the last row of a matrix must be 0 0 0 1");
  }
  return matrix.map((value, at) => at % 4 === 3 ? IDENTITY[at] : value);
}

export function scaling(factors: number[]): Matrix {
  return mat4.fromScaling([], factors) as Matrix;
}

export interface Influence {
  matrix: Matrix;
  weight: number;
}

/** A skin: each point goes to the weighted mean of where its joints take it, or by `unbound` if it has none. */
export function skinPoints(
  points: ArrayLike<number>,
  influencesOn: (point: number) => Influence[],
  unbound: Matrix,
): Float64Array {
  const skinned = new Float64Array(points.length);
  for (let index = 0; 3 * index < points.length; index++) {
    let influences = influencesOn(index).filter(({ weight }) => weight !== 0);
    if (influences.length === 0) influences = [{ matrix: unbound, weight: 1 }];
    const total = influences.reduce((sum, { weight }) => sum + weight, 0);
    for (const { matrix, weight } of influences) {
      transformPoint(matrix, ...pointAt(points, index))
        .forEach((value, axis) => skinned[3 * index + axis] += weight / total * value);
    }
  }
  return skinned;
}
