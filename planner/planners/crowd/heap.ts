/** Items in order of their keys, the least first. */
export class Heap<Item> {
  size = 0;
  readonly #keys: number[] = [];
  readonly #items: Item[] = [];

  push(item: Item, key: number): void {
    const keys = this.#keys, items = this.#items;
    let slot = this.size++;
    for (let parent; slot > 0 && keys[parent = slot - 1 >> 1] > key; slot = parent) {
      keys[slot] = keys[parent];
      items[slot] = items[parent];
    }
    keys[slot] = key;
    items[slot] = item;
  }

  pop(): Item {
    const keys = this.#keys, items = this.#items, first = items[0], size = --this.size, key = keys[size];
    let slot = 0;
    for (let child = 1; child < size; slot = child, child = 2 * slot + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[slot] = keys[child];
      items[slot] = items[child];
    }
    keys[slot] = key;
    items[slot] = items[size];
    return first;
  }
}
