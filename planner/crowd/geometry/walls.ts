import type { Obstacle } from "../../model/problem.ts";
import { inBatches, type Work } from "../work.ts";
import { Pieces } from "./pieces.ts";

const LEAF = 2;
/** Below this depth nodes are halved by count, which bounds the stack. */
const UNEVEN_DEPTH = 40;
const MOST_STEPS = 40;

/** The obstacles in a tree of boxes, for distances from points and exact sweeps of balls. */
export class Walls {
  /** The point that {@link nearest} found. */
  readonly touch: Float64Array = new Float64Array(3);
  readonly #pieces: Pieces;
  readonly #order: Int32Array;
  readonly #boxes: Float64Array;
  /** A node holds a stretch of `order`. Its children are `left` and the next; a leaf's `left` is 0. */
  readonly #from: Int32Array;
  readonly #until: Int32Array;
  readonly #left: Int32Array;
  readonly #stack = new Int32Array(128);
  #nodes = 0;

  static *of(obstacles: Obstacle[]): Work<Walls> {
    const pieces = new Pieces();
    yield* inBatches(obstacles.length, 256, (index) => pieces.add(obstacles[index]));
    const walls = new Walls(pieces), depths = [0];
    for (let node = 0, effort = 0; node < walls.#nodes; node++) {
      if (walls.#split(node, depths[node])) depths.push(depths[node] + 1, depths[node] + 1);
      if ((effort += walls.#until[node] - walls.#from[node]) < 20_000) continue;
      effort = 0;
      yield;
    }
    return walls;
  }

  private constructor(pieces: Pieces) {
    const nodes = 2 * pieces.count + 1;
    this.#pieces = pieces;
    this.#order = new Int32Array(pieces.count).map((_, index) => index);
    this.#boxes = new Float64Array(6 * nodes);
    this.#from = new Int32Array(nodes);
    this.#until = new Int32Array(nodes);
    this.#left = new Int32Array(nodes);
    this.#addNode(0, pieces.count);
  }

  #addNode(from: number, until: number): void {
    const node = this.#nodes++, { extents } = this.#pieces;
    this.#from[node] = from;
    this.#until[node] = until;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity, high = -Infinity;
      for (let i = from; i < until; i++) {
        low = Math.min(low, extents[6 * this.#order[i] + axis]);
        high = Math.max(high, extents[6 * this.#order[i] + 3 + axis]);
      }
      this.#boxes[6 * node + axis] = low;
      this.#boxes[6 * node + 3 + axis] = high;
    }
  }

  #split(node: number, depth: number): boolean {
    const from = this.#from[node], until = this.#until[node], order = this.#order, { extents } = this.#pieces;
    if (until - from <= LEAF) return false;
    let widest = 0, spread = -1, cut = 0, middle = from;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity, high = -Infinity;
      for (let i = from; i < until; i++) {
        const centre = extents[6 * order[i] + axis] + extents[6 * order[i] + 3 + axis];
        low = Math.min(low, centre);
        high = Math.max(high, centre);
      }
      if (high - low > spread) [widest, spread, cut] = [axis, high - low, (low + high) / 2];
    }
    for (let i = from; i < until; i++) {
      const piece = order[i];
      if (extents[6 * piece + widest] + extents[6 * piece + 3 + widest] >= cut) continue;
      order[i] = order[middle];
      order[middle++] = piece;
    }
    if (middle === from || middle === until || depth > UNEVEN_DEPTH) middle = from + until >> 1;
    this.#left[node] = this.#nodes;
    this.#addNode(from, middle);
    this.#addNode(middle, until);
    return true;
  }

  #squaredGap(node: number, x: number, y: number, z: number): number {
    const boxes = this.#boxes, at = 6 * node;
    const dx = outside(x, boxes[at], boxes[at + 3]), dy = outside(y, boxes[at + 1], boxes[at + 4]);
    const dz = outside(z, boxes[at + 2], boxes[at + 5]);
    return dx * dx + dy * dy + dz * dz;
  }

  /** The distance to the nearest obstacle, or `limit` if none is nearer. It is 0 or less inside one. */
  nearest(x: number, y: number, z: number, limit: number): number {
    const stack = this.#stack, pieces = this.#pieces;
    stack[0] = 0;
    for (let top = 1; top > 0 && limit > 0;) {
      const node = stack[--top], left = this.#left[node];
      if (left) {
        const first = this.#squaredGap(left, x, y, z), second = this.#squaredGap(left + 1, x, y, z);
        const near = first < second ? 0 : 1;
        if ((near ? first : second) < limit * limit) stack[top++] = left + 1 - near;
        if ((near ? second : first) < limit * limit) stack[top++] = left + near;
        continue;
      }
      for (let i = this.#from[node]; i < this.#until[node]; i++) {
        const distance = pieces.distance(this.#order[i], x, y, z);
        if (distance >= limit) continue;
        limit = distance;
        for (let axis = 0; axis < 3; axis++) this.touch[axis] = pieces.point[axis];
      }
    }
    return limit;
  }

  /** Whether some piece lies wholly within the cube with this centre and half side. */
  hasPieceWithin(centre: number[], half: number): boolean {
    const { count, extents } = this.#pieces;
    for (let at = 0; at < 6 * count; at += 6) {
      if (
        [0, 1, 2].every((i) => extents[at + i] >= centre[i] - half && extents[at + 3 + i] <= centre[i] + half)
      ) return true;
    }
    return false;
  }

  /** Proves that every point between those at two offsets of `points` is at least `radius` from the obstacles. */
  sweeps(points: Float64Array, a: number, b: number, radius: number): boolean {
    const stack = this.#stack, boxes = this.#boxes;
    const x = (points[a] + points[b]) / 2, halfX = Math.abs(points[a] - x) + radius;
    const y = (points[a + 1] + points[b + 1]) / 2, halfY = Math.abs(points[a + 1] - y) + radius;
    const z = (points[a + 2] + points[b + 2]) / 2, halfZ = Math.abs(points[a + 2] - z) + radius;
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top], left = this.#left[node], at = 6 * node;
      if (boxes[at] > x + halfX || boxes[at + 3] < x - halfX) continue;
      if (boxes[at + 1] > y + halfY || boxes[at + 4] < y - halfY) continue;
      if (boxes[at + 2] > z + halfZ || boxes[at + 5] < z - halfZ) continue;
      if (left) {
        stack[top++] = left;
        stack[top++] = left + 1;
        continue;
      }
      for (let i = this.#from[node]; i < this.#until[node]; i++) {
        if (!this.#passes(this.#order[i], points, a, b, radius)) return false;
      }
    }
    return true;
  }

  /**
   * The distance to a convex piece is convex along a line, so it lies above its tangent. Each step goes as far
   * as the tangent stays above the radius, and a graze that needs too many steps is refused.
   */
  #passes(piece: number, points: Float64Array, a: number, b: number, radius: number): boolean {
    const pieces = this.#pieces, { point } = pieces;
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
