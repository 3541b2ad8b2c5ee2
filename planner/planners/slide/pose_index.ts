import type { NearestIndex } from "../../nearest/index.ts";
import { LatticeIndex } from "../../nearest/lattice_index.ts";
import { Neighbors } from "../../nearest/neighbors.ts";
import type { Config } from "../../bodies/space.ts";
import type { Movers } from "./movers.ts";

/** The share of a body's spread that is taken as a sphere's, so that even a rod's roll counts for something. */
const ROUNDNESS = 0.3;

const placed = new Float64Array(3);

/** Three vectors in a body's frame whose outer products add up to its spread, made a little rounder. */
function spokesOf(spread: number[], size: number): number[][] {
  const round = ROUNDNESS * size * size / 3,
    [xx, xy, xz, , yy, yz, , , zz] = spread.map((x) => (1 - ROUNDNESS) * x);
  const a = Math.sqrt(xx + round), b = xy / a, c = xz / a;
  const d = Math.sqrt(yy + round - b * b), e = (yz - b * c) / d;
  return [[a, b, c], [0, d, e], [0, 0, Math.sqrt(zz + round - c * c - e * e)]];
}

/**
 * Nearest neighbours by how far the bodies' points move, as a root mean square. That distance is Euclidean
 * between keys: each robot's centroid, and its spokes as they are turned. So rolling a rod counts for little
 * and swinging it for much, whatever weight the reported lengths give to a radian.
 */
export class PoseIndex implements NearestIndex {
  readonly #spokes: number[][][];
  readonly #keySize: number;
  readonly #keys: LatticeIndex;
  readonly #query: number;
  readonly #nearest = new Neighbors(1);

  constructor(private movers: Movers) {
    const { space: { arena }, scene: { bounds, rotations, geometry }, moments, sizes, shifts } = movers;
    this.#spokes = moments.map(({ spread }, robot) =>
      rotations[robot] === "none" ? [] : spokesOf(spread, sizes[robot]).slice(0, shifts)
    );
    const min: number[] = [], max: number[] = [];
    this.#spokes.forEach((spokes, robot) => {
      for (let i = 0; i < shifts * (1 + spokes.length); i++) {
        const reach = Math.max(geometry.radii[robot], sizes[robot]);
        min.push(i < shifts ? bounds.min[i] - reach : -reach);
        max.push(i < shifts ? bounds.max[i] + reach : reach);
      }
    });
    const size = this.#keySize = min.length;
    const distance = (a: number, b: number): number => {
      const data = arena.f64;
      let sum = 0;
      for (let i = 0; i < size; i++) sum += (data[a + i] - data[b + i]) ** 2;
      return Math.sqrt(sum);
    };
    this.#keys = new LatticeIndex({ arena, robots: 1, size, translationSize: size, distance }, { min, max });
    this.#query = arena.allocate(size);
  }

  add(config: Config): void {
    const { arena } = this.movers.space, key = arena.allocate(this.#keySize + 1);
    this.#writeKey(config, key);
    arena.f64[key + this.#keySize] = config;
    this.#keys.add(key);
  }

  /** The distances given are the space's own, which rewiring takes for the lengths of edges. */
  search(query: Config, found: Neighbors): void {
    const { space } = this.movers;
    this.#writeKey(query, this.#query);
    this.#keys.search(this.#query, found);
    for (let i = 0; i < found.count; i++) {
      found.configs[i] = space.arena.f64[found.configs[i] + this.#keySize];
      found.distances[i] = space.distance(query, found.configs[i], Infinity);
    }
  }

  /** The distance between keys from a configuration to the nearest node. */
  gapTo(query: Config): number {
    this.#writeKey(query, this.#query);
    this.#keys.search(this.#query, this.#nearest);
    return this.#nearest.distances[0];
  }

  #writeKey(config: Config, key: number): void {
    const movers = this.movers, { shifts } = movers, data = movers.space.arena.f64;
    for (let robot = 0; robot < this.#spokes.length; robot++) {
      movers.place(config, robot, movers.moments[robot].centroid, placed, 0);
      for (let axis = 0; axis < shifts; axis++) data[key++] = placed[axis];
      for (const spoke of this.#spokes[robot]) {
        movers.turn(config, robot, spoke, placed, 0);
        for (let axis = 0; axis < shifts; axis++) data[key++] = placed[axis];
      }
    }
  }
}
