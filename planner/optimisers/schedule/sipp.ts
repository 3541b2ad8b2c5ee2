import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { loadPose, POSE } from "../../geometry/poses.ts";
import { type DistanceTable, distanceTable } from "../../planners/crowd/distance_tables.ts";
import { type Agent, writePose } from "../../planners/crowd/roadmap/agent.ts";
import { Heap } from "../../planners/crowd/heap.ts";
import { ticksFor, type TimeGrid } from "./time_grid.ts";
import { FOR_EVER, type ReservationTable } from "./reservation_table.ts";
import type { Pose, SpaceName } from "../../model/problem.ts";
import { moveOn, Track } from "../../model/trajectory.ts";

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
  /** The ticks that it needs from its start when alone. */
  least: number;
}

export function guided(bodies: Bodies, timeGrid: TimeGrid, agent: Agent): Guided {
  const pace = timeGrid.tick * bodies.limits[agent.robot].speed, { lengths } = agent.roadmap;
  const costs = new Float32Array(lengths.length);
  for (let edge = 0; edge < costs.length; edge++) {
    costs[edge] = pace * ticksFor(lengths[edge] * (1 - 1e-6), pace);
  }
  const table = distanceTable(agent, costs);
  return { agent, table, pace, least: table[agent.start] / pace };
}

/** A safe interval of a vertex, and the best way to it so far. */
interface State {
  vertex: number;
  from: number;
  until: number;
  departure: number;
  arrival: number;
  parent?: State;
  isExpanded: boolean;
}

/** Finds one robot's quickest track among the others: safe-interval path planning (Phillips and Likhachev 2011). */
export class Sipp {
  readonly #heap = new Heap<State>();
  /** The states of each vertex that the search at hand has met, and the robot's pose there. */
  readonly #states = new Map<number, State[]>();
  #poses: Float64Array = new Float64Array(POSE);
  readonly #spans: number[] = [];

  constructor(private space: SpaceName, private timeGrid: TimeGrid, private reservations: ReservationTable) {}

  /** A track that is proved clear of the reservations and arrives by `deadline`, if one is found. */
  route(robot: Guided, deadline: number): Track | undefined {
    const { agent, table } = robot, { roadmap, start, goals } = agent, heap = this.#heap;
    const mostEffort = this.reservations.effort + MOST_EFFORT;
    if (this.#poses.length < roadmap.poses.length) this.#poses = new Float64Array(roadmap.poses.length);
    this.#states.clear();
    heap.size = 0;
    const [first] = this.#statesAt(agent, start), last = this.#statesAt(agent, goals[0]).at(-1);
    // A robot cannot arrive for good before the last other has passed its goal.
    const earliest = goals.length > 1 ? 0 : last?.until === FOR_EVER ? last.from : Infinity;
    if (earliest > deadline) return undefined;
    first.arrival = 0;
    for (heap.push(first, 0); heap.size > 0 && this.reservations.effort < mostEffort;) {
      const state = heap.pop();
      if (state.isExpanded) continue;
      state.isExpanded = true;
      if (state.until === FOR_EVER && table[state.vertex] === 0) return this.#trace(state);
      this.#expand(robot, state, earliest, deadline);
    }
  }

  #statesAt(agent: Agent, vertex: number): State[] {
    const known = this.#states.get(vertex), spans = this.#spans;
    if (known) return known;
    const states: State[] = [];
    writePose(agent, vertex, this.#poses, POSE * vertex);
    this.reservations.safeSpans(agent.robot, this.#poses, POSE * vertex, spans);
    for (let i = 0; i < spans.length; i += 2) {
      const from = spans[i], until = spans[i + 1];
      states.push({
        vertex,
        from,
        until,
        departure: 0,
        arrival: FOR_EVER,
        parent: undefined,
        isExpanded: false,
      });
    }
    this.#states.set(vertex, states);
    return states;
  }

  #expand({ agent, table, pace }: Guided, state: State, earliest: number, deadline: number): void {
    const { robot, roadmap: { first, to }, open } = agent, poses = this.#poses, a = POSE * state.vertex;
    const reservations = this.reservations, { delay } = this.timeGrid;
    for (let edge = first[state.vertex]; edge < first[state.vertex + 1]; edge++) {
      const vertex = to[edge], toGo = table[vertex] / pace, arriveBy = deadline - toGo + 0.01;
      if (!open[edge] || state.arrival >= arriveBy) continue;
      const states = this.#statesAt(agent, vertex),
        b = POSE * vertex,
        ticks = this.timeGrid.ticks(robot, poses, a, b);
      reservations.effort += 4;
      for (const next of states) {
        if (next.from > state.until + ticks) break;
        const latest = Math.min(next.until, state.until + ticks, next.arrival - 1, arriveBy);
        let arrival = Math.max(state.arrival + ticks, next.from);
        while (arrival <= latest && !reservations.isClear(robot, poses, a, b, arrival - ticks, arrival)) {
          arrival = Math.max(arrival, reservations.standsUntil) + delay;
        }
        if (arrival > latest) continue;
        next.departure = arrival - ticks;
        next.arrival = arrival;
        next.parent = state;
        next.isExpanded = false;
        this.#heap.push(next, Math.max(arrival + GREED * toGo, earliest) + 1e-3 * toGo);
      }
    }
  }

  #trace(last: State): Track {
    const states = [last],
      poseOf = ({ vertex }: State): Pose => loadPose(this.space, this.#poses, POSE * vertex);
    for (const { parent } of states) if (parent) states.push(parent);
    const track = { times: [0], poses: [poseOf(states.pop()!)] };
    for (const state of states.reverse()) moveOn(track, state.departure, state.arrival, poseOf(state));
    return track;
  }
}
