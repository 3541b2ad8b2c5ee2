import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { POSE } from "../../geometry/poses.ts";
import { nextEdge } from "../../planners/crowd/distance_tables.ts";
import type { Work } from "../../timing/work.ts";
import type { Random } from "../../sampling/random.ts";
import { type Guided, guided, Sipp } from "./sipp.ts";
import { shortcutRoadmap } from "./shortcut_roadmap.ts";
import type { TimeGrid } from "./time_grid.ts";
import { FOR_EVER, type ReservationTable } from "./reservation_table.ts";
import { arrivalOf, writeLeg } from "./tracks.ts";
import type { Track } from "../../model/trajectory.ts";

/** How many robots are routed again at once. The sizes that gain most for their effort are drawn most. */
const SIZES = [1, 2, 3, 5, 8];
/** Raised to this power, the latest arrivals count for nearly all of the sum. */
const MAKESPAN_POWER = 12;

/**
 * Large-neighbourhood search (Li et al. 2021): takes a late robot and some that are in its way out of the
 * reservations, routes them again one by one, and keeps the result unless it is worse.
 */
export class NeighbourhoodSearch {
  readonly tracks: Track[];
  /** Steps since the last that gained anything. */
  idleSteps = 0;
  readonly #bodies: Bodies;
  readonly #timeGrid: TimeGrid;
  readonly #random: Random;
  readonly #reservations: ReservationTable;
  readonly #sipp: Sipp;
  readonly #power: number;
  /** The robots that may be moved, which tethered ones may not. */
  readonly #free: Set<number>;
  readonly #poses = new Float64Array(2 * POSE);
  readonly #records = [0, 1].map(() => SIZES.map(() => ({ gain: 1, effort: 1 })));
  /** The ticks that each robot needs at the least, and how often it has led a step in vain since it last gained. */
  readonly #least: number[];
  readonly #failures: Int32Array;
  #guides: (Guided | undefined)[] = [];

  constructor(
    bodies: Bodies,
    timeGrid: TimeGrid,
    tracks: Track[],
    objective: "makespan" | "flowtime",
    random: Random,
  ) {
    const tethered = new Set(bodies.scene.problem.tethers?.flatMap(({ robots }) => robots));
    this.tracks = tracks.slice();
    this.#bodies = bodies;
    this.#timeGrid = timeGrid;
    this.#random = random;
    this.#reservations = timeGrid.createReservations();
    this.#sipp = new Sipp(bodies.scene.space, timeGrid, this.#reservations);
    this.#power = objective === "makespan" ? MAKESPAN_POWER : 1;
    this.#free = new Set(tracks.keys().filter((robot) => !tethered.has(robot)));
    this.#least = tracks.map(() => 0);
    this.#failures = new Int32Array(tracks.length);
  }

  /** Must come before the first step. */
  *prepare(guides: (Guided | undefined)[]): Work {
    this.#guides = guides;
    for (const [robot, track] of this.tracks.entries()) {
      this.#reservations.enter(robot, track);
      const guide = guides[robot];
      if (guide) this.#least[robot] = guide.table[guide.agent.start] / guide.pace;
      if (robot % 8 === 0) yield;
    }
  }

