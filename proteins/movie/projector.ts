import { type Points, shift } from "../geometry/points.ts";
import type { Terms } from "./restraints.ts";

/** How far a length may fall below its value, and rise above it, before it is set right. */
export interface Leeway {
  below: number;
  above: number;
  /** No value counts for more than this. */
  ceiling: number;
}

/**
 * Meets restraints one at a time, each by the least move of its atoms (Gauss-Seidel, as in SHAKE). A term is
 * looked at only if one of its atoms has moved since the round before, so a round costs little once most of a
 * frame is at rest.
 */
export class Projector {
  /** Of the movie, which picks each term's value. */
  share = 0;
  /** The last round in which each atom moved. */
  readonly #stirred: Int32Array;
  #round = 0;
  #moves = 0;

  /** An atom moves in proportion to its mobility, and not at all at 0. */
  constructor(readonly points: Points, readonly mobility: Float64Array) {
    this.#stirred = new Int32Array(mobility.length);
  }

  /** Has the next round look at all terms of these atoms. */
  wake(atoms: Int32Array): void {
    for (const atom of atoms) this.#stirred[atom] = this.#round;
  }

  /** Runs a round, and says whether anything moved. */
  round(project: () => void): boolean {
    this.#round++;
    this.#moves = 0;
    project();
    return this.#moves > 0;
  }

  lengths({ atoms, values }: Terms, { below, above, ceiling }: Leeway): void {
    const { points, mobility, share } = this, stirred = this.#stirred, round = this.#round;
    for (let at = 0; at < atoms.length; at += 2) {
      const i = atoms[at], j = atoms[at + 1];
      if (stirred[i] < round - 1 && stirred[j] < round - 1) continue;
      const x = points[3 * j] - points[3 * i];
      const y = points[3 * j + 1] - points[3 * i + 1];
      const z = points[3 * j + 2] - points[3 * i + 2];
      const length = Math.sqrt(x * x + y * y + z * z);
      const excess = length - Math.min(ceiling, values[at] + share * (values[at + 1] - values[at]));
      if ((excess >= -below && excess <= above) || length === 0) continue;
      const step = excess / (length * (mobility[i] + mobility[j]));
      this.#move(i, step, x, y, z);
      this.#move(j, -step, x, y, z);
    }
  }

  /** One Newton step on each volume that is more than `leeway` off. */
  volumes({ atoms, values }: Terms, leeway: number): void {
    const { points, mobility, share } = this, stirred = this.#stirred, round = this.#round;
    for (let at = 0; at < atoms.length; at += 4) {
      const o = atoms[at], a = atoms[at + 1], b = atoms[at + 2], c = atoms[at + 3];
      if (Math.max(stirred[o], stirred[a], stirred[b], stirred[c]) < round - 1) continue;
      const x = points[3 * o], y = points[3 * o + 1], z = points[3 * o + 2];
      const ax = points[3 * a] - x, ay = points[3 * a + 1] - y, az = points[3 * a + 2] - z;
      const bx = points[3 * b] - x, by = points[3 * b + 1] - y, bz = points[3 * b + 2] - z;
      const cx = points[3 * c] - x, cy = points[3 * c + 1] - y, cz = points[3 * c + 2] - z;
      // The volume's gradient by each arm is the cross product of the other two.
      const ux = by * cz - bz * cy, uy = bz * cx - bx * cz, uz = bx * cy - by * cx;
      const first = values[at >> 1];
      const excess = ax * ux + ay * uy + az * uz - first - share * (values[(at >> 1) + 1] - first);
      if (Math.abs(excess) <= leeway) continue;
      const vx = cy * az - cz * ay, vy = cz * ax - cx * az, vz = cx * ay - cy * ax;
      const wx = ay * bz - az * by, wy = az * bx - ax * bz, wz = ax * by - ay * bx;
      const sx = ux + vx + wx, sy = uy + vy + wy, sz = uz + vz + wz;
      const slope = mobility[a] * (ux * ux + uy * uy + uz * uz) +
        mobility[b] * (vx * vx + vy * vy + vz * vz) +
        mobility[c] * (wx * wx + wy * wy + wz * wz) + mobility[o] * (sx * sx + sy * sy + sz * sz);
      // Where the atoms are nearly in line, the step would be huge.
      const step = excess / Math.max(slope, 1);
      this.#move(a, -step, ux, uy, uz);
      this.#move(b, -step, vx, vy, vz);
      this.#move(c, -step, wx, wy, wz);
      this.#move(o, step, sx, sy, sz);
    }
  }

  /** Draws atoms back to within `radius` of where they were. */
  leash(atoms: Int32Array, previous: Points, radius: number): void {
    const { points } = this, stirred = this.#stirred, round = this.#round;
    for (const atom of atoms) {
      if (stirred[atom] < round - 1) continue;
      const length = shift(previous, points, atom), at = 3 * atom;
      if (length <= radius + 0.01) continue;
      const step = (1 - radius / length) / this.mobility[atom];
      this.#move(
        atom,
        step,
        previous[at] - points[at],
        previous[at + 1] - points[at + 1],
        previous[at + 2] - points[at + 2],
      );
    }
  }

  #move(atom: number, step: number, x: number, y: number, z: number): void {
    const length = step * this.mobility[atom];
    if (length === 0) return;
    this.points[3 * atom] += length * x;
    this.points[3 * atom + 1] += length * y;
    this.points[3 * atom + 2] += length * z;
    this.#stirred[atom] = this.#round;
    this.#moves++;
  }
}
