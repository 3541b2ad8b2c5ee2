import type { Arena, Config } from "../kernels/arena.ts";
import type { Box } from "../model/problem.ts";
import type { Metric, NearestIndex } from "./index.ts";
import type { Neighbors } from "./neighbors.ts";

/** A space whose distance is at least the root mean square of the robots' shifts in position. */
export interface PositionedMetric extends Metric {
  readonly arena: Arena;
  readonly robots: number;
  readonly size: number;
  readonly translationSize: number;
}

const MAX_INT32 = 2 ** 31 - 1;

/** In this many dimensions a point is dear to file, and a large fleet often connects with no search at all. */
const FEWEST_TO_PUT_OFF = 1500;

/** A cell is these i32 fields and then its box. A leaf has no LOW; its STORE holds its configs, then blocks. */
const LOW = 0, HIGH = 1, AXIS = 2, PIVOT = 3, COUNT = 4, STORE = 5, CELL_WORDS = 4;

/**
 * A k-d tree over positions rounded to a 16-bit lattice, whose leaves the SIMD kernel scans. In few dimensions
 * the boxes prune; in many it tends to a plain scan of a quarter of the bytes of Float64.
 *
 * It is exact. Rounding moves each coordinate of a difference by at most one step, so a lattice distance
 * exceeds the true one by at most sqrt(dimensions). Whatever that cannot rule out is measured in Float64.
 */
export class LatticeIndex implements NearestIndex {
  readonly #arena: Arena;
  readonly #origin: number;
  readonly #stepsPerUnit: number;
  readonly #steps: number;
  readonly #dimensions: number;
  readonly #pairs: number;
  readonly #pointBytes: number;
  readonly #leafSize: number;
  /** Scratch: a rounded point, and a leaf's squared distances. */
  readonly #point: number;
  readonly #scanned: number;
  readonly #root: number;
  readonly #splitting: Int32Array;
  readonly #putOff: Config[] = [];
  #norm = 0;
  /** Squared lattice distances above this are ruled out. */
  #limit = 0;
  /** Cells that a search has put off, each with its box's distance. */
  #stack = new Int32Array(128);

