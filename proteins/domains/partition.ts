// Fits several rigid motions to a trace at once, in the manner of k-means.
import type { Pose } from "../../planner/model/problem.ts";
import { components } from "../geometry/graph.ts";
import { commonest, least } from "../geometry/lists.ts";
import { squaredMiss, superpose } from "../geometry/superposition.ts";
import type { Trace } from "./trace.ts";

export interface Partition {
  poses: Pose[];
  /** Which pose each residue follows. */
  labels: number[];
}

/** Cauchy's loss at a scale of 1 Å: a loop that flaps by 20 Å costs little more than one that flaps by 10. */
export function loss(squared: number): number {
  return Math.log1p(squared);
}

/**
 * What it costs to change domain between neighbours in a chain: as much as one residue that misses by 2.5 Å.
 */
const CUT_COST = 2;
const ROUNDS = 8;

/** One step of reweighted least squares, which cannot raise the members' loss. */
export function refit({ start, end }: Trace, members: number[], pose: Pose, weights: Float64Array): Pose {
  for (const k of members) weights[k] = 1 / (1 + squaredMiss(pose, start, end, k));
  return superpose(start, end, members, weights);
}

export function membersOf({ poses, labels }: Partition): number[][] {
  const members = poses.map((): number[] => []);
  labels.forEach((label, k) => members[label].push(k));
  return members;
}

/** The labels of least loss and cuts together, by Viterbi's recursion along the chains. */
function labelAlongChains({ start, end, all, joined }: Trace, poses: Pose[]): number[] {
  const count = poses.length, cameFrom = new Int32Array(all.length * count), totals = new Float64Array(count);
  let best = 0;
  for (const k of all) {
    const switched = totals[best] + (joined[k] ? CUT_COST : 0), previous = best;
    best = 0;
    for (let label = 0; label < count; label++) {
      cameFrom[k * count + label] = totals[label] <= switched ? label : previous;
      totals[label] = Math.min(totals[label], switched) + loss(squaredMiss(poses[label], start, end, k));
      if (totals[label] < totals[best]) best = label;
    }
  }
  const labels = all.map(() => 0);
  for (let k = all.length - 1; k >= 0; best = cameFrom[k-- * count + best]) labels[k] = best;
  return labels;
}

/** A small part that lies apart from its domain fits it by chance, and goes to the domain around it. */
function absorbIslands(trace: Trace, partition: Partition, leastSize: number): void {
  const { labels } = partition;
  for (const members of membersOf(partition)) {
    const parts = components(trace.contacts, members), mainland = least(parts, (part) => -part.length);
    for (const island of parts.filter((part) => part !== mainland && part.length < leastSize)) {
      const own = labels[island[0]];
      const around = commonest(
        island.flatMap((k) => trace.contacts[k]).map((k) => labels[k]).filter((label) => label !== own),
      );
      for (const k of island) labels[k] = around ?? own;
    }
  }
}

/** Labels the residues and refits the poses, in turn, until the labels rest. */
export function partitionFrom(trace: Trace, poses: Pose[], leastSize: number): Partition {
  const weights = new Float64Array(trace.all.length);
  let partition: Partition = { poses, labels: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const next = { poses: partition.poses, labels: labelAlongChains(trace, partition.poses) };
    absorbIslands(trace, next, leastSize);
    next.poses = membersOf(next).map((members, label) =>
      members.length < 3
        ? next.poses[label]
        : refit(trace, members, refit(trace, members, next.poses[label], weights), weights)
    );
    const isAtRest = next.labels.every((label, k) => label === partition.labels[k]);
    partition = next;
    if (isAtRest) break;
  }
  return partition;
}
