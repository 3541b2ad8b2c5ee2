import { KIND, LEAF_BALLS, NODE } from "./layout.ts";
import type { Primitives } from "./primitives.ts";

const BALL_LEAF_SIZE = 5 * LEAF_BALLS;
const BINS = 12;
/** Beyond this depth pieces are halved by count, which bounds the kernel's recursion on any input. */
const MAX_UNEVEN_DEPTH = 40;

/** An upper bound on the words that a hierarchy takes. */
export function hierarchySize({ kind, count, corners }: Primitives): number {
  return count * (2 * NODE.size + (kind === KIND.balls ? BALL_LEAF_SIZE : 3 * corners));
}

/** Writes a shape's bounding hierarchy with its root at `offset`, and returns the first offset after it. */
export function writeHierarchy(shape: Primitives, buffer: ArrayBufferLike, offset: number): number {
  const builder = new Builder(shape, buffer, offset + NODE.size);
  builder.build(offset, 0, shape.count, 0);
  return builder.top;
}

/** A box is six numbers: its lower corner, then its upper. */
function clear(boxes: Float64Array, box: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * box + axis] = Infinity;
    boxes[6 * box + 3 + axis] = -Infinity;
  }
}

function include(boxes: Float64Array, box: number, others: Float64Array, other: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * box + axis] = Math.min(boxes[6 * box + axis], others[6 * other + axis]);
    boxes[6 * box + 3 + axis] = Math.max(boxes[6 * box + 3 + axis], others[6 * other + 3 + axis]);
  }
}

function halfArea(box: Float64Array): number {
  const x = box[3] - box[0], y = box[4] - box[1], z = box[5] - box[2];
  // The last term ranks boxes that have no area, such as those of points in a line.
  return x * y + y * z + z * x + 0.05 * (x * x + y * y + z * z);
}

const bounds = new Float64Array(6), running = new Float64Array(6);
const binBoxes = new Float64Array(6 * BINS),
  binCounts = new Int32Array(BINS),
  upperCosts = new Float64Array(BINS);

class Builder {
  readonly #shape: Primitives;
  readonly #f64: Float64Array;
  readonly #u32: Uint32Array;
  readonly #order: Int32Array;
  readonly #boxes: Float64Array;
  top: number;

  constructor(shape: Primitives, buffer: ArrayBufferLike, top: number) {
    const { count, corners, points, radii } = shape;
    this.#shape = shape;
    this.#f64 = new Float64Array(buffer);
    this.#u32 = new Uint32Array(buffer);
    this.top = top;
    this.#order = new Int32Array(count);
    const boxes = this.#boxes = new Float64Array(6 * count);
    for (let piece = 0; piece < count; piece++) {
      this.#order[piece] = piece;
      clear(boxes, piece);
      for (let i = 3 * corners * piece; i < 3 * corners * (piece + 1); i++) {
        const low = 6 * piece + i % 3;
        boxes[low] = Math.min(boxes[low], points[i] - radii[piece]);
        boxes[low + 3] = Math.max(boxes[low + 3], points[i] + radii[piece]);
      }
    }
  }

  build(node: number, from: number, until: number, depth: number): void {
    this.#enclose(node, from, until);
    const first = this.top, isBalls = this.#shape.kind === KIND.balls;
    const isLeaf = until - from <= (isBalls ? LEAF_BALLS : 1);
    this.#u32[2 * (node + NODE.links)] = 8 * first;
    this.#u32[2 * (node + NODE.links) + 1] = isLeaf ? (until - from) * this.#shape.corners : 0;
    if (isLeaf) return isBalls ? this.#writeBalls(from, until) : this.#writeCorners(this.#order[from]);
    this.top += 2 * NODE.size;
    const middle = depth < MAX_UNEVEN_DEPTH ? this.#split(from, until) : from + until >> 1;
    this.build(first, from, middle, depth + 1);
    this.build(first + NODE.size, middle, until, depth + 1);
  }

