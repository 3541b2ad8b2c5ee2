import type { Random } from "../../sampling/random.ts";
import type { Space } from "../../bodies/space.ts";
import { FleetShortcut } from "./fleet_shortcut.ts";
import { PartialShortcut } from "./partial_shortcut.ts";
import { Route } from "./route.ts";

/** The share of one robot's attempts that bend its motion instead of straightening it. */
const BEND_SHARE = 0.6;

/** Shortens one route in rounds: a shortcut of the whole fleet, then a partial shortcut for each robot. */
export class Descent {
  readonly route: Route;
  /** Finished since {@link begin}. */
  rounds = 0;
  readonly #robots: number;
  readonly #fleet: FleetShortcut;
  readonly #partial: PartialShortcut;
  /** Whose turn it is; -1 for the fleet's. */
  #robot = -1;

  constructor(space: Space, private random: Random) {
    this.#robots = space.robots;
    this.route = new Route(space);
    this.#fleet = new FleetShortcut(space, random, this.route);
    this.#partial = new PartialShortcut(space, random, this.route);
  }

  begin(path: Float64Array[]): void {
    this.route.reset(path);
    this.rounds = 0;
    this.#robot = -1;
  }

  /** One try on a route of at least two edges, which leaves it valid and no longer. */
  attempt(): void {
    const random = this.random, { edges } = this.route, robot = this.#robot;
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
    if (++this.#robot < this.#robots) return;
    this.#robot = -1;
    this.rounds++;
  }
}
