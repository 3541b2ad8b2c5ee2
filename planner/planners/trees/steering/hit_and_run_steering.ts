import type { Random } from "../../../sampling/random.ts";
import { sampleVonMisesFisher } from "../../../sampling/von_mises_fisher.ts";
import type { Config, Direction, Space } from "../../../bodies/space.ts";
import { orthogonalize } from "./orthogonal_rays.ts";
import { drawDelta, drawMovers, type Steering, type SteeringSettings, type Step } from "./steering.ts";

export type HitAndRunRule = "harg" | "harl" | "harf";

/**
 * Cazals and Feyeux's rules. Each draws a direction delta long. HARF goes all of it, HARL a uniform share of
 * it, and HARG a uniform share of the way to the first contact.
 */
export class HitAndRunSteering implements Steering {
  readonly #moving: Uint8Array;
  readonly #direction: Direction;
  readonly #reference: Direction;

  constructor(
    private space: Space,
    private random: Random,
    private settings: SteeringSettings,
    private rule: HitAndRunRule,
  ) {
    this.#moving = new Uint8Array(space.robots);
    this.#direction = space.arena.allocate(space.directionSize);
    this.#reference = space.arena.allocate(space.directionSize);
  }

  steer(from: Config, parent: Config, sample: Config, out: Config): Step {
    const space = this.space, random = this.random, direction = this.#direction;
    if (!drawMovers(random, this.settings.moveProbability, this.#moving)) return "failed";
    if (!this.#drawDirection(from, parent, sample)) return "failed";
    if (this.rule !== "harg") {
      space.move(from, direction, this.rule === "harf" ? 1 : random.uniform(), out);
      return "unproved";
    }
    const time = random.uniform() * space.firstContact(from, direction);
    if (!(time > 0)) return "failed";
    space.move(from, direction, time, out);
    return space.rayIsEdge(direction, time) ? "proved" : "unproved";
  }

  /** Scales first and freezes afterwards: the robots that move do not make up for those that stay. */
  #drawDirection(from: Config, parent: Config, sample: Config): boolean {
    const space = this.space, { arena, directionSize } = space, { kappa, orthogonal } = this.settings;
    const direction = this.#direction, reference = this.#reference;
    const delta = drawDelta(this.random, this.settings);
    if (kappa > 0) {
      space.directionTo(from, sample, reference);
      sampleVonMisesFisher(arena, this.random, reference, directionSize, kappa, direction);
    } else {
      space.randomDirection(this.random, delta, direction);
    }
    space.flatten(direction);
    if (orthogonal !== "off" && parent) {
      space.directionTo(parent, from, reference);
      orthogonalize(space, orthogonal, direction, reference);
    }
    const scale = delta / space.speed(from, direction), block = directionSize / space.robots | 0;
    for (let robot = 0; robot < space.robots; robot++) {
      arena.scale(direction + robot * block, block, this.#moving[robot] * scale);
    }
    return scale < Infinity;
  }
}
