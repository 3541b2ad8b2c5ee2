import type { Box } from "../model/problem.ts";
import { doubled } from "./pieces.ts";

const MOST_CELLS = 2 ** 20;

/** Cubic cells over a box. What lies outside belongs to the nearest cell. */
export class Cells {
  readonly count: number;
  /** The cells that {@link cover} found. */
  readonly covered: Int32Array;
  readonly #low: Float64Array;
  readonly #last: Int32Array;
  readonly #scale: number;

  constructor({ min, max }: Box, side: number, most: number = MOST_CELLS) {
    const across = (axis: number): number => Math.floor(((max[axis] ?? 0) - (min[axis] ?? 0)) / side) + 1;
    while (across(0) * across(1) * across(2) > most) side *= 1.26;
    this.#low = Float64Array.of(min[0], min[1], min[2] ?? 0);
    this.#last = Int32Array.of(across(0) - 1, across(1) - 1, across(2) - 1);
    this.#scale = 1 / side;
    this.count = across(0) * across(1) * across(2);
    this.covered = new Int32Array(this.count);
  }

  #index(axis: number, value: number): number {
    const index = (value - this.#low[axis]) * this.#scale, last = this.#last[axis];
    return index <= 0 ? 0 : index >= last ? last : index | 0;
  }

  at(x: number, y: number, z: number): number {
    return (this.#index(2, z) * (this.#last[1] + 1) + this.#index(1, y)) * (this.#last[0] + 1) +
      this.#index(0, x);
  }

  /** Lists the cells that meet the box with this centre and these half sides, and returns their number. */
  cover(x: number, y: number, z: number, halfX: number, halfY: number, halfZ: number): number {
    const x0 = this.#index(0, x - halfX), x1 = this.#index(0, x + halfX), width = this.#last[0] + 1;
    const y0 = this.#index(1, y - halfY), y1 = this.#index(1, y + halfY), depth = this.#last[1] + 1;
    let count = 0;
    for (let k = this.#index(2, z - halfZ), z1 = this.#index(2, z + halfZ); k <= z1; k++) {
      for (let j = y0; j <= y1; j++) {
        for (let i = x0; i <= x1; i++) this.covered[count++] = (k * depth + j) * width + i;
      }
    }
    return count;
  }
}

/** Points numbered in the order of their adding, to be found by place. */
export class PointGrid {
  count = 0;
  /** x, y and z of each point. Replaced as it grows. */
  points: Float64Array = new Float64Array(3 * 256);
  /** The points that {@link within} found. */
  readonly found: number[] = [];
  readonly #cells: Cells;
  readonly #first: Int32Array;
  readonly #next: number[] = [];

  constructor(bounds: Box, side: number, mostCells?: number) {
    this.#cells = new Cells(bounds, side, mostCells);
    this.#first = new Int32Array(this.#cells.count).fill(-1);
  }

  clear(): void {
    this.count = 0;
    this.#first.fill(-1);
  }

  add(x: number, y: number, z: number): number {
    const index = this.count++, cell = this.#cells.at(x, y, z);
    if (3 * index === this.points.length) this.points = doubled(this.points);
    this.points[3 * index] = x;
    this.points[3 * index + 1] = y;
    this.points[3 * index + 2] = z;
    this.#next[index] = this.#first[cell];
    return this.#first[cell] = index;
  }

  /** Lists up to `most` of the points within the radius, and returns their number. */
  within(x: number, y: number, z: number, radius: number, most: number = 2 ** 29): number {
    const { points, found } = this, { covered } = this.#cells, next = this.#next;
    let count = 0;
    for (let i = this.#cells.cover(x, y, z, radius, radius, radius) - 1; i >= 0; i--) {
      for (let point = this.#first[covered[i]]; point >= 0; point = next[point]) {
        const dx = points[3 * point] - x, dy = points[3 * point + 1] - y, dz = points[3 * point + 2] - z;
        if (dx * dx + dy * dy + dz * dz > radius * radius) continue;
        found[count++] = point;
        if (count === most) return count;
      }
    }
    return count;
  }
}