  /** Writes the node's volume, and leaves its box in `bounds`. */
  #enclose(node: number, from: number, until: number): void {
    const { corners, points, radii } = this.#shape, data = this.#f64;
    clear(bounds, 0);
    for (let i = from; i < until; i++) include(bounds, 0, this.#boxes, this.#order[i]);
    for (let axis = 0; axis < 3; axis++) {
      data[node + NODE.centre + axis] = (bounds[axis] + bounds[3 + axis]) / 2;
      data[node + NODE.half + axis] = (bounds[3 + axis] - bounds[axis]) / 2;
    }
    const cx = data[node], cy = data[node + 1], cz = data[node + 2];
    let radius = 0, reachSquared = 0;
    for (let i = from; i < until; i++) {
      const piece = this.#order[i];
      for (let at = 3 * corners * piece; at < 3 * corners * (piece + 1); at += 3) {
        const x = points[at], y = points[at + 1], z = points[at + 2];
        radius = Math.max(radius, Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) + radii[piece]);
        reachSquared = Math.max(reachSquared, x * x + y * y + z * z);
      }
    }
    data[node + NODE.radius] = radius;
    data[node + NODE.reach] = Math.sqrt(reachSquared);
    data[node + NODE.lever] = Math.sqrt(cx * cx + cy * cy + cz * cz);
  }

  #bin(piece: number, axis: number): number {
    const centre = (this.#boxes[6 * piece + axis] + this.#boxes[6 * piece + 3 + axis]) / 2;
    return Math.min(BINS - 1, (centre - bounds[axis]) / (bounds[3 + axis] - bounds[axis]) * BINS | 0);
  }

  /** Parts the pieces where the children's surface areas, weighted by their counts, are least. */
  #split(from: number, until: number): number {
    const order = this.#order;
    let leastCost = Infinity, bestAxis = 0, bestBin = 0;
    for (let axis = 0; axis < 3; axis++) {
      binCounts.fill(0);
      for (let bin = 0; bin < BINS; bin++) clear(binBoxes, bin);
      for (let i = from; i < until; i++) {
        const bin = this.#bin(order[i], axis);
        binCounts[bin]++;
        include(binBoxes, bin, this.#boxes, order[i]);
      }
      clear(running, 0);
      for (let bin = BINS - 1, count = 0; bin > 0; bin--) {
        include(running, 0, binBoxes, bin);
        count += binCounts[bin];
        upperCosts[bin] = count ? count * halfArea(running) : Infinity;
      }
      clear(running, 0);
      for (let bin = 1, count = 0; bin < BINS; bin++) {
        include(running, 0, binBoxes, bin - 1);
        count += binCounts[bin - 1];
        const cost = count ? count * halfArea(running) + upperCosts[bin] : Infinity;
        if (cost >= leastCost) continue;
        leastCost = cost;
        bestAxis = axis;
        bestBin = bin;
      }
    }
    if (leastCost === Infinity) return from + until >> 1;
    let middle = from;
    for (let i = from; i < until; i++) {
      const piece = order[i];
      if (this.#bin(piece, bestAxis) >= bestBin) continue;
      order[i] = order[middle];
      order[middle++] = piece;
    }
    return middle;
  }

  #writeBalls(from: number, until: number): void {
    const { points, radii } = this.#shape, data = this.#f64;
    for (let lane = 0; lane < LEAF_BALLS; lane++) {
      const ball = this.#order[Math.min(from + lane, until - 1)], at = this.top + lane;
      const x = data[at] = points[3 * ball];
      const y = data[at + LEAF_BALLS] = points[3 * ball + 1];
      const z = data[at + 2 * LEAF_BALLS] = points[3 * ball + 2];
      data[at + 3 * LEAF_BALLS] = radii[ball];
      data[at + 4 * LEAF_BALLS] = Math.sqrt(x * x + y * y + z * z);
    }
    this.top += BALL_LEAF_SIZE;
  }

  #writeCorners(piece: number): void {
    const size = 3 * this.#shape.corners;
    for (let i = 0; i < size; i++) this.#f64[this.top++] = this.#shape.points[piece * size + i];
  }
}
