import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { loadPose, POSE } from "../../geometry/poses.ts";
import { type DistanceTable, distanceTable } from "../../planners/crowd/distance_tables.ts";
import type { Roadmap } from "../../planners/crowd/roadmap/roadmap.ts";
import type { Agent } from "../../planners/crowd/roadmap/agent.ts";
import { Heap } from "../../planners/crowd/heap.ts";
import { ticksFor, type TimeGrid } from "./time_grid.ts";
import { FOR_EVER, type ReservationTable } from "./reservation_table.ts";
import { moveOn } from "./tracks.ts";
import type { Pose, SpaceName } from "../../model/problem.ts";
import { Track } from "../../model/trajectory.ts";

/** A search gives up after this much of the reservations' effort, which takes some 20 ms. */
const MOST_EFFORT = 1_500_000;
/** Weighs the time to go. Tracks are hardly slower for it, and far fewer spans are searched. */
const GREED = 1.35;

/** A robot on a roadmap, with its least time to go from each vertex. */
export interface Guided {
  agent: Agent;
  /** In lengths: a tick is `pace` of them. */
  table: DistanceTable;
  pace: number;
}

export function guided(bodies: Bodies, timeGrid: TimeGrid, agent: Agent): Guided {
  const pace = timeGrid.tick * bodies.limits[agent.robot].speed, { lengths } = agent.roadmap;
  const costs = new Float32Array(lengths.length);
  for (let edge = 0; edge < costs.length; edge++) {
    costs[edge] = pace * ticksFor(lengths[edge] * (1 - 1e-6), pace);
  }
  return { agent, table: distanceTable(agent, costs), pace };
}

/** What is kept of a roadmap's vertices from one search to the next. */
class Vertices {
  /** Each one's safe spans, as of a version of its cell, and for robots that share the edges in `shapes`. */
  readonly spans: number[][];
  readonly cells: Int32Array;
  readonly versions: Int32Array;
  readonly shapes: (Uint8Array | undefined)[];
  /** The search that last met each vertex, and the state of its first span there. */
  readonly searches: Int32Array;
  readonly states: Int32Array;
  readonly poses: Float64Array;

  constructor({ count }: Roadmap) {
    this.spans = new Array(count);
    this.shapes = new Array(count);
    this.cells = new Int32Array(count);
    this.versions = new Int32Array(count);
    this.searches = new Int32Array(count);
    this.states = new Int32Array(count);
    this.poses = new Float64Array(POSE * count);
  }
}

/** Finds one robot's quickest track among the others: A* over safe intervals (Phillips and Likhachev 2011). */
export class Sipp {
  readonly #space: SpaceName;
  readonly #timeGrid: TimeGrid;
  readonly #reservations: ReservationTable;
  readonly #ofRoadmap = new WeakMap<Roadmap, Vertices>();
  readonly #heap = new Heap();
  #search = 0;
  /** A state is a safe span of a vertex. These hold the best way to it so far. */
  readonly #vertex: number[] = [];
  readonly #arrival: number[] = [];
  readonly #departure: number[] = [];
  readonly #parent: number[] = [];
  readonly #isExpanded: boolean[] = [];
  #count = 0;

  constructor(space: SpaceName, timeGrid: TimeGrid, reservations: ReservationTable) {
    this.#space = space;
    this.#timeGrid = timeGrid;
    this.#reservations = reservations;
  }

