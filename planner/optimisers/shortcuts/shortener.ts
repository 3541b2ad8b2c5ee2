import type { Random } from "../../sampling/random.ts";
import type { Space } from "../../bodies/space.ts";
import { Descent } from "./descent.ts";
import { Thinning } from "./thinning.ts";

/** A descent has settled when this many rounds gain less than this share of the length. */
const SETTLED = { rounds: 500, gain: 1e-3 };

/** An edge under repair takes some 200 bytes a robot, so a long path is worked on a window at a time. */
const WINDOW = { robotEdges: 200_000, fewestEdges: 16, mostEdges: 512, rounds: 20 };

/**
 * Shares the attempts out over a path. A descent settles on whichever way round its first moves chose, so
 * time to spare goes into fresh descents from the raw path, and the best is kept.
 */
export class Shortener {
  readonly #descent: Descent;
  readonly #windowEdges: number;
  #thinning: Thinning | undefined;
  /** What each descent starts from. */
  #raw: { path: Float64Array[]; length: number };
  #best: { path: Float64Array[]; length: number };
  /** The path at hand is the descent's route, between these two parts of this length together. */
  #before: Float64Array[] = [];
  #after: Float64Array[] = [];
  #lengthOutside = 0;
  #nextCheck = 0;
  #lengthAtCheck = Infinity;

  /** A path that `isDense`, as sliding leaves it, is thinned before the first descent. */
  constructor(space: Space, random: Random, path: Float64Array[], length: number, isDense = false) {
    const edges = Math.floor(WINDOW.robotEdges / space.robots);
    this.#windowEdges = Math.min(Math.max(edges, WINDOW.fewestEdges), WINDOW.mostEdges);
    this.#descent = new Descent(space, random);
    this.#raw = this.#best = { path, length };
    if (isDense) this.#thinning = new Thinning(space, path, length);
    else this.#open(path, length, 0);
  }

  get length(): number {
    return this.#thinning?.length ?? Math.min(this.#lengthAtHand, this.#best.length);
  }

  /** Whether the path has become one straight edge. */
  get finished(): boolean {
    return this.#isWhole && this.#descent.route.edges === 1;
  }

  path(): Float64Array[] {
    if (this.#thinning) return this.#thinning.path();
    return this.finished || this.#lengthAtHand < this.#best.length ? this.#pathAtHand() : this.#best.path;
  }

  attempt(): void {
    if (this.#thinning) return this.#thin(this.#thinning);
    const descent = this.#descent;
    descent.attempt();
    if (this.#isWhole) {
      if (descent.rounds >= this.#nextCheck && !this.finished) this.#restartIfSettled();
    } else if (descent.rounds >= WINDOW.rounds || descent.route.edges === 1) {
      // Windows overlap, or the waypoints between them would never move.
      const first = this.#after.length > 0 ? this.#before.length + Math.floor(0.75 * descent.route.edges) : 0;
      this.#open(this.#pathAtHand(), this.#lengthAtHand, first);
    }
  }

  #thin(thinning: Thinning): void {
    thinning.attempt();
    if (!thinning.isDone) return;
    this.#thinning = undefined;
    this.#raw = this.#best = { path: thinning.path(), length: thinning.length };
    this.#open(this.#raw.path, this.#raw.length, 0);
  }

  get #isWhole(): boolean {
    return this.#before.length + this.#after.length === 0;
  }

  get #lengthAtHand(): number {
    return this.#lengthOutside + this.#descent.route.length;
  }

  #pathAtHand(): Float64Array[] {
    return this.#before.concat(this.#descent.route.waypoints(), this.#after);
  }

  #open(path: Float64Array[], length: number, first: number): void {
    const size = this.#windowEdges + 1, from = Math.max(Math.min(first, path.length - size), 0);
    this.#before = path.slice(0, from);
    this.#after = path.slice(from + size);
    this.#descent.begin(path.slice(from, from + size));
    this.#lengthOutside = this.#isWhole ? 0 : length - this.#descent.route.length;
    this.#nextCheck = SETTLED.rounds;
    this.#lengthAtCheck = length;
  }

  #restartIfSettled(): void {
    const length = this.#lengthAtHand, hasSettled = length > (1 - SETTLED.gain) * this.#lengthAtCheck;
    this.#nextCheck += SETTLED.rounds;
    this.#lengthAtCheck = length;
    if (!hasSettled) return;
    if (length < this.#best.length) this.#best = { path: this.#pathAtHand(), length };
    this.#open(this.#raw.path, this.#raw.length, 0);
  }
}