  /** Routes on the shared roadmap, or else along shortcuts of the robots' own tracks. */
  *step(onRoadmap: boolean): Work {
    const reservations = this.#reservations, { tracks } = this, records = this.#records[Number(onRoadmap)];
    const makespan = tracks.reduce((latest, track) => Math.max(latest, arrivalOf(track)), 1),
      effort = reservations.effort;
    const cost = (ticks: number): number => (ticks / makespan) ** this.#power;
    const seed = this.#draw(tracks.map((track, robot) => {
      const excess = cost(arrivalOf(track)) - (onRoadmap ? cost(this.#least[robot]) : 0);
      return this.#free.has(robot) ? Math.max(excess, 0) / (1 + this.#failures[robot]) : 0;
    }));
    this.idleSteps++;
    yield;
    if (seed < 0) return;
    const rates = records.map(({ gain, effort }) => gain / effort), best = Math.max(...rates);
    const size = this.#draw(rates.map((rate) => rate + 0.05 * best + Number.MIN_VALUE));
    const group = this.#groupAround(seed, SIZES[size], onRoadmap), guides: Guided[] = [];
    for (const robot of group) {
      const shared = onRoadmap ? this.#guides[robot] : undefined;
      const own = shared?.agent ??
        (yield* shortcutRoadmap(this.#bodies, robot, tracks[robot], this.#timeGrid.step, this.#random));
      guides.push(shared ?? guided(this.#bodies, this.#timeGrid, own));
    }
    const gain = yield* this.#reroute(guides, cost, makespan);
    records[size].gain = 0.98 * records[size].gain + gain;
    records[size].effort = 0.98 * records[size].effort + reservations.effort - effort + 1000 * group.length;
    this.#failures[seed] = gain > 0 ? 0 : this.#failures[seed] + 1;
    if (gain > 0) this.idleSteps = 0;
  }

  /** Returns the gain in cost. `tracks` changes only at the end, so it is valid whenever the work is abandoned. */
  *#reroute(guides: Guided[], cost: (ticks: number) => number, makespan: number): Work<number> {
    const reservations = this.#reservations,
      { tracks } = this,
      robots = guides.map(({ agent }) => agent.robot);
    const least = guides.map(({ agent, table, pace }) => cost(table[agent.start] / pace)),
      routed: Track[] = [];
    let spare = robots.reduce((sum, robot, i) => sum + cost(arrivalOf(tracks[robot])) - least[i], 0);
    if (spare <= 0) return 0;
    for (const robot of robots) reservations.withdraw(robot);
    for (const [i, guide] of guides.entries()) {
      const allowed = makespan * Math.max(spare + least[i], 0) ** (1 / this.#power) + 1e-3;
      const track = this.#sipp.route(
        guide,
        Math.floor(this.#power === 1 ? allowed : Math.min(allowed, makespan)),
      );
      if (!track) break;
      spare -= cost(arrivalOf(track)) - least[i];
      routed.push(track);
      reservations.enter(robots[i], track);
      yield;
    }
    if (routed.length === robots.length) {
      robots.forEach((robot, i) => tracks[robot] = routed[i]);
      return spare > 1e-9 ? spare : 0;
    }
    for (const robot of robots.slice(0, routed.length)) reservations.withdraw(robot);
    for (const robot of robots) reservations.enter(robot, tracks[robot]);
    return 0;
  }

  /** An index, with chances in proportion to the weights; or -1 if all are 0. */
  #draw(weights: number[]): number {
    let left = this.#random.uniform() * weights.reduce((sum, weight) => sum + weight);
    return weights.findIndex((weight) => weight > 0 && (left -= weight) <= 0);
  }

  /** The robot and some that it would meet if it did not wait, in the order in which to route them. */
  #groupAround(seed: number, size: number, onRoadmap: boolean): number[] {
    if (size === 1) return [seed];
    const random = this.#random, met = new Set<number>(), guide = onRoadmap ? this.#guides[seed] : undefined;
    const track = this.tracks[seed], arrival = arrivalOf(track);
    // Whoever passes the goal last keeps the robot from staying there.
    writeLeg(track, track.poses.length - 1, this.#poses);
    const window = Math.ceil(
      3 * this.#timeGrid.delay + random.uniform() ** 2 * (arrival - this.#least[seed]) / 2,
    );
    this.#reservations.blocker(seed, this.#poses, 0, 0, arrival - window, FOR_EVER, met);
    if (met.size === 0 || random.uniform() < 0.5) {
      if (guide && random.uniform() < 0.5) this.#meetOnBestRoute(guide, met);
      else this.#meetWithoutWaiting(seed, met);
    }
    const others = [...met].filter((robot) => this.#free.has(robot));
    random.shuffle(others);
    const group = [seed, ...others.slice(0, size - 1)];
    if (random.uniform() < 0.5) random.shuffle(group);
    return group;
  }

  #meetOnBestRoute({ agent, table }: Guided, met: Set<number>): void {
    const { robot, roadmap, placement } = agent, poses = this.#poses;
    const late = Math.floor(
      this.#random.uniform() * Math.max(arrivalOf(this.tracks[robot]) - this.#least[robot], 0),
    );
    for (let vertex = agent.start, now = late, edge; (edge = nextEdge(agent, table, vertex)) >= 0;) {
      placement.write(roadmap, vertex, poses, 0);
      placement.write(roadmap, vertex = roadmap.to[edge], poses, POSE);
      this.#reservations.blocker(
        robot,
        poses,
        0,
        POSE,
        now,
        now += this.#timeGrid.ticks(robot, poses, 0, POSE),
        met,
      );
    }
  }

  /** Follows the robot's own track from some breakpoint on, with its rests left out. */
  #meetWithoutWaiting(robot: number, met: Set<number>): void {
    const track = this.tracks[robot], poses = this.#poses, first = this.#random.below(track.times.length);
    for (
      let i = first, now = Math.max(track.times[first] - 2 * this.#timeGrid.delay, 0);
      i < track.times.length - 1 && met.size < 12;
      i++
    ) {
      if (!writeLeg(track, i, poses)) continue;
      this.#reservations.blocker(
        robot,
        poses,
        0,
        POSE,
        now,
        now += this.#timeGrid.ticks(robot, poses, 0, POSE),
        met,
      );
    }
  }
}
