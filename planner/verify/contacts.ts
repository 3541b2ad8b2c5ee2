import type { Path, Pose, Problem } from "../model/problem.ts";
import { buildHullTree } from "./hull_tree.ts";
import { motionBetween } from "./motion.ts";
import { type Encounter, findEncounter, type MovingBody } from "./separation.ts";
import { addScaled, dot, norm, subtract } from "./vector.ts";
import { figure, nameBody } from "../model/wording.ts";

interface Body extends MovingBody {
  label: string;
}

/** With no clearance, a gap below this fraction of the bodies' coordinates counts as contact. */
const TOUCHING = 1e-9;

function contactMargin(a: Body, b: Body): number {
  const extent = ({ motion, reach }: Body): number =>
    norm(motion.from.origin) + norm(motion.velocity) + reach;
  return Math.max(TOUCHING * Math.max(extent(a), extent(b)), Number.MIN_VALUE);
}

/** How near the spheres around two bodies come. Their centres move in straight lines. */
function sphereGap(a: Body, b: Body): number {
  const offset = subtract(a.motion.from.origin, b.motion.from.origin);
  const velocity = subtract(a.motion.velocity, b.motion.velocity);
  const time = Math.min(1, Math.max(0, -dot(offset, velocity) / dot(velocity, velocity) || 0));
  return norm(addScaled(offset, velocity, time)) - a.reach - b.reach;
}

function describe({ distance, undecided }: Encounter, clearance: number): string {
  if (clearance === 0) return undecided ? "come too near to be proved free of contact" : "touch";
  const margin = `half the clearance, ${figure(clearance / 2, 7)}`;
  if (undecided) return `stay too near ${margin}, for a proof`;
  return distance === 0 ? "collide" : `come within ${figure(distance, 7)}, less than ${margin},`;
}

function findPairFault(a: Body, b: Body, clearance: number): string | undefined {
  const margin = clearance / 2 || contactMargin(a, b);
  if (sphereGap(a, b) >= margin) return undefined;
  const encounter = findEncounter(a, b, margin);
  return encounter &&
    `${a.label} and ${b.label} ${describe(encounter, clearance)} at t = ${figure(encounter.time, 6)}`;
}

function samePose(a: Pose, b: Pose): boolean {
  return a.every((value, index) => value === b[index]);
}

/** Describes the first edge on which two bodies fail to keep half the clearance. */
export function findContactFault(problem: Problem, path: Path, clearance: number): string | undefined {
  const obstacles = problem.obstacles.flatMap((obstacle, index): Body[] => {
    const tree = buildHullTree(obstacle);
    const motion = motionBetween(obstacle.pose, obstacle.pose);
    return tree ? [{ label: nameBody("obstacle", index, obstacle.name), motion, ...tree }] : [];
  });
  const robots = problem.robots.flatMap(({ shape, name }, index) => {
    const tree = buildHullTree(shape);
    return tree ? [{ index, label: nameBody("robot", index, name), tree }] : [];
  });

  // A path of one waypoint is checked as an edge that stands still.
  for (let edge = 0; edge < Math.max(1, path.length - 1); edge++) {
    const next = Math.min(edge + 1, path.length - 1);
    const [from, to] = [path[edge], path[next]];
    const bodies = robots.map(({ index, label, tree }): Body => (
      { label, motion: motionBetween(from[index], to[index]), ...tree }
    ));
    // Two bodies that both stand still were proved apart at the end of the edge before.
    const unproved = robots.map(({ index }) => edge === 0 || !samePose(from[index], to[index]));
    for (let i = 0; i < bodies.length; i++) {
      if (!unproved[i]) continue;
      let fault: string | undefined;
      for (let j = 0; j < bodies.length && !fault; j++) {
        if (j > i) fault = findPairFault(bodies[i], bodies[j], clearance);
        else if (!unproved[j]) fault = findPairFault(bodies[j], bodies[i], clearance);
      }
      for (const obstacle of obstacles) fault ??= findPairFault(bodies[i], obstacle, clearance);
      if (fault) return `${fault} on edge ${edge} (waypoints ${edge} to ${next})`;
    }
  }
}
