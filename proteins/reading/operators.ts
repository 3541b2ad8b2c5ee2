import type { Cell, Operator } from "./model.ts";

export const NO_OPERATION: Operator = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export function applyOperator(m: Operator, [x, y, z]: number[]): number[] {
  return [0, 4, 8].map((row) => m[row] * x + m[row + 1] * y + m[row + 2] * z + m[row + 3]);
}

/** `first`, and then `second`. */
export function composeOperators(second: Operator, first: Operator): Operator {
  return NO_OPERATION.map((_, at) => {
    const column = at % 4, row = at - column;
    return second[row] * first[column] + second[row + 1] * first[4 + column] +
      second[row + 2] * first[8 + column] + (column === 3 ? second[at] : 0);
  });
}

/** To within the digits that files give. */
export function isNoOperation(operator: Operator): boolean {
  return NO_OPERATION.every((value, at) => Math.abs(operator[at] - value) < (at % 4 === 3 ? 0.05 : 1e-3));
}

/** The same operator, followed by a shift. */
export function shifted(operator: Operator, offset: number[]): Operator {
  return operator.map((value, at) => at % 4 === 3 ? value + offset[at >> 2] : value);
}

/** A cell in the Protein Data Bank's orientation: a along x, and b in the plane of x and y. */
export class Lattice {
  readonly toCartesian: Operator;
  readonly toFractional: Operator;

  constructor({ lengths: [a, b, c], angles }: Cell) {
    const [alpha, beta, gamma] = angles.map((angle) => angle * Math.PI / 180);
    const bx = b * Math.cos(gamma), by = b * Math.sin(gamma), cx = c * Math.cos(beta);
    const cy = (b * c * Math.cos(alpha) - bx * cx) / by, cz = Math.sqrt(c * c - cx * cx - cy * cy);
    this.toCartesian = [a, bx, cx, 0, 0, by, cy, 0, 0, 0, cz, 0];
    // deno-fmt-ignore
    this.toFractional = [
      1 / a, -bx / (a * by), (bx * cy - by * cx) / (a * by * cz), 0,
      0, 1 / by, -cy / (by * cz), 0,
      0, 0, 1 / cz, 0,
    ];
  }

  /** The lattice vector that takes `point` to its image in the cell centred on `target`. */
  shiftToward(point: number[], target: number[]): number[] {
    const cells = applyOperator(this.toFractional, target.map((value, axis) => value - point[axis]));
    return applyOperator(this.toCartesian, cells.map(Math.round));
  }
}
