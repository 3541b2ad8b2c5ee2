import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { copyPose, POSE } from "../../../geometry/poses.ts";
import { leastSquared } from "../../../geometry/vector.ts";
import { nextEdge } from "../distance_tables.ts";
import { Heap } from "../heap.ts";
import type { Work } from "../../../timing/work.ts";
import type { Crowd } from "./crowd.ts";

export interface Move {
  robot: number;
  vertex: number;
}

/** A joint state is a number with a digit of this base for each robot, so there can be 8 of them. */
const MOST_PLACES = 64;
/** A robot whose goal is far is through once it has come this many edges along its route. */
const ROUTE_EDGES = 6;
/** What a move made weighs against one still to make, and what it costs a state to show nothing new. */
const MOVE_WEIGHT = 0.1, STALE = 1000;

/** One robot's corner of its roadmap. Place 0 is where it stands. */
interface Corner {
  robot: number;
  vertices: number[];
  poses: Float64Array;
  links: number[][];
  /** The fewest edges from each place to one where the robot is through. */
  hops: number[];
}

/**
 * Searches the joint states of a few robots, moving one at a time, for moves that get them all through. States
 * that put some two robots in a new pair of places come first (Lipovetzky and Geffner 2017), which finds the long
 * way back out of a dead end without trying every short one. The `parked` robots stay where they are.
 */
export function* searchJointly(
  bodies: Bodies,
  crowd: Crowd,
  robots: number[],
  parked: number[],
  size: { places: number; states: number },
): Work<Move[] | undefined> {
  const search = new JointSearch(bodies, crowd, robots, parked, Math.min(size.places, MOST_PLACES));
  for (let expanded = 0; expanded < size.states && search.heap.size > 0; expanded++) {
    const moves = search.expand(search.heap.pop());
    if (moves) return moves;
    if (expanded % 128 === 0) yield;
  }
}

class JointSearch {
  readonly heap = new Heap();
  readonly #bodies: Bodies;
  readonly #crowd: Crowd;
  readonly #corners: Corner[];
  /** The states found: each one's number, its parent, the corner that moved to make it, and its depth. */
  readonly #states = [{ number: 0, parent: -1, mover: 0, depth: 0 }];
  readonly #known = new Set([0]);
  readonly #pairsSeen: Uint8Array;
  readonly #proofs = new Map<number, boolean>();
  readonly #places: number[] = [];
  readonly #motions = new Float64Array(4 * POSE);

  constructor(bodies: Bodies, crowd: Crowd, robots: number[], parked: number[], places: number) {
    this.#bodies = bodies;
    this.#crowd = crowd;
    const standing = new Float64Array(POSE * parked.length);
    parked.forEach((robot, i) => crowd.writePose(robot, crowd.at[robot], standing, POSE * i));
    this.#corners = robots.map((robot) => this.#cornerOf(robot, places, parked, standing));
    this.#pairsSeen = new Uint8Array((robots.length + 1) * (robots.length * MOST_PLACES) ** 2);
    if (this.#corners.every(({ hops }) => hops[0] < Infinity)) this.heap.push(0, 0);
  }

  #cornerOf(robot: number, most: number, parked: number[], standing: Float64Array): Corner {
    const crowd = this.#crowd, agent = crowd.agents[robot], { first, to } = agent.roadmap;
    const table = crowd.tables[robot],
      vertices = [crowd.at[robot]],
      poses = new Float64Array(POSE * MOST_PLACES);
    for (
      let edge;
      vertices.length <= ROUTE_EDGES && (edge = nextEdge(agent, table, vertices.at(-1)!)) >= 0;
    ) {
      vertices.push(to[edge]);
    }
    const through = table[vertices.at(-1)!], links: number[][] = [];
    vertices.forEach((vertex, place) => crowd.writePose(robot, vertex, poses, POSE * place));
    for (const [place, vertex] of vertices.entries()) {
      links.push([]);
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        const known = vertices.indexOf(to[edge]), next = known < 0 ? vertices.length : known;
        if (!agent.open[edge] || table[to[edge]] === Infinity || next >= most) continue;
        crowd.writePose(robot, to[edge], poses, POSE * next);
        if (!parked.every((other, i) => this.#passes(robot, poses, place, next, other, standing, i))) {
          continue;
        }
        vertices[next] = to[edge];
        links[place].push(next);
      }
    }
    const hops = vertices.map((vertex) => table[vertex] <= through ? 0 : Infinity);
    const reached = [...hops.keys()].filter((place) => hops[place] === 0);
    for (const place of reached) {
      for (const next of links[place]) {
        if (hops[next] === Infinity) hops[reached[reached.push(next) - 1]] = hops[place] + 1;
      }
    }
    return { robot, vertices, poses, links, hops };
  }

