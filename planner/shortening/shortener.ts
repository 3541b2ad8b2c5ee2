import type { Random } from "../random.ts";
import type { Config, Space } from "../spaces/space.ts";
import { LEAST_GAIN, PartialShortcut } from "./partial_shortcut.ts";
import { Route, type Stop } from "./route.ts";

const MAX_EDGES = 48;
const BEND = 0.6;
const FINE = 12;

/** Alternates one shortcut of the whole fleet with one partial shortcut for each robot. */
export class Shortener {
  readonly #space: Space;
  readonly #random: Random;
  readonly #route: Route;
  readonly #partial: PartialShortcut;
  readonly #shortest: number;
  #turn = 0;

  /** Takes over the arena from `top` on. */
  constructor(space: Space, random: Random, path: Config[], top: number) {
    this.#space = space;
    this.#random = random;
    this.#shortest = space.distance(path[0], path[path.length - 1], Infinity);
    this.#route = new Route(space, path, top);
    this.#partial = new PartialShortcut(space, random, this.#route);
  }

  get length(): number {
    return this.#route.length;
  }

  /** Whether the path has become one straight edge. */
  get finished(): boolean {
    return this.#route.edges === 1;
  }

  path(): Config[] {
    return this.#route.stops.map((stop) => stop.config);
  }

  /** One try, which leaves the path valid and no longer. */
  attempt(): void {
    const random = this.#random, route = this.#route, robot = this.#turn - 1;
    this.#turn = (this.#turn + 1) % (this.#space.robots + 1);
    // Short spans succeed most often and long ones gain most, so every scale gets the same share.
    const span = Math.min(Math.floor(random.logUniform(2, 1.3 * route.edges + 1)), route.edges);
    const from = Math.min(Math.max(random.below(route.edges + 1) - (span >> 1), 0), route.edges - span);
    if (robot < 0) this.#shortcut(from, from + span);
    else if (random.uniform() < BEND) this.#partial.bend(robot, from, from + span);
    else this.#partial.straighten(robot, from, from + span);
  }

  #shortcut(from: number, to: number): void {
    const space = this.#space, random = this.#random, route = this.#route, { stops } = route;
    if (random.uniform() < 0.5 || route.edges >= MAX_EDGES) {
      if (space.edgeFree(stops[from].config, stops[to].config)) route.replace(from, to, []);
    } else {
      const leave = random.uniform(), rejoin = random.uniform();
      const inner: Stop[] = [route.stopOn(from, leave), route.stopOn(to - 1, rejoin)];
      const skipped = route.between(from, to) - leave * stops[from].length -
        (1 - rejoin) * stops[to - 1].length;
      const gain = skipped - space.distance(inner[0].config, inner[1].config, Infinity);
      if (gain > LEAST_GAIN * route.length && space.edgeFree(inner[0].config, inner[1].config)) {
        route.replace(from, to, inner);
      } else {
        for (const stop of inner) route.discard(stop);
      }
    }
    if (!this.finished && route.length > this.#shortest) this.#refine();
  }

  /** Robots can only bend at stops, so a long edge is given one more. */
  #refine(): void {
    const route = this.#route, edge = this.#random.below(route.edges);
    if (route.edges < MAX_EDGES && route.stops[edge].length > route.length / FINE) {
      route.replace(edge, edge + 1, [route.stopOn(edge, 0.5)]);
    }
  }
}
