// Guide paths with traffic-flow costs, after Chen et al. (2024): robots steer clear of oncoming streams.
import { POSE } from "../../geometry/poses.ts";
import { type DistanceTable, distanceTable, routeFrom } from "./distance_tables.ts";
import type { Agent } from "./roadmap/agent.ts";
import type { Roadmap } from "./roadmap/roadmap.ts";
import type { Random } from "../../sampling/random.ts";
import { inBatches, type Work } from "../../timing/work.ts";

/** What an oncoming route adds to the cost of an edge, as a share of its length. */
const CONTRAFLOW = 0.12;
/** A robot that has arrived is in the way for good, so its goal counts as this many routes. */
const PARKED = 6;

/** Gives every robot its table, one after another and `passes` times over, each knowing the others' latest routes. */
export function* guide(agents: Agent[], passes: number, random: Random): Work<DistanceTable[]> {
  const flows = new Map<Roadmap, TrafficFlow>(), tables: DistanceTable[] = [], routes: number[][] = [];
  const order = agents.slice();
  for (let pass = 0; pass < passes; pass++) {
    random.shuffle(order);
    yield* inBatches(order.length, Math.ceil(10_000 / order[0].roadmap.count), (index) => {
      const agent = order[index], { robot, roadmap, start } = agent;
      const flow = flows.get(roadmap) ?? new TrafficFlow(roadmap);
      flows.set(roadmap, flow);
      if (pass > 0) flow.count(routes[robot], -1);
      tables[robot] = distanceTable(agent, flow.costs, tables[robot]);
      flow.count(routes[robot] = routeFrom(agent, tables[robot], start), 1);
    });
  }
  return tables;
}

/** The routes planned so far on a roadmap, as the costs of its edges. */
class TrafficFlow {
  readonly costs: Float32Array;
  /** For each vertex: how many routes pass, then the sum of their directions. */
  readonly #flows: Float32Array;

  constructor(private roadmap: Roadmap) {
    this.costs = roadmap.lengths.slice();
    this.#flows = new Float32Array(4 * roadmap.count);
  }

  /** Counts a route this many times more, or fewer. */
  count(route: number[], times: number): void {
    const { poses, first, to, lengths } = this.roadmap, flows = this.#flows;
    for (let i = 1; i < route.length; i++) {
      const vertex = route[i], at = POSE * vertex, from = POSE * route[i - 1];
      const x = poses[at] - poses[from],
        y = poses[at + 1] - poses[from + 1],
        z = poses[at + 2] - poses[from + 2];
      const unit = times / (Math.sqrt(x * x + y * y + z * z) || 1);
      const passes = flows[4 * vertex] += times * (i === route.length - 1 ? PARKED : 1);
      const fx = flows[4 * vertex + 1] += unit * x, fy = flows[4 * vertex + 2] += unit * y;
      const fz = flows[4 * vertex + 3] += unit * z;

      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        const other = POSE * to[edge];
        const along = (poses[at] - poses[other]) * fx + (poses[at + 1] - poses[other + 1]) * fy +
          (poses[at + 2] - poses[other + 2]) * fz;
        const against = Math.max((passes - along / lengths[edge]) / 2, 0);
        this.costs[edge] = lengths[edge] * (1 + CONTRAFLOW * against);
      }
    }
  }
}
