import { LEAF_BALLS, NODE } from "./layout.ts";
import { partition } from "./partition.ts";
import { clear, include } from "../geometry/box_tree.ts";
import { KIND, type Primitives } from "../geometry/primitives.ts";
import { quadTreeSize, writeQuadTree } from "./quad_tree.ts";

const BALL_LEAF_SIZE = 5 * LEAF_BALLS;

/** An upper bound on the words that a hierarchy takes. */
export function hierarchySize({ kind, count, corners }: Primitives): number {
  if (kind === KIND.balls) return count * (2 * NODE.size + BALL_LEAF_SIZE);
  return NODE.size + (count > 1 ? quadTreeSize(count) : 3 * corners);
}

/**
 * Writes a shape's bounding hierarchy with its root at `offset`, and returns the first offset after it. Balls
 * get a binary tree of nodes; under a mesh's root are quads of oriented boxes.
 */
export function writeHierarchy(shape: Primitives, buffer: ArrayBufferLike, offset: number): number {
  const builder = new Builder(shape, buffer, offset + NODE.size);
  builder.build(offset, 0, shape.count, 0);
  return builder.top;
}

const bounds = new Float64Array(6);

class Builder {
  readonly #f64: Float64Array;
  readonly #u32: Uint32Array;
  readonly #order: Int32Array;
  readonly #boxes: Float64Array;

  constructor(private shape: Primitives, buffer: ArrayBufferLike, public top: number) {
    const { count, corners, points, radii } = shape;
    this.#f64 = new Float64Array(buffer);
    this.#u32 = new Uint32Array(buffer);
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
    const first = this.top, isBalls = this.shape.kind === KIND.balls;
    const isLeaf = until - from <= (isBalls ? LEAF_BALLS : 1);
    this.#u32[2 * (node + NODE.links)] = 8 * first;
    this.#u32[2 * (node + NODE.links) + 1] = isLeaf ? (until - from) * this.shape.corners : 0;
    if (isLeaf) return isBalls ? this.#writeBalls(from, until) : this.#writeCorners(this.#order[from]);
    if (!isBalls) {
      this.top = writeQuadTree(this.shape.points, this.#f64.buffer, first);
      return;
    }
    this.top += 2 * NODE.size;
    const middle = partition(this.#order, from, until, this.#boxes, bounds, depth);
    this.build(first, from, middle, depth + 1);
    this.build(first + NODE.size, middle, until, depth + 1);
  }

  /** Writes the node's volume, and leaves its box in `bounds`. */
  #enclose(node: number, from: number, until: number): void {
    const { corners, points, radii } = this.shape, data = this.#f64;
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

  #writeBalls(from: number, until: number): void {
    const { points, radii } = this.shape, data = this.#f64;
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
    const size = 3 * this.shape.corners;
    for (let i = 0; i < size; i++) this.#f64[this.top++] = this.shape.points[piece * size + i];
  }
}
