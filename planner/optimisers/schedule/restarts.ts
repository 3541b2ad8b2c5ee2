import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { Rollout } from "../../planners/crowd/pibt/rollout.ts";
import type { Agent } from "../../planners/crowd/roadmap/agent.ts";
import { drawRoadmaps, type Layout } from "../../planners/crowd/roadmap/mod.ts";
import { guide } from "../../planners/crowd/traffic.ts";
import type { Random } from "../../sampling/random.ts";
import type { Work } from "../../timing/work.ts";

/** How many rollouts there are at most. Rerouting makes more of the time that further ones would take. */
const MOST_RESTARTS = 8;

/** What the restarts gave: a roadmap for every robot if there was any, and the best rollout on it if one arrived. */
export interface Restarted {
  agents: Agent[];
  rollout?: Rollout;
}

/** Rollouts differ much by their roadmap and their guidance, so the best of several is a better beginning. */
export function* bestOfRestarts(
  bodies: Bodies,
  layout: Layout,
  cost: (arrivals: number[]) => number,
  random: Random,
  mayBegin: () => boolean,
): Work<Restarted> {
  let best: Restarted = { agents: [] }, least = Infinity;
  for (let tried = 0; tried < MOST_RESTARTS && mayBegin(); tried++) {
    const agents = yield* drawRoadmaps(bodies, layout, random), tables = yield* guide(agents, 2, random);
    if (!best.rollout) best = { agents };
    if (agents.some(({ robot, start }) => tables[robot][start] === Infinity)) {
      if (layout.alwaysTurns) break;
      layout.alwaysTurns = true;
      continue;
    }
    const rollout = new Rollout(bodies, agents, tables, random);
    const isAhead = (): boolean => cost(rollout.arrivals) < least;
    if (!(yield* rollout.play(0.5, isAhead)) || !isAhead()) continue;
    least = cost(rollout.arrivals);
    best = { agents, rollout };
  }
  return best;
}