  /** A track that is proved clear of the reservations and arrives by `deadline`, if one is found. */
  route(robot: Guided, deadline: number): Track | undefined {
    const { agent, table } = robot, { roadmap, start, goals } = agent, heap = this.#heap;
    if (!this.#ofRoadmap.has(roadmap)) this.#ofRoadmap.set(roadmap, new Vertices(roadmap));
    const vertices = this.#ofRoadmap.get(roadmap)!, mostEffort = this.#reservations.effort + MOST_EFFORT;
    this.#search++;
    this.#count = heap.size = 0;
    const first = this.#meet(agent, vertices, start);
    let earliest = 0;
    if (goals.length === 1) {
      this.#meet(agent, vertices, goals[0]);
      const spans = vertices.spans[goals[0]];
      earliest = spans.at(-1) === FOR_EVER ? spans[spans.length - 2] : Infinity;
    }
    if (earliest > deadline) return undefined;
    this.#arrival[first] = 0;
    this.#parent[first] = -1;
    for (heap.push(first, 0); heap.size > 0 && this.#reservations.effort < mostEffort;) {
      const state = heap.pop(), vertex = this.#vertex[state];
      if (this.#isExpanded[state]) continue;
      this.#isExpanded[state] = true;
      const leaveBy = vertices.spans[vertex][2 * (state - vertices.states[vertex]) + 1];
      if (leaveBy === FOR_EVER && table[vertex] === 0) return this.#trace(state, vertices.poses);
      this.#expand(robot, vertices, state, leaveBy, earliest, deadline);
    }
  }

  /** Gives a vertex's spans their states, if this search has not yet, and returns the first. */
  #meet({ robot, roadmap, placement, open }: Agent, vertices: Vertices, vertex: number): number {
    if (vertices.searches[vertex] === this.#search) return vertices.states[vertex];
    const reservations = this.#reservations, { poses } = vertices, at = POSE * vertex;
    const isSame = vertices.shapes[vertex] === open;
    placement.write(roadmap, vertex, poses, at);
    if (!isSame) vertices.cells[vertex] = reservations.cells.at(poses[at], poses[at + 1], poses[at + 2]);
    if (!isSame || vertices.versions[vertex] !== reservations.versions[vertices.cells[vertex]]) {
      reservations.safeSpans(robot, poses, at, vertices.spans[vertex] ??= []);
      vertices.shapes[vertex] = open;
      vertices.versions[vertex] = reservations.versions[vertices.cells[vertex]];
    }
    vertices.searches[vertex] = this.#search;
    vertices.states[vertex] = this.#count;
    for (let span = 0; span < vertices.spans[vertex].length; span += 2) {
      const state = this.#count++;
      this.#vertex[state] = vertex;
      this.#arrival[state] = this.#departure[state] = this.#parent[state] = FOR_EVER;
      this.#isExpanded[state] = false;
    }
    return vertices.states[vertex];
  }

  #expand(
    robot: Guided,
    vertices: Vertices,
    state: number,
    leaveBy: number,
    earliest: number,
    deadline: number,
  ): void {
    const { agent, table, pace } = robot,
      { roadmap: { first, to }, open } = agent,
      { poses } = vertices;
    const reservations = this.#reservations,
      arrivals = this.#arrival,
      from = this.#vertex[state],
      now = arrivals[state];
    for (let edge = first[from]; edge < first[from + 1]; edge++) {
      const vertex = to[edge], toGo = table[vertex] / pace, arriveBy = deadline - toGo + 0.01;
      if (!open[edge] || now >= arriveBy) continue;
      const base = this.#meet(agent, vertices, vertex), spans = vertices.spans[vertex];
      const ticks = this.#timeGrid.ticks(agent.robot, poses, POSE * from, POSE * vertex);
      reservations.effort += 4;
      for (let span = 0; span < spans.length && spans[span] <= leaveBy + ticks; span += 2) {
        const next = base + (span >> 1),
          latest = Math.min(spans[span + 1], leaveBy + ticks, arrivals[next] - 1, arriveBy);
        for (
          let arrival = Math.max(now + ticks, spans[span]);
          arrival <= latest;
          arrival += this.#timeGrid.delay
        ) {
          if (
            reservations.blocker(
              agent.robot,
              poses,
              POSE * from,
              POSE * vertex,
              arrival - ticks,
              arrival,
            ) >=
              0
          ) {
            arrival = Math.max(arrival, reservations.standsUntil);
            continue;
          }
          arrivals[next] = arrival;
          this.#departure[next] = arrival - ticks;
          this.#parent[next] = state;
          this.#isExpanded[next] = false;
          this.#heap.push(next, Math.max(arrival + GREED * toGo, earliest) + 1e-3 * toGo);
          break;
        }
      }
    }
  }

  #trace(last: number, poses: Float64Array): Track {
    const states: number[] = [];
    for (let state = last; state >= 0; state = this.#parent[state]) states.push(state);
    const poseOf = (state: number): Pose => loadPose(this.#space, poses, POSE * this.#vertex[state]);
    const track = { times: [0], poses: [poseOf(states.pop()!)] };
    for (const state of states.reverse()) {
      moveOn(track, this.#departure[state], this.#arrival[state], poseOf(state));
    }
    return track;
  }
}
