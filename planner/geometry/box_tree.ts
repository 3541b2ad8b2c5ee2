import type { Vector } from "./vector.ts";
import type { Work } from "../timing/work.ts";

/** A lower corner, then an upper one. */
export type Extent = ArrayLike<number>;

/** Below this depth nodes are halved by count, which bounds the stack of a walk. */
const UNEVEN_DEPTH = 40;

export function clear(boxes: Float64Array, box: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * box + axis] = Infinity;
    boxes[6 * box + 3 + axis] = -Infinity;
  }
}

export function include(boxes: Float64Array, box: number, others: Extent, other: number): void {
  for (let axis = 0; axis < 3; axis++) {
    boxes[6 * box + axis] = Math.min(boxes[6 * box + axis], others[6 * other + axis]);
    boxes[6 * box + 3 + axis] = Math.max(boxes[6 * box + 3 + axis], others[6 * other + 3 + axis]);
  }
}

export function extentAround({ x, y, z }: Vector, half: number): number[] {
  return [x - half, y - half, z - half, x + half, y + half, z + half];
}

/** What the box at an offset covers as it shifts, and `margin` more all round. */
export function sweptExtent(boxes: Extent, at: number, { x, y, z }: Vector, margin: number): number[] {
  return [x, y, z, x, y, z].map((shift, i) =>
    boxes[at + i] + (i < 3 ? Math.min(shift, 0) - margin : Math.max(shift, 0) + margin)
  );
}

function meets(boxes: Extent, at: number, other: Extent): boolean {
  return boxes[at] <= other[3] && boxes[at + 1] <= other[4] && boxes[at + 2] <= other[5] &&
    other[0] <= boxes[at + 3] && other[1] <= boxes[at + 4] && other[2] <= boxes[at + 5];
}

/** A bounding volume hierarchy over numbered upright boxes. Node 0 is the root. */
export class BoxTree {
  /** A node holds the items `from` to `until` of `order`. Its children are its left and the next; a leaf's is 0. */
  readonly order: Int32Array;
  readonly from: Int32Array;
  readonly until: Int32Array;
  readonly lefts: Int32Array;
  readonly boxes: Float64Array;
  #nodes = 0;

  /** `items` holds six numbers for each. */
  static *of(items: Extent, leafSize: number): Work<BoxTree> {
    const tree = new BoxTree(items), depths = [0];
    for (let node = 0, effort = 0; node < tree.#nodes; node++) {
      const count = tree.until[node] - tree.from[node];
      if (count <= leafSize) continue;
      tree.#split(node, depths[node]);
      depths.push(depths[node] + 1, depths[node] + 1);
      if ((effort += count) < 20_000) continue;
      effort = 0;
      yield;
    }
    return tree;
  }

  private constructor(private items: Extent) {
    const count = items.length / 6, nodes = 2 * count + 1;
    this.order = new Int32Array(count).map((_, index) => index);
    this.boxes = new Float64Array(6 * nodes);
    this.from = new Int32Array(nodes);
    this.until = new Int32Array(nodes);
    this.lefts = new Int32Array(nodes);
    this.#addNode(0, count);
  }

  /** The items whose boxes meet this one. */
  meeting(box: Extent, found: number[] = [], node = 0): number[] {
    if (!meets(this.boxes, 6 * node, box)) return found;
    const left = this.lefts[node];
    if (left) return this.meeting(box, this.meeting(box, found, left + 1), left);
    for (let i = this.from[node]; i < this.until[node]; i++) {
      if (meets(this.items, 6 * this.order[i], box)) found.push(this.order[i]);
    }
    return found;
  }

  #addNode(from: number, until: number): void {
    const node = this.#nodes++;
    this.from[node] = from;
    this.until[node] = until;
    clear(this.boxes, node);
    for (let i = from; i < until; i++) include(this.boxes, node, this.items, this.order[i]);
  }

  /** Cuts across the middle of the axis along which the items' centres spread most. */
  #split(node: number, depth: number): void {
    const from = this.from[node], until = this.until[node], { order } = this, items = this.items;
    let widest = 0, spread = -1, cut = 0, middle = from;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity, high = -Infinity;
      for (let i = from; i < until; i++) {
        const centre = items[6 * order[i] + axis] + items[6 * order[i] + 3 + axis];
        low = Math.min(low, centre);
        high = Math.max(high, centre);
      }
      if (high - low > spread) [widest, spread, cut] = [axis, high - low, (low + high) / 2];
    }
    for (let i = from; i < until; i++) {
      const item = order[i];
      if (items[6 * item + widest] + items[6 * item + 3 + widest] >= cut) continue;
      order[i] = order[middle];
      order[middle++] = item;
    }
    if (middle === from || middle === until || depth > UNEVEN_DEPTH) middle = from + until >> 1;
    this.lefts[node] = this.#nodes;
    this.#addNode(from, middle);
    this.#addNode(middle, until);
  }
}
