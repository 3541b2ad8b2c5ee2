/**
 * A cell's rows in order of seed, in one typed array. A Map would put a million entries on the heap, and the
 * heap's garbage grows in step with it. Seeds arrive nearly in order, so an insert moves little.
 */
export class SeedIndex {
  size = 0;
  #rows = new Uint32Array(8);
  #highest = -1;

  constructor(private seedOf: (row: number) => number) {}

  /** How many seeds are lower than this one. */
  rank(seed: number): number {
    if (seed > this.#highest) return this.size;
    let low = 0, high = this.size;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.seedOf(this.#rows[middle]) < seed) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  has(seed: number): boolean {
    const rank = this.rank(seed);
    return rank < this.size && this.seedOf(this.#rows[rank]) === seed;
  }

  rows(): Uint32Array {
    return this.#rows.subarray(0, this.size);
  }

  /** The seed must be new. */
  insert(seed: number, row: number): void {
    if (this.size === this.#rows.length) {
      const grown = new Uint32Array(2 * this.size);
      grown.set(this.#rows);
      this.#rows = grown;
    }
    const rank = this.rank(seed);
    this.#rows.copyWithin(rank + 1, rank, this.size++);
    this.#rows[rank] = row;
    this.#highest = Math.max(this.#highest, seed);
  }

  /** The seed must be there. */
  remove(seed: number): void {
    const rank = this.rank(seed);
    this.#rows.copyWithin(rank, rank + 1, this.size--);
  }
}
