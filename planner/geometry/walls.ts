import type { Obstacle } from "../model/problem.ts";
import { inBatches, type Work } from "../timing/work.ts";
import { Pieces } from "./pieces.ts";
import { BoxTree } from "./box_tree.ts";

const MOST_STEPS = 40;

/** Shapes that stand, in a tree of boxes, for distances from points and exact sweeps of balls. */
export class Walls {
  /** The point that {@link nearest} found. */
  readonly touch: Float64Array = new Float64Array(3);
  readonly #stack = new Int32Array(128);

  static *of(obstacles: Obstacle[]): Work<Walls> {
    const pieces = new Pieces();
    yield* inBatches(obstacles.length, 256, (index) => pieces.add(obstacles[index], index));
    return new Walls(pieces, yield* BoxTree.of(pieces.extents.subarray(0, 6 * pieces.count), 2));
  }

  private constructor(readonly pieces: Pieces, readonly tree: BoxTree) {}

  #squaredGap(node: number, x: number, y: number, z: number): number {
    const { boxes } = this.tree, at = 6 * node;
    const dx = outside(x, boxes[at], boxes[at + 3]), dy = outside(y, boxes[at + 1], boxes[at + 4]);
    const dz = outside(z, boxes[at + 2], boxes[at + 5]);
    return dx * dx + dy * dy + dz * dz;
  }

  /** The distance to the nearest obstacle, or `limit` if none is nearer. It is 0 or less inside one. */
  nearest(x: number, y: number, z: number, limit: number): number {
    const stack = this.#stack, { pieces } = this, { order, from, until, lefts } = this.tree;
    stack[0] = 0;
    for (let top = 1; top > 0 && limit > 0;) {
      const node = stack[--top], left = lefts[node];
      if (left) {
        const first = this.#squaredGap(left, x, y, z), second = this.#squaredGap(left + 1, x, y, z);
        const near = first < second ? 0 : 1;
        if ((near ? first : second) < limit * limit) stack[top++] = left + 1 - near;
        if ((near ? second : first) < limit * limit) stack[top++] = left + near;
        continue;
      }
      for (let i = from[node]; i < until[node]; i++) {
        const distance = pieces.distance(order[i], x, y, z);
        if (distance >= limit) continue;
        limit = distance;
        for (let axis = 0; axis < 3; axis++) this.touch[axis] = pieces.point[axis];
      }
    }
    return limit;
  }

  /** Proves that every point between those at two offsets of `points` is at least `radius` from the obstacles. */
  sweeps(points: Float64Array, a: number, b: number, radius: number): boolean {
    const stack = this.#stack, { boxes, order, from, until, lefts } = this.tree;
    const x = (points[a] + points[b]) / 2, halfX = Math.abs(points[a] - x) + radius;
    const y = (points[a + 1] + points[b + 1]) / 2, halfY = Math.abs(points[a + 1] - y) + radius;
    const z = (points[a + 2] + points[b + 2]) / 2, halfZ = Math.abs(points[a + 2] - z) + radius;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top], left = lefts[node], at = 6 * node;
      if (boxes[at] > x + halfX || boxes[at + 3] < x - halfX) continue;
      if (boxes[at + 1] > y + halfY || boxes[at + 4] < y - halfY) continue;
      if (boxes[at + 2] > z + halfZ || boxes[at + 5] < z - halfZ) continue;
      if (left) {
        stack[top++] = left;
        stack[top++] = left + 1;
        continue;
      }
      for (let i = from[node]; i < until[node]; i++) {
        if (!this.#passes(order[i], points, a, b, radius)) return false;
      }
    }
    return true;
  }

  /**
   * The distance to a convex piece is convex along a line, so it lies above its tangent. Each step goes as far
   * as the tangent stays above the radius, and a graze that needs too many steps is refused.
   */
  #passes(piece: number, points: Float64Array, a: number, b: number, radius: number): boolean {
    const pieces = this.pieces, { point } = pieces;
    const dx = points[b] - points[a], dy = points[b + 1] - points[a + 1], dz = points[b + 2] - points[a + 2];
    for (let step = 0, share = 0; step < MOST_STEPS; step++) {
      const x = points[a] + share * dx, y = points[a + 1] + share * dy, z = points[a + 2] + share * dz;
      const distance = pieces.distance(piece, x, y, z);
      if (!(distance > radius * (1 + 1e-9))) return false;
      const closing = ((point[0] - x) * dx + (point[1] - y) * dy + (point[2] - z) * dz) / distance;
      if (closing * (1 - share) <= distance - radius) return true;
      share += (distance - radius) / closing;
    }
    return false;
  }
}

function outside(value: number, low: number, high: number): number {
  return value < low ? low - value : value > high ? value - high : 0;
}
