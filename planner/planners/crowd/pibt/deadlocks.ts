import type { Random } from "../../../sampling/random.ts";
import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import type { Work } from "../../../timing/work.ts";
import type { Crowd } from "./crowd.ts";
import type { Pibt } from "./pibt.ts";
import { JointSearch, type Move } from "./joint_search.ts";

/** Rounds without a new least cost to go after which a robot is in a deadlock: when alone, and in a full crowd. */
const FRUSTRATION = 8, MOST_FRUSTRATION = 50;
/** Rounds at its goal after which a robot is no longer restless. */
const CALM = 8;
/** How many spacings round that robot the deadlock may cover, and the fewest vertices that each robot may use. */
const NEAR = 4, PLACES = 20;
/** With more restless robots than this it is a jam, which pushing clears sooner. */
const MOST_ROBOTS = 6;
/** The states that one search may expand. */
const STATES = 3000;
/** Rounds for which a script waits for an outsider to get out of its way. */
const WAITING = 4;

interface Script {
  robots: number[];
  moves: Move[];
  waited: number;
}

/** Finds a few robots that keep undoing each other's progress, and plans them jointly. They follow that script. */
export class Deadlocks {
  #scripts: Script[] = [];
  readonly scripted = new Set<number>();
  readonly #least: Float64Array;
  readonly #frustration: Int32Array;
  readonly #roundsAtHome: Int32Array;
  /** How often a script has been sought for each robot. */
  readonly #searches: Int32Array;

  constructor(private bodies: Bodies, private crowd: Crowd, private random: Random) {
    this.#least = new Float64Array(bodies.count).fill(Infinity);
    this.#frustration = new Int32Array(bodies.count);
    this.#roundsAtHome = new Int32Array(bodies.count).fill(CALM);
    this.#searches = new Int32Array(bodies.count);
  }

  /** Takes note of a round, and returns the robots that seem to be in a deadlock. */
  detect(away: number): number[] {
    // While many are on their way, most delays are queues, which pass by themselves.
    const patience = Math.min(FRUSTRATION + 2 * away, MOST_FRUSTRATION);
    const frustration = this.#frustration, least = this.#least, stuck: number[] = [];
    for (let robot = 0; robot < least.length; robot++) {
      const cost = this.crowd.costToGo(robot);
      this.#roundsAtHome[robot] = cost === 0 ? this.#roundsAtHome[robot] + 1 : 0;
      if (cost < least[robot] || this.#roundsAtHome[robot] === CALM) frustration[robot] = 0;
      else if (cost > 0 && ++frustration[robot] >= patience) stuck.push(robot);
      least[robot] = Math.min(least[robot], cost);
    }
    return stuck;
  }

  *resolve(robot: number): Work {
    if (this.#frustration[robot] < FRUSTRATION || this.scripted.has(robot)) return;
    const crowd = this.crowd, random = this.random;
    const squared = (other: number): number =>
      crowd.squaredBetween(robot, crowd.at[robot], other, crowd.at[other]);
    const { radius, roadmap: { spacing } } = crowd.agents[robot];
    const near = [...crowd.at.keys()]
      .filter((other) => squared(other) < (radius + crowd.agents[other].radius + NEAR * spacing) ** 2)
      .sort((a, b) => squared(a) - squared(b));
    const robots = near.filter((other) => this.#roundsAtHome[other] < CALM);
    this.#frustration[robot] = 0;
    if (robots.length > MOST_ROBOTS || robots.some((other) => this.scripted.has(other))) return;
    // If the restless robots alone have found no way, some that have arrived must be blocking it.
    const searches = this.#searches[robot]++, calm = near.filter((other) => !robots.includes(other));
    robots.push(...calm.slice(0, Math.min(random.below(searches + 1), MOST_ROBOTS - robots.length)));
    const search = new JointSearch(this.bodies, crowd, robots, PLACES + random.below(12 + 8 * searches));
    const moves = yield* search.run(STATES);
    for (const member of robots) this.#frustration[member] = moves ? -moves.length : -FRUSTRATION * searches;
    if (!moves?.length) return;
    this.#scripts.push({ robots, moves, waited: 0 });
    for (const member of robots) this.scripted.add(member);
  }

  /** Admits each script's next moves, as many as can be made at once. Its other robots stay where they are. */
  play(pibt: Pibt): void {
    for (const robot of this.scripted) pibt.hold(robot);
    this.#scripts = this.#scripts.filter((script) => {
      const { robots, moves } = script, moved = new Set<number>();
      while (
        moves.length > 0 && !moved.has(moves[0].robot) && pibt.send(moves[0].robot, moves[0].vertex)
      ) {
        moved.add(moves.shift()!.robot);
      }
      script.waited = moved.size > 0 ? 0 : script.waited + 1;
      if (moves.length > 0 && script.waited < WAITING) return true;
      for (const robot of robots) {
        this.scripted.delete(robot);
        this.#frustration[robot] = 0;
        this.#least[robot] = Infinity;
      }
      return false;
    });
  }
}
