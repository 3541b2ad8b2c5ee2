import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { POSE, shiftBetween } from "../../../geometry/poses.ts";
import { inBatches, type Work } from "../../../timing/work.ts";
import { PUBLIC, type Roadmap } from "./roadmap.ts";
import type { Member } from "./size_classes.ts";
import type { Agent, Placement } from "./agent.ts";
import { quaternionDot } from "../../../geometry/quaternion.ts";

export interface Passenger extends Member {
  placement: Placement;
  start: number;
  goal: number;
}

/** Radians. Far below what a reader allows, and far above rounding. */
const FORBIDDEN_TURN = 1e-9;

/** Proves which edges each robot fits along. Robots of one shape and orientation share the proofs. */
export function* validateEdges(bodies: Bodies, roadmap: Roadmap, passengers: Passenger[]): Work<Agent[]> {
  const { scene } = bodies, prover = new Prover(bodies, roadmap);
  const shared = yield* prover.proveForAll(passengers), proofs = new Map<string, Uint8Array>();
  const agents: Agent[] = [];
  for (const passenger of passengers) {
    const { robot, shape, placement, start, footprint } = passenger,
      sign = placement.base.findLast((value) => Math.abs(value) > 0.1)!;
    const base = bodies.isRound[robot]
      ? []
      : placement.base.map((value) => Math.round(value * Math.sign(sign) * 1e12) + 0);
    const key = [shape, scene.rotations[robot], base, placement.centre.map((value) => value.toPrecision(12))]
      .join();
    if (!proofs.has(key)) proofs.set(key, yield* prover.proveRest(passenger, shared));
    // The origin moves in a straight line, and at both ends it is this far from the vertex.
    const offset = Math.hypot(...placement.centre);
    const bound = bodies.radii[robot] + offset;
    const goals = prover.goalsOf(passenger);
    agents.push({
      robot,
      roadmap,
      placement,
      open: proofs.get(key)!,
      start,
      goals,
      bound,
      radius: footprint.radius,
    });
    yield;
  }
  return agents;
}

const CLOSED = 0, OPEN = 1, UNKNOWN = 2;

class Prover {
  readonly #bodies: Bodies;
  readonly #roadmap: Roadmap;
  readonly #ends = new Float64Array(2 * POSE);

  constructor(bodies: Bodies, roadmap: Roadmap) {
    this.#bodies = bodies;
    this.#roadmap = roadmap;
  }

  /** Settles the edges of robots' own vertices, and those along which a ball round any robot is free. */
  *proveForAll(passengers: Passenger[]): Work<Uint8Array> {
    const bodies = this.#bodies, { poses, owners } = this.#roadmap, { insets, rotations } = bodies.scene;
    const ofRobot = new Map(passengers.map((passenger) => [passenger.robot, passenger]));
    const largest = (size: ArrayLike<number>): number =>
      passengers.reduce((best, { robot }) => size[robot] > size[best] ? robot : best, passengers[0].robot);
    const radius = bodies.radii[largest(bodies.radii)] + bodies.keep, mostInset = largest(insets);
    const areCentred = passengers.every(({ placement }) => placement.isCentred);
    const areFree = passengers.every(({ robot }) => rotations[robot] === "free");
    return yield* this.#settle(new Uint8Array(this.#roadmap.to.length).fill(UNKNOWN), (a, b) => {
      const owner = Math.max(owners[a], owners[b]);
      if (owner !== PUBLIC) return this.#prove(ofRobot.get(owner)!, a, b);
      const isRoomy = areCentred && Math.abs(quaternionDot(poses, POSE * a + 3, POSE * b + 3)) > 0.1 &&
        (areFree || this.#isUnturned(a) && this.#isUnturned(b)) &&
        bodies.inBounds(mostInset, poses, POSE * a) && bodies.inBounds(mostInset, poses, POSE * b) &&
        bodies.walls.sweeps(poses, POSE * a, POSE * b, radius);
      return isRoomy ? OPEN : UNKNOWN;
    });
  }

  proveRest(passenger: Passenger, shared: Uint8Array): Work<Uint8Array> {
    const standing = new Uint8Array(this.#roadmap.count).fill(UNKNOWN);
    // Most edges that fail do so at an end, which is quicker to find and is found once.
    const stands = (vertex: number): boolean => {
      if (standing[vertex] === UNKNOWN) standing[vertex] = this.#prove(passenger, vertex, vertex);
      return standing[vertex] === OPEN;
    };
    return this.#settle(
      shared.slice(),
      (a, b) => stands(a) && stands(b) ? this.#prove(passenger, a, b) : CLOSED,
    );
  }

  goalsOf({ robot, placement, goal }: Passenger): number[] {
    const { scene } = this.#bodies, radius = scene.goalRadii[robot], { count, owners } = this.#roadmap;
    if (radius === null) return [goal];
    const goals: number[] = [], ends = this.#ends;
    placement.write(this.#roadmap, goal, ends, 0);
    for (let vertex = 0; vertex < count; vertex++) {
      if (owners[vertex] !== PUBLIC && owners[vertex] !== robot) continue;
      placement.write(this.#roadmap, vertex, ends, POSE);
      if (shiftBetween(ends, 0, POSE) <= radius) goals.push(vertex);
    }
    return goals;
  }

  *#settle(states: Uint8Array, decide: (a: number, b: number) => number): Work<Uint8Array> {
    const { count, first, to, back } = this.#roadmap;
    yield* inBatches(count, 64, (a) => {
      for (let edge = first[a]; edge < first[a + 1]; edge++) {
        if (to[edge] > a && states[edge] === UNKNOWN) states[edge] = states[back[edge]] = decide(a, to[edge]);
      }
    });
    return states;
  }

  #isUnturned(vertex: number): boolean {
    const { poses } = this.#roadmap, at = POSE * vertex;
    return poses[at + 3] === 0 && poses[at + 4] === 0 && poses[at + 5] === 0;
  }

  /** Another robot's lone path may be turned in a way that this one may not be. */
  #mayStand(robot: number, vertex: number): boolean {
    const { poses, owners } = this.#roadmap,
      at = POSE * vertex,
      freedom = this.#bodies.scene.rotations[robot];
    if (freedom === "free" || owners[vertex] === robot) return true;
    const tilt = Math.abs(poses[at + 3]) + Math.abs(poses[at + 4]);
    return tilt + (freedom === "none" ? Math.abs(poses[at + 5]) : 0) < FORBIDDEN_TURN;
  }

  #prove({ robot, placement }: Passenger, a: number, b: number): number {
    if (!this.#mayStand(robot, a) || !this.#mayStand(robot, b)) return CLOSED;
    placement.write(this.#roadmap, a, this.#ends, 0);
    placement.write(this.#roadmap, b, this.#ends, POSE);
    return this.#bodies.clearsWalls(robot, this.#ends, 0, POSE) ? OPEN : CLOSED;
  }
}
