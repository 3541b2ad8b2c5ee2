import { keyHash, type Line } from "./lines.ts";

const SLOT = 3;

/**
 * The latest checksum of each key that the journal names. It is a hash table with linear probing in one typed
 * array, at most three quarters full, since a Map would put a million entries on the heap.
 */
export class Checksums {
  size = 0;
  #slots = new Int32Array(SLOT * 1024);

  get(key: Deno.KvKey): number | undefined {
    const at = this.#find(...keyHash(key));
    return this.#isFree(at) ? undefined : this.#slots[at + 2];
  }

  /** Takes in the marks that a list holds from `start` on. */
  note(marks: number[] | Line, start: number): void {
    const numbers = marks as number[];
    for (let i = start; i < numbers.length; i += SLOT) this.#set(numbers[i], numbers[i + 1], numbers[i + 2]);
  }

  /** Makes room for this many keys at once. */
  reserve(keys: number): void {
    const old = this.#slots;
    let length = old.length;
    while (4 * SLOT * keys > 3 * length) length *= 2;
    if (length === old.length) return;
    [this.#slots, this.size] = [new Int32Array(length), 0];
    for (let i = 0; i < old.length; i += SLOT) {
      if (old[i] | old[i + 1]) this.#set(old[i], old[i + 1], old[i + 2]);
    }
  }

  #set(first: number, second: number, checksum: number): void {
    const slots = this.#slots, at = this.#find(first, second);
    if (this.#isFree(at)) this.size++;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = checksum;
    if (4 * SLOT * this.size > 3 * slots.length) this.reserve(this.size);
  }

  #isFree(at: number): boolean {
    return (this.#slots[at] | this.#slots[at + 1]) === 0;
  }

  #find(first: number, second: number): number {
    const slots = this.#slots;
    let at = SLOT * (first & slots.length / SLOT - 1);
    while (!this.#isFree(at) && (slots[at] !== first || slots[at + 1] !== second)) {
      at = at + SLOT < slots.length ? at + SLOT : 0;
    }
    return at;
  }
}
