import { PUBLIC } from "./roadmap/roadmap.ts";
import type { Agent } from "./roadmap/agent.ts";

/** For each vertex, what it costs a robot to get from there to its goal. Infinite where it cannot. */
export type DistanceTable = Float32Array;

/** Each holds the vertices whose costs are within most of a spacing of each other. */
const BUCKETS = 64;
const buckets = Array.from({ length: BUCKETS }, () => [] as number[]), sizes = new Int32Array(BUCKETS);
let settled = new Uint8Array(0);

/**
 * Dijkstra's search back from the goals, with Dial's buckets for a queue. `costs[edge]` is the cost of coming
 * in along the edge. A vertex whose cost falls is queued again, so the order within a bucket does not matter.
 */
export function distanceTable(
  { robot, roadmap, open, goals }: Agent,
  costs: Float32Array,
  reuse?: DistanceTable,
): DistanceTable {
  const { count, first, to, owners } = roadmap, perBucket = 1.25 / roadmap.spacing;
  const table = (reuse ?? new Float32Array(count)).fill(Infinity);
  if (settled.length < count) settled = new Uint8Array(count);
  const done = settled.fill(0, 0, count);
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

/** The vertices by which a robot goes on from one toward its goal, over at most so many edges. */
export function routeFrom(
  { roadmap, open }: Agent,
  table: DistanceTable,
  from: number,
  edges: number = Infinity,
): number[] {
  const { first, to, lengths } = roadmap, route: number[] = [];
  for (let vertex = from, best; vertex >= 0 && route.push(vertex) <= edges; vertex = best) {
    best = -1;
    for (let edge = first[vertex], least = Infinity; edge < first[vertex + 1]; edge++) {
      const beyond = table[to[edge]];
      if (!open[edge] || beyond >= table[vertex] || beyond + lengths[edge] >= least) continue;
      least = beyond + lengths[edge];
      best = to[edge];
    }
  }
  return route;
}
