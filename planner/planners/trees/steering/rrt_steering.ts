import type { Random } from "../../../sampling/random.ts";
import { type Config, copyRobot, type Space } from "../../../bodies/space.ts";
import { drawDelta, drawMovers, type Steering, type SteeringSettings, type Step } from "./steering.ts";

/** RRT (LaValle 1998): toward the sample, by at most delta. */
export class RrtSteering implements Steering {
  readonly #moving: Uint8Array;

  constructor(private space: Space, private random: Random, private settings: SteeringSettings) {
    this.#moving = new Uint8Array(space.robots);
  }

  steer(from: Config, _parent: Config, sample: Config, out: Config): Step {
    const space = this.space, random = this.random, settings = this.settings, moving = this.#moving;
    if (!drawMovers(random, settings.moveProbability, moving)) return "failed";
    const fraction = drawDelta(random, settings) / space.distance(from, sample, Infinity);
    if (fraction < 1) space.interpolate(from, sample, fraction, out);
    else space.arena.copy(sample, out, space.size);
    if (settings.randomRotations) space.randomizeRotations(random, out);
    for (let robot = 0; robot < space.robots; robot++) if (!moving[robot]) copyRobot(space, robot, from, out);
    return "unproved";
  }
}