  constructor(private space: PositionedMetric, bounds: Box) {
    const arena = this.#arena = space.arena;
    const dimensions = this.#dimensions = space.robots * space.translationSize;
    const side = Math.max(...bounds.max.map((high, axis) => high - bounds.min[axis]));
    this.#origin = arena.allocate(bounds.min.length);
    arena.f64.set(bounds.min, this.#origin);
    this.#steps = Math.min(32767, Math.floor(Math.sqrt((MAX_INT32 - 1) / dimensions)));
    this.#stepsPerUnit = this.#steps / (side || 1);
    this.#pairs = Math.ceil(dimensions / 2);
    this.#pointBytes = 16 * Math.ceil(dimensions / 8);
    this.#leafSize = dimensions <= 8 ? 32 : dimensions <= 24 ? 64 : 128;
    this.#splitting = new Int32Array(this.#leafSize);
    this.#point = arena.allocate(this.#pointBytes / 8);
    arena.f64.fill(0, this.#point, this.#point + this.#pointBytes / 8);
    this.#scanned = arena.allocate(this.#leafSize / 2);
    this.#root = this.#createLeaf(this.#createStore());
  }

  add(config: Config): void {
    if (this.#dimensions < FEWEST_TO_PUT_OFF) this.#insert(config);
    else this.#putOff.push(config);
  }

  #insert(config: Config): void {
    const arena = this.#arena;
    this.#round(config);
    let cell = this.#root;
    while (arena.i32[2 * cell + LOW]) {
      this.#growBox(cell);
      const coordinate = arena.i16[4 * this.#point + arena.i32[2 * cell + AXIS]];
      const pivot = arena.i32[2 * cell + PIVOT];
      // Ties go either way, or equal points would make the tree a list. The boxes keep the search right.
      const goesLow = coordinate < pivot || coordinate === pivot && Math.imul(config ^ cell, 0x9e3779b1) < 0;
      cell = arena.i32[2 * cell + (goesLow ? LOW : HIGH)];
    }
    this.#append(cell, config);
    if (arena.i32[2 * cell + COUNT] === this.#leafSize) this.#split(cell);
  }

  search(query: Config, found: Neighbors): void {
    if (this.#putOff.length > 0) { for (const config of this.#putOff.splice(0)) this.#insert(config); }
    const { i32, kernel } = this.#arena, point = 8 * this.#point, bytes = this.#pointBytes;
    found.count = 0;
    this.#round(query);
    this.#limit = MAX_INT32 - 1;
    let stack = this.#stack, depth = 2;
    stack[0] = this.#root;
    stack[1] = 0;
    while (depth > 0) {
      const boxDistance = stack[--depth], cell = stack[--depth];
      if (boxDistance > this.#limit) continue;
      const low = i32[2 * cell + LOW], high = i32[2 * cell + HIGH];
      if (!low) {
        this.#scan(cell, query, found);
        continue;
      }
      if (depth + 4 > stack.length) {
        (this.#stack = new Int32Array(2 * stack.length)).set(stack);
        stack = this.#stack;
      }
      const toLow = kernel.boxDistance(8 * (low + CELL_WORDS), bytes, point);
      const toHigh = kernel.boxDistance(8 * (high + CELL_WORDS), bytes, point);
      stack[depth++] = toLow < toHigh ? high : low;
      stack[depth++] = Math.max(toLow, toHigh);
      stack[depth++] = toLow < toHigh ? low : high;
      stack[depth++] = Math.min(toLow, toHigh);
    }
  }

  #scan(leaf: number, query: Config, found: Neighbors): void {
    const { i32, kernel } = this.#arena;
    const store = i32[2 * leaf + STORE], count = i32[2 * leaf + COUNT], scanned = 2 * this.#scanned;
    const blocks = 8 * store + 4 * this.#leafSize;
    const least = kernel.scanBlocks(blocks, this.#pairs, count, 8 * this.#point, this.#norm, 4 * scanned);
    if (least > this.#limit) return;
    // The likeliest goes first, since it tightens the limit on the rest.
    let likeliest = 0;
    while (i32[scanned + likeliest] !== least) likeliest++;
    this.#measure(i32[2 * store + likeliest], query, found);
    for (let i = 0; i < count; i++) {
      if (i32[scanned + i] <= this.#limit && i !== likeliest) this.#measure(i32[2 * store + i], query, found);
    }
  }

  #measure(config: Config, query: Config, found: Neighbors): void {
    found.offer(config, this.space.distance(query, config, found.cutoff));
    const reach = found.cutoff * Math.sqrt(this.space.robots) * this.#stepsPerUnit +
      Math.sqrt(this.#dimensions);
    this.#limit = Math.min(reach * reach + 1, MAX_INT32 - 1) | 0;
  }

  #round(config: Config): void {
    const { kernel } = this.#arena, { size, robots, translationSize } = this.space, point = 8 * this.#point;
    const block = 8 * size / robots, origin = 8 * this.#origin;
    kernel.roundPoint(
      8 * config,
      robots,
      translationSize,
      block,
      origin,
      this.#stepsPerUnit,
      this.#steps,
      point,
    );
    this.#norm = kernel.squaredNorm(point, this.#pointBytes);
  }

  #growBox(cell: number): void {
    this.#arena.kernel.growBox(8 * (cell + CELL_WORDS), this.#pointBytes, 8 * this.#point);
  }

  /** Adds the config that was last rounded. */
  #append(leaf: number, config: Config): void {
    const { i32, kernel } = this.#arena;
    const store = i32[2 * leaf + STORE], index = i32[2 * leaf + COUNT]++;
    i32[2 * store + index] = config;
    kernel.storePoint(8 * store + 4 * this.#leafSize, this.#pairs, index, 8 * this.#point, this.#norm);
    this.#growBox(leaf);
  }

  #createStore(): number {
    return this.#arena.allocate(this.#leafSize * (this.#pairs + 2) / 2);
  }

  #createLeaf(store: number): number {
    const arena = this.#arena, corner = this.#pointBytes / 2;
    const leaf = arena.allocate(CELL_WORDS + corner / 2), box = 4 * (leaf + CELL_WORDS);
    arena.i32[2 * leaf + LOW] = arena.i32[2 * leaf + COUNT] = 0;
    arena.i32[2 * leaf + STORE] = store;
    arena.i16.fill(32767, box, box + corner).fill(0, box + corner, box + 2 * corner);
    return leaf;
  }

  /** Halves a full leaf across its widest axis. The lower half takes over its store. */
  #split(cell: number): void {
    const arena = this.#arena, size = this.#leafSize, store = arena.i32[2 * cell + STORE];
    const low = this.#createLeaf(store), high = this.#createLeaf(this.#createStore());
    const { f64, i32, i16 } = arena, box = 4 * (cell + CELL_WORDS), corner = this.#pointBytes / 2;
    let axis = 0;
    for (let i = 1; i < this.#dimensions; i++) {
      if (i16[box + corner + i] - i16[box + i] > i16[box + corner + axis] - i16[box + axis]) axis = i;
    }
    const { size: configSize, robots, translationSize } = this.space;
    const at = Math.floor(axis / translationSize) * configSize / robots + axis % translationSize;
    const configs = this.#splitting;
    for (let i = 0; i < size; i++) configs[i] = i32[2 * store + i];
    configs.sort((a, b) => f64[a + at] - f64[b + at]);
    for (let i = 0; i < size; i++) {
      this.#round(configs[i]);
      this.#append(i < size / 2 ? low : high, configs[i]);
      if (i === size / 2) i32[2 * cell + PIVOT] = i16[4 * this.#point + axis];
    }
    i32[2 * cell + LOW] = low;
    i32[2 * cell + HIGH] = high;
    i32[2 * cell + AXIS] = axis;
  }
}
