/** `[least x, y, z, greatest x, y, z]`. */
export type Bounds = number[];

export function emptyBounds(box: Bounds = [0, 0, 0, 0, 0, 0]): Bounds {
  box[0] = box[1] = box[2] = Infinity;
  box[3] = box[4] = box[5] = -Infinity;
  return box;
}

/** Grows `box` to hold everything within `radius` of a point. */
export function include(box: Bounds, x: number, y: number, z: number, radius: number): void {
  box[0] = Math.min(box[0], x - radius), box[3] = Math.max(box[3], x + radius);
  box[1] = Math.min(box[1], y - radius), box[4] = Math.max(box[4], y + radius);
  box[2] = Math.min(box[2], z - radius), box[5] = Math.max(box[5], z + radius);
}

/**
 * A binary tree over items with boxes, in flat arrays that serve again when it is rebuilt. Node 0 is the root,
 * and a node's first half is the node after it.
 */
export class BoxTree<Item extends { box: Bounds }> {
  #items: Item[] = [];
  /** Six numbers a node. */
  #boxes = new Float64Array();
  /** A node's second half, or for a leaf the complement of its item's index. */
  #links = new Int32Array();
  /** While building, four numbers an item: twice its centre, and its index. */
  #centres = new Float64Array();

  rebuild(items: Item[]): this {
    if (items.length > this.#centres.length / 4) {
      this.#boxes = new Float64Array(12 * items.length);
      this.#links = new Int32Array(2 * items.length);
      this.#centres = new Float64Array(4 * items.length);
    }
    this.#items = items;
    items.forEach(({ box }, index) => {
      for (let axis = 0; axis < 3; axis++) this.#centres[4 * index + axis] = box[axis] + box[axis + 3];
      this.#centres[4 * index + 3] = index;
    });
    if (items.length > 0) this.#build(0, 0, items.length);
    return this;
  }

  /** Visits once each two items whose boxes meet. */
  visitOwnOverlaps(visit: (a: Item, b: Item) => void): void {
    for (let node = 0; node < 2 * this.#items.length - 1; node++) {
      if (this.#links[node] > 0) this.#descend(node + 1, this, this.#links[node], visit);
    }
  }

  /** Visits each item with each of another tree's whose box it meets. */
  visitOverlaps<Other extends { box: Bounds }>(
    other: BoxTree<Other>,
    visit: (a: Item, b: Other) => void,
  ): void {
    if (this.#items.length > 0 && other.#items.length > 0) this.#descend(0, other, 0, visit);
  }

  #descend<Other extends { box: Bounds }>(
    a: number,
    other: BoxTree<Other>,
    b: number,
    visit: (a: Item, b: Other) => void,
  ): void {
    const p = this.#boxes, q = other.#boxes;
    let wider = 0;
    for (let i = 6 * a, j = 6 * b; i < 6 * a + 3; i++, j++) {
      if (p[i] > q[j + 3] || q[j] > p[i + 3]) return;
      wider += p[i + 3] - p[i] - (q[j + 3] - q[j]);
    }
    const linkA = this.#links[a], linkB = other.#links[b];
    if (linkA > 0 && (linkB < 0 || wider >= 0)) {
      this.#descend(a + 1, other, b, visit), this.#descend(linkA, other, b, visit);
    } else if (linkB > 0) {
      this.#descend(a, other, b + 1, visit), this.#descend(a, other, linkB, visit);
    } else visit(this.#items[~linkA], other.#items[~linkB]);
  }

  #build(node: number, from: number, to: number): void {
    const boxes = this.#boxes;
    if (to - from === 1) {
      const index = this.#centres[4 * from + 3], { box } = this.#items[index];
      for (let at = 0; at < 6; at++) boxes[6 * node + at] = box[at];
      this.#links[node] = ~index;
      return;
    }
    const split = to - from === 2 ? from + 1 : this.#partition(from, to);
    const second = this.#links[node] = node + 2 * (split - from);
    this.#build(node + 1, from, split);
    this.#build(second, split, to);
    for (let at = 6 * node, other = 6 * second; at < 6 * node + 3; at++, other++) {
      boxes[at] = Math.min(boxes[at + 6], boxes[other]);
      boxes[at + 3] = Math.max(boxes[at + 9], boxes[other + 3]);
    }
  }

  /** Moves the centres in the lower half of their widest spread to the front, and says where the rest begin. */
  #partition(from: number, to: number): number {
    const centres = this.#centres;
    // A sample of the centres chooses the cut nearly as well as all of them.
    const stride = 4 * (1 + (to - from >> 4));
    let axis = 0, widest = -1, middle = 0;
    for (let each = 0; each < 3; each++) {
      let low = Infinity, high = -Infinity;
      for (let at = 4 * from + each; at < 4 * to; at += stride) {
        low = Math.min(low, centres[at]), high = Math.max(high, centres[at]);
      }
      if (high - low > widest) axis = each, widest = high - low, middle = (low + high) / 2;
    }
    let split = from;
    for (let index = from; index < to; index++) {
      if (centres[4 * index + axis] >= middle) continue;
      for (let at = 4 * index, front = 4 * split++; at < 4 * index + 4; at++, front++) {
        const moved = centres[at];
        centres[at] = centres[front], centres[front] = moved;
      }
    }
    return split > from && split < to ? split : (from + to) >> 1;
  }
}
