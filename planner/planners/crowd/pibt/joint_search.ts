import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { POSE } from "../../../geometry/poses.ts";
import { routeFrom } from "../distance_tables.ts";
import { Heap } from "../heap.ts";
import type { Crowd } from "./crowd.ts";
import { writePose } from "../roadmap/agent.ts";
import type { Work } from "../../../timing/work.ts";

export interface Move {
  robot: number;
  vertex: number;
}

/** A joint state is a number with a digit of this base for each robot, so there can be 8 of them. */
const MOST_PLACES = 64;
/** A robot whose goal is far is through once it has come this many edges along its route. */
const ROUTE_EDGES = 6;
/** What a move made weighs against one still to make, and what it costs a state not to be novel. */
const MOVE_WEIGHT = 0.1, STALE = 1000;

/** The part of its roadmap that a robot may use. Place 0 is where it stands. */
interface Window {
  robot: number;
  vertices: number[];
  poses: Float64Array;
  links: number[][];
  /** The fewest edges from each place to one where the robot is through. */
  hops: number[];
}

interface State {
  number: number;
  depth: number;
  /** The state before, and the move from there. */
  last?: Move & { parent: State };
}

/** The start of the robot's route, and the vertices nearest to that, up to `size` in all. */
function windowOf(crowd: Crowd, robot: number, size: number): Window {
  const agent = crowd.agents[robot], table = crowd.tables[robot], { first, to } = agent.roadmap;
  const vertices = routeFrom(agent, table, crowd.at[robot], ROUTE_EDGES), through = table[vertices.at(-1)!];
  const poses = new Float64Array(POSE * MOST_PLACES), links: number[][] = [];
  for (const [place, vertex] of vertices.entries()) {
    writePose(agent, vertex, poses, POSE * place);
    links.push([]);
    for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
      if (!agent.open[edge] || table[to[edge]] === Infinity) continue;
      const known = vertices.indexOf(to[edge]);
      if (known >= 0) links[place].push(known);
      else if (vertices.length < Math.min(size, MOST_PLACES)) links[place].push(vertices.push(to[edge]) - 1);
    }
  }
  const hops = vertices.map((vertex) => table[vertex] <= through ? 0 : Infinity);
  const reached = [...hops.keys()].filter((place) => hops[place] === 0);
  for (const place of reached) {
    for (const next of links[place].filter((next) => hops[next] === Infinity)) {
      hops[next] = hops[place] + 1;
      reached.push(next);
    }
  }
  return { robot, vertices, poses, links, hops };
}

/**
 * Best-first width search (Lipovetzky and Geffner 2017) of a few robots' joint states, moving one at a time, for
 * moves that get them all through. Novel states, which put some two robots in a new pair of places, come first.
 * That finds the long way back out of a dead end without trying every short one. Other robots are ignored.
 */
export class JointSearch {
  readonly #heap = new Heap<State>();
  readonly #windows: Window[];
  readonly #known = new Set([0]);
  readonly #pairsSeen: Uint8Array;
  readonly #proofs = new Map<number, boolean>();
  /** Each robot's place in the state at hand. */
  readonly #places: number[] = [];

  constructor(private bodies: Bodies, crowd: Crowd, robots: number[], places: number) {
    this.#windows = robots.map((robot) => windowOf(crowd, robot, places));
    this.#pairsSeen = new Uint8Array((robots.length + 1) * (robots.length * MOST_PLACES) ** 2);
    this.#heap.push({ number: 0, depth: 0 }, 0);
  }

  *run(mostStates: number): Work<Move[] | undefined> {
    for (let expanded = 0; expanded < mostStates && this.#heap.size > 0; expanded++) {
      const state = this.#heap.pop(), moves: Move[] = [];
      if (expanded % 128 === 0) yield;
      if (!this.#expand(state)) continue;
      for (let move = state.last; move; move = move.parent.last) moves.push(move);
      return moves.reverse();
    }
  }

  /** Queues the states one move on from this one, or returns true if it has all robots through. */
  #expand(parent: State): boolean {
    const windows = this.#windows, places = this.#places, { number, depth } = parent;
    let toGo = 0, through = 0;
    for (let i = 0, rest = number; i < windows.length; i++, rest = Math.floor(rest / MOST_PLACES)) {
      const hops = windows[i].hops[places[i] = rest % MOST_PLACES];
      toGo += hops;
      if (hops === 0) through++;
    }
    for (let i = 0, unit = 1; i < windows.length && toGo > 0; i++, unit *= MOST_PLACES) {
      const { robot, vertices, links, hops } = windows[i], from = places[i];
      for (const to of links[from]) {
        const next = number + (to - from) * unit;
        if (this.#known.has(next) || !this.#isFree(i, to)) continue;
        const isNovel = this.#notePairs(i, to, through - Number(hops[from] === 0) + Number(hops[to] === 0));
        const key = toGo - hops[from] + hops[to] + MOVE_WEIGHT * depth + (isNovel ? 0 : STALE);
        this.#known.add(next);
        this.#heap.push(
          { number: next, depth: depth + 1, last: { robot, vertex: vertices[to], parent } },
          key,
        );
      }
    }
    return toGo === 0;
  }

  /** Whether one robot gets to a place past the others. The kernel's proofs are kept, since they recur. */
  #isFree(mover: number, to: number): boolean {
    const bodies = this.bodies, from = this.#places[mover], { robot, poses } = this.#windows[mover];
    for (let j = 0; j < this.#windows.length; j++) {
      if (j === mover) continue;
      const { robot: other, poses: its } = this.#windows[j], at = this.#places[j];
      const isDear = !bodies.isRound[robot] || !bodies.isRound[other];
      const key = (((mover * 8 + j) * MOST_PLACES + from) * MOST_PLACES + to) * MOST_PLACES + at;
      const passes = (isDear ? this.#proofs.get(key) : undefined) ??
        bodies.keepApart(robot, poses, POSE * from, POSE * to, other, its, POSE * at, POSE * at);
      if (isDear) this.#proofs.set(key, passes);
      if (!passes) return false;
    }
    return true;
  }

  /** Whether the move makes a pair of places that no state with as many robots through has had. */
  #notePairs(mover: number, to: number, through: number): boolean {
    const count = this.#windows.length * MOST_PLACES, own = mover * MOST_PLACES + to;
    let isNovel = false;
    for (let j = 0; j < this.#windows.length; j++) {
      const other = j === mover ? own : j * MOST_PLACES + this.#places[j];
      const pair = (through * count + Math.min(own, other)) * count + Math.max(own, other);
      isNovel ||= !this.#pairsSeen[pair];
      this.#pairsSeen[pair] = 1;
    }
    return isNovel;
  }
}
