import { type ArenaKernel, createMemory, instantiate, PAGE_BYTES, RESERVED_BYTES } from "./mod.ts";

/** The offset in the arena of a configuration: an equal block of numbers for each robot. */
export type Config = number;

const MAX_GROWTH_BYTES = 32 * 2 ** 20;
/** Up to this many numbers, a loop is quicker than the call that copies them all at once. */
const LONG_COPY = 64;

/**
 * The flat shared memory that holds a run's configurations, trees and indexes. A thing in it is named by its
 * offset in `f64`. It only grows and never moves, but `f64` and its kin are replaced when it does: read them
 * again after `allocate`.
 */
export class Arena {
  static readonly #idle: Arena[] = [];

  readonly #memory = createMemory(4 * PAGE_BYTES);
  readonly kernel: ArenaKernel = instantiate("arena", this.#memory);
  f64: Float64Array = new Float64Array(this.#memory.buffer);
  i32: Int32Array = new Int32Array(this.#memory.buffer);
  i16: Int16Array = new Int16Array(this.#memory.buffer);
  /** The first free offset. Setting it back frees all that came after. */
  top: number = RESERVED_BYTES / 8;

  /** Runs reuse arenas: shared memory puts no pressure on the collector, so dropped ones would pile up. */
  static borrow(): Arena {
    return Arena.#idle.pop() ?? new Arena();
  }

  [Symbol.dispose](): void {
    this.top = RESERVED_BYTES / 8;
    Arena.#idle.push(this);
  }

  /** Room for `count` numbers, aligned for SIMD and not cleared. */
  allocate(count: number): number {
    const offset = this.top;
    this.top += count + (count & 1);
    if (this.top > this.f64.length) this.#grow();
    return offset;
  }

  copy(from: number, to: number, count: number): void {
    const data = this.f64;
    if (count > LONG_COPY) data.copyWithin(to, from, from + count);
    else for (let i = 0; i < count; i++) data[to + i] = data[from + i];
  }

  /** The dot product of `count` numbers at two offsets. */
  dot(a: number, b: number, count: number): number {
    const data = this.f64;
    let sum = 0;
    for (let i = 0; i < count; i++) sum += data[a + i] * data[b + i];
    return sum;
  }

  scale(offset: number, count: number, factor: number): void {
    const data = this.f64;
    for (let i = 0; i < count; i++) data[offset + i] *= factor;
  }

  /** Adds `factor` times the numbers at `from` to those at `to`. */
  addScaled(to: number, from: number, count: number, factor: number): void {
    const data = this.f64;
    for (let i = 0; i < count; i++) data[to + i] += factor * data[from + i];
  }

  /** Takes out of the vector at `offset` its part along the one at `axis`, unless that is zero. */
  removeComponent(offset: number, axis: number, count: number): void {
    const squared = this.dot(axis, axis, count);
    if (squared > 0) this.addScaled(offset, axis, count, -this.dot(offset, axis, count) / squared);
  }

  #grow(): void {
    const held = this.f64.byteLength;
    const bytes = Math.max(this.top * 8 - held, Math.min(held, MAX_GROWTH_BYTES));
    this.#memory.grow(Math.ceil(bytes / PAGE_BYTES));
    this.f64 = new Float64Array(this.#memory.buffer);
    this.i32 = new Int32Array(this.#memory.buffer);
    this.i16 = new Int16Array(this.#memory.buffer);
  }
}
