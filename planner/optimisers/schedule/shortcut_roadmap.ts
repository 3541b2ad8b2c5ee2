import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { meetsGoal } from "../../bodies/rigid/scene.ts";
import { blend, POSE, shiftBetween } from "../../geometry/poses.ts";
import { Draft, Roadmap } from "../../planners/crowd/roadmap/roadmap.ts";
import { type Agent, Placement } from "../../planners/crowd/roadmap/agent.ts";
import type { Work } from "../../timing/work.ts";
import type { Random } from "../../sampling/random.ts";
import type { Track } from "../../model/trajectory.ts";
import { writeLeg } from "./tracks.ts";

/** The most vertices that are put along one motion. */
const MOST_PARTS = 12;

/**
 * A roadmap for one robot, made from its own track: the poses along it, the straight ways between them that skip
 * corners, and the straight way from end to end. It lets the robot move at any angle, and wait anywhere.
 */
export function* shortcutRoadmap(
  bodies: Bodies,
  robot: number,
  track: Track,
  step: number,
  random: Random,
): Work<Agent> {
  const draft = new Draft(), placement = new Placement([0, 0, 0, 1], [0, 0, 0], 3);
  const pose = new Float64Array(POSE), ends = new Float64Array(2 * POSE);
  const addAlongLeg = (share: number): number => {
    blend(ends, 0, POSE, share, pose, 0);
    const vertex = draft.add(pose, [...pose.subarray(3)], robot);
    placement.exact.set(vertex, [...pose]);
    return vertex;
  };
  const isFree = (a: number, b: number): boolean => {
    ends.set(placement.exact.get(a)!);
    ends.set(placement.exact.get(b)!, POSE);
    return bodies.clearsWalls(robot, ends, 0, POSE);
  };

  writeLeg(track, 0, ends);
  let goal = addAlongLeg(0);
  for (const leg of track.times.keys()) {
    if (!writeLeg(track, leg, ends)) continue;
    const corner = goal, gap = Math.max(1.5 * step / shiftBetween(ends, 0, POSE), 1 / MOST_PARTS);
    // The offset is random, so that each roadmap has other shortcuts.
    for (let share = Math.min(gap, 2) * (0.1 + 0.9 * random.uniform()); share < 0.95; share += gap) {
      draft.link(goal, goal = addAlongLeg(share));
    }
    draft.link(goal, goal = addAlongLeg(1));
    draft.link(corner, goal);
  }
  for (let a = 0; a < goal; a++) {
    for (let skip = 2, misses = 0; a + skip <= goal && misses < 2; skip += 1 + random.below(skip)) {
      if (isFree(a, a + skip)) draft.link(a, a + skip);
      else misses++;
    }
    if (!bodies.isRound[robot] || a % 64 === 63) yield;
  }
  if (isFree(0, goal)) draft.link(0, goal);
  const { speed, turnRate } = bodies.limits[robot], roadmap = new Roadmap(draft, step / 16, speed / turnRate);
  const { scene } = bodies, radius = bodies.radii[robot], isLoose = scene.goalRadii[robot] !== null;
  const goals = [...placement.exact].flatMap(([vertex, at]) =>
    vertex === goal || isLoose && meetsGoal(scene, robot, at) ? [vertex] : []
  );
  // Every link is part of a proved motion, or has just been proved.
  const open = new Uint8Array(roadmap.to.length).fill(1);
  return { robot, roadmap, placement, open, start: 0, goals, bound: radius, radius };
}
