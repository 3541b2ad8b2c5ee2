import type { Random } from "../../../sampling/random.ts";
import type { Settings } from "../../../model/settings.ts";
import type { Config } from "../../../bodies/space.ts";

/** `proved`: the rule has already shown the edge to be free. */
export type Step = "failed" | "unproved" | "proved";

/** The one line of Algorithm 1 in which the planners differ. */
export interface Steering {
  /** Writes a new configuration near `from`, whose parent in the tree is `parent` (0 at a root). */
  steer(from: Config, parent: Config, sample: Config, out: Config): Step;
}

export type SteeringSettings = Settings & { delta: number };

/** The range of one step. */
export function drawDelta(random: Random, { delta, deltaDistribution }: SteeringSettings): number {
  return deltaDistribution === "fixed" ? delta : -delta * Math.log(random.uniform());
}

/** Rolling start: marks each robot as moving with probability p_r, and says whether any is. */
export function drawMovers(random: Random, moveProbability: number, moving: Uint8Array): boolean {
  let any = 0;
  for (let robot = 0; robot < moving.length; robot++) {
    any |= moving[robot] = moveProbability === 1 || random.uniform() < moveProbability ? 1 : 0;
  }
  return any !== 0;
}
