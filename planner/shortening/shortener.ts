import type { Random } from "../random.ts";
import type { Config, Space } from "../spaces/space.ts";
import { FleetShortcut } from "./fleet_shortcut.ts";
import { PartialShortcut } from "./partial_shortcut.ts";
import { Route } from "./route.ts";

/** The share of one robot's attempts that bend its motion instead of straightening it. */
const BEND_SHARE = 0.6;
/** A descent has settled when this many rounds gain less than this share of the length. */
const SETTLED = { rounds: 500, gain: 1e-3 };

/**
 * Each round tries one shortcut of the whole fleet, then one partial shortcut for each robot. Such a descent
 * settles on whichever way round its first moves chose, so time to spare goes into fresh descents from the
 * raw path, and the best is kept.
 */
export class Shortener {
  readonly #space: Space;
  readonly #random: Random;
  readonly #raw: Float64Array[];
  readonly #route: Route;
  readonly #fleet: FleetShortcut;
  readonly #partial: PartialShortcut;
  #best: { path: Float64Array[]; length: number };
  #attempts = 0;
  #lengthAtCheck = Infinity;

  /** Takes over the arena from `top` on, in which the path's own configurations may lie. */
  constructor(space: Space, random: Random, path: Config[], top: number) {
    this.#space = space;
    this.#random = random;
    this.#raw = this.#copy(path);
    this.#best = { path: this.#raw, length: Infinity };
    space.arena.top = top;
    this.#route = new Route(space);
    this.#route.reset(this.#raw);
    this.#fleet = new FleetShortcut(space, random, this.#route);
    this.#partial = new PartialShortcut(space, random, this.#route);
  }

  get length(): number {
    return Math.min(this.#route.length, this.#best.length);
  }

  /** Whether the path has become one straight edge. */
  get finished(): boolean {
    return this.#route.edges === 1;
  }

  /** Ends the shortening with its best path. */
  finish(): Config[] {
    if (this.#best.length < this.#route.length) this.#route.reset(this.#best.path);
    return this.#route.configs();
  }

  attempt(): void {
    const random = this.#random, { edges } = this.#route, round = this.#space.robots + 1;
    const robot = this.#attempts++ % round - 1;
    // Short spans succeed most often and long ones gain most, so every scale gets the same share.
    const span = Math.min(Math.floor(random.logUniform(2, 1.3 * edges + 1)), edges);
    const from = Math.min(Math.max(random.below(edges + 1) - (span >> 1), 0), edges - span);
    if (robot < 0) {
      this.#fleet.cut(from, from + span);
      this.#fleet.refine();
    } else if (random.uniform() < BEND_SHARE) {
      this.#partial.bend(robot, from, from + span);
    } else {
      this.#partial.straighten(robot, from, from + span);
    }
    if (this.#attempts % (SETTLED.rounds * round) === 0 && !this.finished) this.#restartIfSettled();
  }

  #restartIfSettled(): void {
    const route = this.#route;
    if (route.length > (1 - SETTLED.gain) * this.#lengthAtCheck) {
      if (route.length < this.#best.length) {
        this.#best = { path: this.#copy(route.configs()), length: route.length };
      }
      route.reset(this.#raw);
    }
    this.#lengthAtCheck = route.length;
  }

  #copy(path: Config[]): Float64Array[] {
    return path.map((config) => this.#space.arena.f64.slice(config, config + this.#space.size));
  }
}
