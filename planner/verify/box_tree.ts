/** `[least x, y, z, greatest x, y, z]`. */
export type Bounds = number[];

export interface Boxed {
  box: Bounds;
}

/** A leaf holds one item; any other node's box contains both of its halves. */
export interface BoxTree<Item> extends Boxed {
  item: Item | undefined;
  halves: [BoxTree<Item>, BoxTree<Item>] | undefined;
}

export function emptyBounds(): Bounds {
  return [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
}

/** Grows `box` to hold everything within `radius` of a point. */
export function include(box: Bounds, x: number, y: number, z: number, radius: number): void {
  box[0] = Math.min(box[0], x - radius), box[3] = Math.max(box[3], x + radius);
  box[1] = Math.min(box[1], y - radius), box[4] = Math.max(box[4], y + radius);
  box[2] = Math.min(box[2], z - radius), box[5] = Math.max(box[5], z + radius);
}

/** Moves the items whose centres are in the lower half of their widest spread to the front, and says how far. */
function partition(items: Boxed[], from: number, to: number): number {
  const spread = emptyBounds();
  for (let at = from; at < to; at++) {
    const { box } = items[at];
    include(spread, box[0] + box[3], box[1] + box[4], box[2] + box[5], 0);
  }
  const x = spread[3] - spread[0], y = spread[4] - spread[1], z = spread[5] - spread[2];
  const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2, middle = (spread[axis] + spread[axis + 3]) / 2;
  let split = from;
  for (let at = from; at < to; at++) {
    const item = items[at];
    if (item.box[axis] + item.box[axis + 3] < middle) items[at] = items[split], items[split++] = item;
  }
  return split > from && split < to ? split : (from + to) >> 1;
}

/** Reorders `items`, of which there must be one at least. */
export function buildBoxTree<Item extends Boxed>(items: Item[], from = 0, to = items.length): BoxTree<Item> {
  if (to - from === 1) return { box: items[from].box, item: items[from], halves: undefined };
  const split = partition(items, from, to);
  const low = buildBoxTree(items, from, split), high = buildBoxTree(items, split, to);
  const box = low.box.slice(), other = high.box;
  include(box, other[0], other[1], other[2], 0);
  include(box, other[3], other[4], other[5], 0);
  return { box, item: undefined, halves: [low, high] };
}

function girth(box: Bounds): number {
  return box[3] - box[0] + box[4] - box[1] + box[5] - box[2];
}

/** Visits each item of one tree with each of the other whose box it meets. */
export function visitOverlaps<A, B>(a: BoxTree<A>, b: BoxTree<B>, visit: (a: A, b: B) => void): void {
  const p = a.box, q = b.box;
  if (p[0] > q[3] || q[0] > p[3] || p[1] > q[4] || q[1] > p[4] || p[2] > q[5] || q[2] > p[5]) return;
  if (a.halves && (!b.halves || girth(p) >= girth(q))) {
    visitOverlaps(a.halves[0], b, visit), visitOverlaps(a.halves[1], b, visit);
  } else if (b.halves) {
    visitOverlaps(a, b.halves[0], visit), visitOverlaps(a, b.halves[1], visit);
  } else visit(a.item!, b.item!);
}

/** Visits once each two items of a tree whose boxes meet. */
export function visitOwnOverlaps<Item>({ halves }: BoxTree<Item>, visit: (a: Item, b: Item) => void): void {
  if (!halves) return;
  visitOwnOverlaps(halves[0], visit), visitOwnOverlaps(halves[1], visit);
  visitOverlaps(halves[0], halves[1], visit);
}
