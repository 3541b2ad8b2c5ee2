import type { Random } from "../../sampling/random.ts";
import type { Space } from "../../bodies/space.ts";
import { LEAST_GAIN, type Route } from "./route.ts";

/** Each edge makes every attempt across it dearer, so stops are only added below this many edges. */
const MAX_EDGES = 48;
/** An edge longer than this share of the path is halved. */
const LONG_EDGE = 1 / 12;

/** The moves that change every robot at once, and with them the number of stops. */
export class FleetShortcut {
  constructor(private space: Space, private random: Random, private route: Route) {}

  /** Tries one straight edge between two stops, or between random points of the edges inside them. */
  cut(from: number, to: number): void {
    const space = this.space, random = this.random, route = this.route, { stops } = route;
    if (random.uniform() < 0.5 || to - from === 2 && route.edges >= MAX_EDGES) {
      if (space.edgeFree(stops[from].config, stops[to].config)) route.replace(from, to, []);
      return;
    }
    const leave = random.uniform(), rejoin = random.uniform();
    const first = route.stopOn(from, leave), second = route.stopOn(to - 1, rejoin);
    const skipped = route.between(from, to) - leave * stops[from].length -
      (1 - rejoin) * stops[to - 1].length;
    const gain = skipped - space.distance(first.config, second.config, Infinity);
    if (gain > LEAST_GAIN * route.length && space.edgeFree(first.config, second.config)) {
      route.replace(from, to, [first, second]);
    } else {
      route.discard(first);
      route.discard(second);
    }
  }

  /** Robots can only bend at stops, so a long edge is given one more. */
  refine(): void {
    const route = this.route, edge = this.random.below(route.edges);
    if (route.edges > 1 && route.edges < MAX_EDGES && route.stops[edge].length > LONG_EDGE * route.length) {
      route.replace(edge, edge + 1, [route.stopOn(edge, 0.5)]);
    }
  }
}
