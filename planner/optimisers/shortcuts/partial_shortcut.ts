import type { Random } from "../../sampling/random.ts";
import { copyRobot, FREE, type Space } from "../../bodies/space.ts";
import { LEAST_GAIN, type Route } from "./route.ts";

/** A contact usually spans several edges, so testing every fifth first finds it sooner. */
const TEST_STRIDE = 5;

/**
 * Changes one robot's motion between two stops and tests that robot alone (Geraerts and Overmars 2007). The
 * new motion keeps pace with the fleet, which is what re-times robots that took turns into moving together.
 */
export class PartialShortcut {
  constructor(private space: Space, private random: Random, private route: Route) {}

  /** Tries the straight motion. */
  straighten(robot: number, from: number, to: number): void {
    this.#pinEnds(robot, from, to);
    this.#fill(robot, from, to);
    this.#acceptIfBetter(robot, from, to);
  }

  /**
   * Tries two straight legs, bent at a pose drawn around the present one and the straight one. Shortcuts
   * alone only tighten a motion against what it already goes round; this can find another way round.
   */
  bend(robot: number, from: number, to: number): void {
    const space = this.space, random = this.random, route = this.route, { stops } = route;
    const middle = from + 1 + random.below(to - from - 1), { config, proposal } = stops[middle];
    const share = route.between(from, middle) / route.between(from, to) || 0;
    this.#pinEnds(robot, from, to);
    space.interpolateRobot(robot, stops[from].config, stops[to].config, share, proposal);
    const excess = Math.sqrt(space.robotDistanceSquared(robot, config, proposal));
    space.interpolateRobot(robot, proposal, config, Math.min(1, 1.5 * random.uniform()), proposal);
    const length = excess * random.logUniform(0.03, 1.5);
    const angle = Math.min(length / space.robotRadius(robot) || 0, Math.PI) * random.uniform();
    space.displaceRobot(random, robot, proposal, length, angle, proposal);
    this.#fill(robot, from, middle);
    this.#fill(robot, middle, to);
    this.#acceptIfBetter(robot, from, to);
  }

  #pinEnds(robot: number, from: number, to: number): void {
    const { stops } = this.route;
    copyRobot(this.space, robot, stops[from].config, stops[from].proposal);
    copyRobot(this.space, robot, stops[to].config, stops[to].proposal);
  }

  /** Proposes a straight leg between two proposed poses, shared out as the edges' lengths are. */
  #fill(robot: number, from: number, to: number): void {
    const space = this.space, route = this.route, { stops } = route, total = route.between(from, to);
    const first = stops[from].proposal, last = stops[to].proposal;
    const square = space.robotDistanceSquared(robot, first, last);
    for (let i = from, travelled = 0; i < to; i++) {
      const share = total > 0 ? stops[i].length / total : 1 / (to - from);
      stops[i].proposedSquare = square * share * share;
      travelled += share;
      if (i + 1 < to) space.interpolateRobot(robot, first, last, travelled, stops[i + 1].proposal);
    }
  }

  #acceptIfBetter(robot: number, from: number, to: number): void {
    const space = this.space, route = this.route, { stops } = route, data = space.arena.f64;
    let gain = 0;
    for (let i = from; i < to; i++) {
      const { sum, squares, proposedSquare, length } = stops[i];
      gain += length - Math.sqrt((Math.max(sum - data[squares + robot], 0) + proposedSquare) / space.robots);
    }
    if (!(gain > LEAST_GAIN * route.length) || !this.#isFree(robot, from, to)) return;
    for (let i = from + 1; i < to; i++) copyRobot(space, robot, stops[i].proposal, stops[i].config);
    route.refreshRobot(robot, from, to);
  }

  #isFree(robot: number, from: number, to: number): boolean {
    const { stops } = this.route;
    for (let pass = 0; pass < TEST_STRIDE; pass++) {
      for (let i = from + (2 * pass + 2) % TEST_STRIDE; i < to; i += TEST_STRIDE) {
        if (this.space.blocker(stops[i].slot, robot, stops[i].proposal, stops[i + 1].proposal) !== FREE) {
          return false;
        }
      }
    }
    return true;
  }
}
