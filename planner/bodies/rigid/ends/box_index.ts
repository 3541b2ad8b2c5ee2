/** A lower corner, then an upper one. */
export type Extent = number[];

const LEAF_SIZE = 4;

export function union(extents: Extent[]): Extent {
  const all = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const extent of extents) {
    for (let i = 0; i < 6; i++) all[i] = (i < 3 ? Math.min : Math.max)(all[i], extent[i]);
  }
  return all;
}

function meet(a: Extent, b: Extent): boolean {
  return a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5];
}

/** Finds the items whose boxes meet a box. A branch is sorted only when a query first reaches it. */
export class BoxIndex<Item extends { extent: Extent }> {
  readonly extent: Extent;
  readonly #items: Item[];
  #halves: BoxIndex<Item>[] | undefined;

  constructor(items: Item[]) {
    this.#items = items;
    this.extent = union(items.map((item) => item.extent));
  }

  meeting(query: Extent, found: Item[] = []): Item[] {
    if (!meet(query, this.extent)) return found;
    if (this.#items.length <= LEAF_SIZE) {
      found.push(...this.#items.filter((item) => meet(query, item.extent)));
    } else for (const half of this.#halves ??= this.#halve()) half.meeting(query, found);
    return found;
  }

  #halve(): BoxIndex<Item>[] {
    const sides = [0, 1, 2].map((axis) => this.extent[3 + axis] - this.extent[axis]);
    const axis = sides.indexOf(Math.max(...sides)), middle = this.#items.length >> 1;
    const place = ({ extent }: Item): number => extent[axis] + extent[3 + axis];
    const sorted = this.#items.toSorted((a, b) => place(a) - place(b));
    return [new BoxIndex(sorted.slice(0, middle)), new BoxIndex(sorted.slice(middle))];
  }
}
