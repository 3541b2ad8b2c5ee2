import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import type { Scene } from "../../../bodies/rigid/scene.ts";
import { POSE, shiftBetween } from "../../../geometry/poses.ts";
import { quaternionDot } from "../../../geometry/quaternion.ts";
import { type Agent, writePose } from "./agent.ts";
import { PUBLIC, type Roadmap } from "./roadmap.ts";
import type { Member } from "./size_classes.ts";
import { inBatches, type Work } from "../../../timing/work.ts";

/** A robot on a roadmap whose edges have yet to be proved. */
export interface Placed extends Member, Pick<Agent, "roadmap" | "placement" | "start"> {
  goal: number;
}

/** Radians. Far below what a reader allows, and far above rounding. */
const FORBIDDEN_TURN = 1e-9;
/** What is known of an edge. */
const CLOSED = 0, OPEN = 1, UNKNOWN = 2;

const ends = new Float64Array(2 * POSE);

/** Proves which edges of their roadmap the robots fit along. Those of one shape and orientation share the proofs. */
export function* validateEdges(bodies: Bodies, robots: Placed[]): Work<Agent[]> {
  const shared = yield* proveForAll(bodies, robots),
    proofs = new Map<string, Uint8Array>(),
    agents: Agent[] = [];
  for (const placed of robots) {
    const { robot, roadmap, placement, start, shape, footprint: { radius } } = placed,
      { base, centre } = placement;
    const sign = Math.sign(base.findLast((value) => Math.abs(value) > 0.1)!);
    const orientation = bodies.isRound[robot] ? [] : base.map((value) => Math.round(value * sign * 1e12) + 0);
    const key = [shape, bodies.scene.rotations[robot], orientation, centre.map((x) => x.toPrecision(12))]
      .join();
    const open = proofs.get(key) ??
      (yield* settle(roadmap, shared.slice(), (a, b) => prove(bodies, placed, a, b)));
    proofs.set(key, open);
    // The origin moves in a straight line, and at both ends it is this far from the vertex.
    const bound = bodies.radii[robot] + Math.hypot(...centre);
    agents.push({
      robot,
      roadmap,
      placement,
      open,
      start,
      goals: goalsOf(bodies.scene, placed),
      bound,
      radius,
    });
    yield;
  }
  return agents;
}

/** Settles the edges of robots' own vertices, and those along which a ball round any robot is free. */
function proveForAll(bodies: Bodies, robots: Placed[]): Work<Uint8Array> {
  const [{ roadmap }] = robots, { poses, owners } = roadmap, { insets, rotations } = bodies.scene;
  const ofRobot = new Map(robots.map((placed) => [placed.robot, placed]));
  const largest = (size: ArrayLike<number>): number =>
    robots.reduce((best, { robot }) => size[robot] > size[best] ? robot : best, robots[0].robot);
  const radius = bodies.radii[largest(bodies.radii)] + bodies.keep, mostInset = largest(insets);
  const areCentred = robots.every(({ placement }) => placement.isCentred);
  const areFree = robots.every(({ robot }) => rotations[robot] === "free");
  const suitsAll = (at: number): boolean =>
    (areFree || poses[at + 3] === 0 && poses[at + 4] === 0 && poses[at + 5] === 0) &&
    bodies.inBounds(mostInset, poses, at);
  return settle(roadmap, new Uint8Array(roadmap.to.length).fill(UNKNOWN), (a, b) => {
    const owner = Math.max(owners[a], owners[b]);
    if (owner !== PUBLIC) return prove(bodies, ofRobot.get(owner)!, a, b);
    const isRoomy = areCentred && Math.abs(quaternionDot(poses, POSE * a + 3, POSE * b + 3)) > 0.1 &&
      suitsAll(POSE * a) && suitsAll(POSE * b) && bodies.walls.sweeps(poses, POSE * a, POSE * b, radius);
    return isRoomy ? OPEN : UNKNOWN;
  });
}

function* settle(
  { count, first, to, back }: Roadmap,
  states: Uint8Array,
  decide: (a: number, b: number) => number,
): Work<Uint8Array> {
  yield* inBatches(count, 64, (a) => {
    for (let edge = first[a]; edge < first[a + 1]; edge++) {
      if (to[edge] > a && states[edge] === UNKNOWN) states[edge] = states[back[edge]] = decide(a, to[edge]);
    }
  });
  return states;
}

function prove(bodies: Bodies, placed: Placed, a: number, b: number): number {
  if (!mayStand(bodies.scene, placed, a) || !mayStand(bodies.scene, placed, b)) return CLOSED;
  writePose(placed, a, ends, 0);
  writePose(placed, b, ends, POSE);
  return bodies.clearsWalls(placed.robot, ends, 0, POSE) ? OPEN : CLOSED;
}

/** Another robot's lone path may be turned in a way that this one may not be. */
function mayStand(
  { rotations }: Scene,
  { robot, roadmap: { poses, owners } }: Placed,
  vertex: number,
): boolean {
  if (rotations[robot] === "free" || owners[vertex] === robot) return true;
  const at = POSE * vertex, tilt = Math.abs(poses[at + 3]) + Math.abs(poses[at + 4]);
  return tilt + (rotations[robot] === "none" ? Math.abs(poses[at + 5]) : 0) < FORBIDDEN_TURN;
}

function goalsOf({ goalRadii }: Scene, placed: Placed): number[] {
  const { robot, goal, roadmap: { owners } } = placed, radius = goalRadii[robot];
  if (radius === null) return [goal];
  writePose(placed, goal, ends, 0);
  return [...owners.keys()].filter((vertex) => {
    writePose(placed, vertex, ends, POSE);
    return (owners[vertex] === PUBLIC || owners[vertex] === robot) && shiftBetween(ends, 0, POSE) <= radius;
  });
}
