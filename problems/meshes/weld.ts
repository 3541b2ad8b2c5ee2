import type { Mesh } from "../../planner/model/problem.ts";

/** Numbers triples in order of first appearance. A Map would need a text key for each corner of a scan. */
class TripleIndex {
  readonly values: number[] = [];
  readonly #slots: Int32Array;
  readonly #triple = new Float64Array(3);
  readonly #words = new Uint32Array(this.#triple.buffer);

  constructor(capacity: number) {
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 1))).fill(-1);
  }

  add(a: number, b: number, c: number): number {
    // Adding zero makes -0 hash as 0.
    this.#triple[0] = a + 0;
    this.#triple[1] = b + 0;
    this.#triple[2] = c + 0;
    let hash = 0;
    for (const word of this.#words) {
      hash = Math.imul(hash ^ word ^ (word >>> 16), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const { values } = this, slots = this.#slots, mask = slots.length - 1;
    let slot = hash & mask;
    for (; slots[slot] >= 0; slot = (slot + 1) & mask) {
      const at = 3 * slots[slot];
      if (
        Object.is(values[at], a + 0) && Object.is(values[at + 1], b + 0) && Object.is(values[at + 2], c + 0)
      ) return slots[slot];
    }
    return slots[slot] = values.push(a + 0, b + 0, c + 0) / 3 - 1;
  }
}

/**
 * Joins equal vertices, and drops unused ones and triangles that repeat in either winding. A triangle without
 * area stays, since a wire is still in the way. Order is kept, so welding twice changes nothing.
 */
export function weld(vertices: ArrayLike<number>, triangles: ArrayLike<number>): Mesh {
  const points = new TripleIndex(Math.min(vertices.length / 3, triangles.length));
  const faces = new TripleIndex(triangles.length / 3);
  const join = (old: number): number =>
    points.add(vertices[3 * old], vertices[3 * old + 1], vertices[3 * old + 2]);
  const kept: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const a = join(triangles[at]), b = join(triangles[at + 1]), c = join(triangles[at + 2]);
    const low = Math.min(a, b, c), high = Math.max(a, b, c);
    if (3 * faces.add(low, a + b + c - low - high, high) === kept.length) kept.push(a, b, c);
  }
  return { vertices: points.values, triangles: kept };
}
