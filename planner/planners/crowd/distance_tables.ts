import { POSE } from "../../geometry/poses.ts";
import { PUBLIC, type Roadmap } from "./roadmap/roadmap.ts";
import type { Agent } from "./roadmap/agent.ts";

/** For each vertex, what it costs a robot to get from there to its goal. Infinite where it cannot. */
export type DistanceTable = Float32Array;

const BUCKETS = 64;
const buckets = Array.from({ length: BUCKETS }, () => [] as number[]), sizes = new Int32Array(BUCKETS);

/**
 * Dijkstra's search back from the goals, with a ring of buckets for a queue. `costs[edge]` is the cost of coming
 * in along the edge. A vertex whose cost falls is queued again, so the order within a bucket does not matter.
 */
export function distanceTable(
  { robot, roadmap, open, goals }: Agent,
  costs: Float32Array,
  reuse?: DistanceTable,
): DistanceTable {
  const { count, first, to, owners } = roadmap, perBucket = 1.25 / roadmap.spacing;
  const table = (reuse ?? new Float32Array(count)).fill(Infinity), done = settled(count);
  for (const goal of goals) {
    table[goal] = 0;
    buckets[0][sizes[0]++] = goal;
  }
  for (let waiting = goals.length, level = 0; waiting > 0; level++) {
    const slot = level % BUCKETS, bucket = buckets[slot];
    for (let i = 0; i < sizes[slot]; i++, waiting--) {
      const vertex = bucket[i], cost = table[vertex];
      if (done[vertex]) continue;
      done[vertex] = 1;
      for (let edge = first[vertex], end = first[vertex + 1]; edge < end; edge++) {
        const next = to[edge], through = Math.fround(cost + costs[edge]);
        if (through >= table[next] || !open[edge] || owners[next] !== PUBLIC && owners[next] !== robot) {
          continue;
        }
        table[next] = through;
        done[next] = 0;
        const into = Math.max(level, Math.min(through * perBucket | 0, level + BUCKETS - 1)) % BUCKETS;
        buckets[into][sizes[into]++] = next;
        waiting++;
      }
    }
    sizes[slot] = 0;
  }
  return table;
}

let flags = new Uint8Array(0);

function settled(count: number): Uint8Array {
  if (flags.length < count) flags = new Uint8Array(count);
  return flags.fill(0, 0, count);
}

/** The edge by which a robot goes on from a vertex, or -1 at its goal. */
export function nextEdge({ roadmap, open }: Agent, table: DistanceTable, vertex: number): number {
  const { first, to, lengths } = roadmap;
  let best = -1, least = Infinity;
  for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
    const beyond = table[to[edge]];
    if (!open[edge] || beyond >= table[vertex] || beyond + lengths[edge] >= least) continue;
    least = beyond + lengths[edge];
    best = edge;
  }
  return best;
}

/** A robot that has arrived is in the way for good, so its goal counts as this many routes. */
const PARKED = 6;

/** The routes planned so far on a roadmap, as costs that steer later robots away from oncoming streams. */
export class TrafficFlow {
  readonly costs: Float32Array;
  readonly #roadmap: Roadmap;
  readonly #weight: number;
  /** For each vertex: how many routes pass, then the sum of their directions. */
  readonly #flows: Float32Array;

  constructor(roadmap: Roadmap, weight: number) {
    this.#roadmap = roadmap;
    this.#weight = weight;
    this.costs = roadmap.lengths.slice();
    this.#flows = new Float32Array(4 * roadmap.count);
  }

  /** Adds the route that the table gives from the robot's start, and returns its vertices. */
  add(agent: Agent, table: DistanceTable): number[] {
    const route = [agent.start];
    for (let edge; (edge = nextEdge(agent, table, route.at(-1)!)) >= 0;) route.push(this.#roadmap.to[edge]);
    this.count(route, 1);
    return route;
  }

  /** Counts a route this many times more, or fewer. */
  count(route: number[], times: number): void {
    const { poses, first, to, lengths } = this.#roadmap, flows = this.#flows;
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
        this.costs[edge] = lengths[edge] * (1 + this.#weight * against);
      }
    }
  }
}