  /** Whether a robot gets from one of its places to another past a robot that stands at one of its own. */
  #passes(
    robot: number,
    poses: Float64Array,
    from: number,
    to: number,
    other: number,
    its: Float64Array,
    at: number,
  ): boolean {
    const a = POSE * from,
      b = POSE * to,
      c = POSE * at,
      { radii, keep, isRound } = this.#bodies,
      motions = this.#motions;
    const x = poses[a] - its[c], y = poses[a + 1] - its[c + 1], z = poses[a + 2] - its[c + 2];
    const least = leastSquared(
      x,
      y,
      z,
      poses[b] - poses[a],
      poses[b + 1] - poses[a + 1],
      poses[b + 2] - poses[a + 2],
    );
    if (least >= (radii[robot] + radii[other] + keep) ** 2) return true;
    if (isRound[robot] && isRound[other]) return false;
    const key = (((robot * radii.length + other) * MOST_PLACES + from) * MOST_PLACES + to) * MOST_PLACES + at;
    if (!this.#proofs.has(key)) {
      copyPose(poses, a, motions, 0);
      copyPose(poses, b, motions, POSE);
      copyPose(its, c, motions, 2 * POSE);
      copyPose(its, c, motions, 3 * POSE);
      this.#proofs.set(key, this.#bodies.keepApart(robot, other, motions));
    }
    return this.#proofs.get(key)!;
  }

  /** Queues the states one move on from this one. Returns the moves to it if it has all robots through. */
  expand(index: number): Move[] | undefined {
    const corners = this.#corners, places = this.#places, { number, depth } = this.#states[index];
    let toGo = 0, through = 0;
    for (let i = 0, rest = number; i < corners.length; i++, rest = Math.floor(rest / MOST_PLACES)) {
      const hops = corners[i].hops[places[i] = rest % MOST_PLACES];
      toGo += hops;
      if (hops === 0) through++;
    }
    if (toGo === 0) return this.#movesTo(index);
    for (let i = 0, unit = 1; i < corners.length; i++, unit *= MOST_PLACES) {
      const { links, hops } = corners[i], from = places[i];
      for (const to of links[from]) {
        const next = number + (to - from) * unit;
        if (this.#known.has(next) || !this.#isFree(i, to)) continue;
        const isNew = this.#notePairs(i, to, through - Number(hops[from] === 0) + Number(hops[to] === 0));
        this.#known.add(next);
        const key = toGo - hops[from] + hops[to] + MOVE_WEIGHT * depth + (isNew ? 0 : STALE);
        this.heap.push(
          this.#states.push({ number: next, parent: index, mover: i, depth: depth + 1 }) - 1,
          key,
        );
      }
    }
  }

  #isFree(mover: number, to: number): boolean {
    const corners = this.#corners, places = this.#places, { robot, poses } = corners[mover];
    for (let j = 0; j < corners.length; j++) {
      if (
        j !== mover &&
        !this.#passes(robot, poses, places[mover], to, corners[j].robot, corners[j].poses, places[j])
      ) return false;
    }
    return true;
  }

  /** Whether the move makes a pair of places that no state with as many robots through has had. */
  #notePairs(mover: number, to: number, through: number): boolean {
    const count = this.#corners.length * MOST_PLACES, own = mover * MOST_PLACES + to;
    let isNew = false;
    for (let j = 0; j < this.#corners.length; j++) {
      const other = j === mover ? own : j * MOST_PLACES + this.#places[j];
      const pair = (through * count + Math.min(own, other)) * count + Math.max(own, other);
      isNew ||= !this.#pairsSeen[pair];
      this.#pairsSeen[pair] = 1;
    }
    return isNew;
  }

  #movesTo(index: number): Move[] {
    const moves: Move[] = [];
    for (let state = this.#states[index]; state.parent >= 0; state = this.#states[state.parent]) {
      const { robot, vertices } = this.#corners[state.mover];
      moves.push({
        robot,
        vertex: vertices[Math.floor(state.number / MOST_PLACES ** state.mover) % MOST_PLACES],
      });
    }
    return moves.reverse();
  }
}
