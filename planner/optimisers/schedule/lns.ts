import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { POSE } from "../../geometry/poses.ts";
import type { Track } from "../../model/trajectory.ts";
import type { Allowance } from "../allowance.ts";
import { FOR_EVER, type ReservationTable } from "./reservation_table.ts";
import { shortcutRoadmap } from "./shortcut_roadmap.ts";
import { type Guided, guided, Sipp } from "./sipp.ts";
import type { TimeGrid } from "./time_grid.ts";
import { arrivalOf, latest, tetheredRobots, writeLeg } from "./tracks.ts";
import type { Agent } from "../../planners/crowd/roadmap/agent.ts";
import type { Random } from "../../sampling/random.ts";
import type { Work } from "../../timing/work.ts";

/** The most robots that are routed again at once. */
const MOST_GROUP = 5;
/** Raised to this power, the latest arrivals count for nearly all of the sum. */
const MAKESPAN_POWER = 12;
/** The share of its time up to which robots are routed on the shared roadmap, and not along their own shortcuts. */
const ON_ROADMAP = 0.63;

/**
 * Large-neighbourhood search (MAPF-LNS, Li et al. 2021): takes a late robot and some that are in its way out of the
 * reservations, routes them again one by one, and keeps the result unless it is worse. It improves the tracks in
 * place, and they are valid at every pause.
 */
export class NeighbourhoodSearch {
  readonly #reservations: ReservationTable;
  readonly #sipp: Sipp;
  readonly #power: number;
  /** These may not be rerouted. */
  readonly #tethered: Set<number>;
  /** How often each robot has led a step in vain since it last gained. It is drawn the less for it. */
  readonly #failures: Int32Array;
  readonly #poses = new Float64Array(2 * POSE);

  constructor(
    private bodies: Bodies,
    private timeGrid: TimeGrid,
    private tracks: Track[],
    objective: "makespan" | "flowtime",
    private random: Random,
  ) {
    this.#reservations = timeGrid.createReservations();
    this.#sipp = new Sipp(bodies.scene.space, timeGrid, this.#reservations);
    this.#power = objective === "makespan" ? MAKESPAN_POWER : 1;
    this.#failures = new Int32Array(bodies.count);
    this.#tethered = tetheredRobots(bodies);
  }

  /** Goes on until `spent` reaches 1, or nothing has been gained for long. `agents` may be empty. */
  *run(agents: Agent[], allowance: Allowance, spent: () => number): Work {
    const shared: (Guided | undefined)[] = [], patience = 200 + 30 * this.bodies.count;
    for (const [robot, track] of this.tracks.entries()) {
      this.#reservations.enter(robot, track);
      const guide = agents[robot] && guided(this.bodies, this.timeGrid, agents[robot]);
      shared.push(guide?.least < Infinity ? guide : undefined);
      yield;
    }
    const late = spent() + ON_ROADMAP * (1 - spent());
    let isLate = agents.length === 0;
    for (let idle = 0; spent() < 1 && idle <= 10 * patience; allowance.attempts++) {
      isLate ||= spent() > late || idle > patience;
      idle = (yield* this.#step(isLate ? [] : shared)) ? 0 : idle + 1;
    }
  }

  /** Says whether it gained. Robots that are not in `shared` are routed along shortcuts of their own tracks. */
  *#step(shared: (Guided | undefined)[]): Work<boolean> {
    const bodies = this.bodies, timeGrid = this.timeGrid, tracks = this.tracks, random = this.random;
    const arrivals = tracks.map(arrivalOf), makespan = Math.max(latest(arrivals), 1);
    const cost = (ticks: number): number => (ticks / makespan) ** this.#power;
    const delays = arrivals.map((arrival, robot) =>
      this.#tethered.has(robot)
        ? 0
        : Math.max(cost(arrival) - cost(shared[robot]?.least ?? 0), 0) / (1 + this.#failures[robot])
    );
    let left = random.uniform() * delays.reduce((sum, delay) => sum + delay);
    const seed = delays.findIndex((delay) => delay > 0 && (left -= delay) <= 0), guides: Guided[] = [];
    yield;
    if (seed < 0) return false;
    for (const robot of this.#groupAround(seed, shared[seed]?.least ?? 0)) {
      const own = shared[robot]?.agent ??
        (yield* shortcutRoadmap(bodies, robot, tracks[robot], timeGrid.step, random));
      guides.push(shared[robot] ?? guided(bodies, timeGrid, own));
    }
    const gains = yield* this.#reroute(guides, cost, makespan);
    this.#failures[seed] = gains ? 0 : this.#failures[seed] + 1;
    return gains;
  }

  /** Prioritised planning, in which each robot may be as late as the gains of those before it allow. */
  *#reroute(guides: Guided[], cost: (ticks: number) => number, makespan: number): Work<boolean> {
    const reservations = this.#reservations, tracks = this.tracks, routed: Track[] = [];
    const robots = guides.map(({ agent }) => agent.robot);
    let spare = robots.reduce(
      (sum, robot, i) => sum + cost(arrivalOf(tracks[robot])) - cost(guides[i].least),
      0,
    );
    if (spare <= 0) return false;
    for (const robot of robots) reservations.withdraw(robot);
    for (const guide of guides) {
      const allowed = makespan * Math.max(spare + cost(guide.least), 0) ** (1 / this.#power) + 1e-3;
      const track = this.#sipp.route(
        guide,
        Math.floor(this.#power === 1 ? allowed : Math.min(allowed, makespan)),
      );
      if (!track) break;
      spare -= cost(arrivalOf(track)) - cost(guide.least);
      routed.push(track);
      reservations.enter(guide.agent.robot, track);
      yield;
    }
    if (routed.length === robots.length) {
      robots.forEach((robot, i) => tracks[robot] = routed[i]);
      return spare > 1e-9;
    }
    for (const robot of robots) reservations.withdraw(robot), reservations.enter(robot, tracks[robot]);
    return false;
  }

  /** The robot and some that hold it up, in the order in which to route them. It needs `least` ticks alone. */
  #groupAround(seed: number, least: number): number[] {
    const random = this.random,
      met = new Set<number>(),
      track = this.tracks[seed],
      arrival = arrivalOf(track);
    // Whoever passes the goal last keeps the robot from staying there.
    const window = Math.ceil(3 * this.timeGrid.delay + random.uniform() ** 2 * (arrival - least) / 2);
    writeLeg(track, track.poses.length - 1, this.#poses);
    this.#reservations.isClear(seed, this.#poses, 0, 0, arrival - window, FOR_EVER, met);
    if (met.size === 0 || random.uniform() < 0.5) this.#meetWithoutWaiting(seed, met);
    const others = [...met].filter((robot) => !this.#tethered.has(robot));
    random.shuffle(others);
    const group = [seed, ...others.slice(0, random.below(MOST_GROUP))];
    if (random.uniform() < 0.5) random.shuffle(group);
    return group;
  }

  /** Follows the robot's own track from some breakpoint on, with its rests left out. */
  #meetWithoutWaiting(robot: number, met: Set<number>): void {
    const track = this.tracks[robot], poses = this.#poses, first = this.random.below(track.times.length);
    let now = Math.max(track.times[first] - 2 * this.timeGrid.delay, 0);
    for (let leg = first; leg < track.times.length - 1 && met.size < 12; leg++) {
      if (!writeLeg(track, leg, poses)) continue;
      this.#reservations.isClear(
        robot,
        poses,
        0,
        POSE,
        now,
        now += this.timeGrid.ticks(robot, poses, 0, POSE),
        met,
      );
    }
  }
}
