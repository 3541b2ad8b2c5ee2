import type { Random } from "../../../sampling/random.ts";
import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { type Crowd, NOBODY } from "./crowd.ts";
import { GivingWay } from "./giving_way.ts";
import { UNDECIDED } from "./motions.ts";
import { Pibt } from "./pibt.ts";
import { Deadlocks } from "./deadlocks.ts";
import type { Work } from "../../../timing/work.ts";

/** Rounds without progress, and times of pushing one robot off its goal, after which the blocker gives way. */
const STALL = 10, EVICTIONS = 2;
/** Rounds without progress after which a robot has room made for it. */
const INSISTENCE = 2;

/** Moves a crowd round by round. Robots choose in order of how long they have been away from their goals. */
export class Rollout {
  /** Every robot's vertex at each waypoint so far. */
  readonly steps: Int32Array[];
  rounds = 0;
  /** How many robots are away from their goals, and the sum of their costs to go. */
  away = 0;
  costToGo = 0;
  /** The round in which each robot last moved. */
  readonly arrivals: Int32Array;
  readonly #crowd: Crowd;
  readonly #random: Random;
  readonly #beats: number;
  readonly #pibt: Pibt;
  readonly #givingWay: GivingWay;
  readonly #deadlocks: Deadlocks;
  readonly #urgency: Float64Array;
  readonly #ranks: Float64Array;
  readonly #order: number[];
  /** Each robot's least cost to go since it was last at its goal, and the rounds since that fell. */
  readonly #reached: Float64Array;
  readonly #stalled: Int32Array;
  readonly #evictions = new Map<number, number>();

  /** `precedence`, from 0 to under 1, orders robots that have been away equally long. */
  constructor(bodies: Bodies, crowd: Crowd, precedence: number[], beats: number, random: Random) {
    this.#crowd = crowd;
    this.#random = random;
    this.#beats = beats;
    this.#pibt = new Pibt(bodies, crowd, beats, random);
    this.#givingWay = new GivingWay(crowd, random);
    this.#deadlocks = new Deadlocks(bodies, crowd, random);
    this.#urgency = Float64Array.from(precedence);
    this.#ranks = this.#urgency.slice();
    this.#order = precedence.map((_, robot) => robot);
    this.#reached = new Float64Array(bodies.count).fill(Infinity);
    this.#stalled = new Int32Array(bodies.count);
    this.arrivals = new Int32Array(bodies.count);
    this.steps = [crowd.at.slice()];
    this.#takeStock();
  }

  *round(): Work {
    for (const robot of this.#deadlocks.observe(this.away)) yield* this.#deadlocks.resolve(robot);
    this.#move();
  }

  #move(): void {
    const ranks = this.#ranks, pibt = this.#pibt;
    this.rounds++;
    pibt.begin();
    this.#deadlocks.play(pibt);
    for (const robot of this.#order.sort((a, b) => ranks[b] - ranks[a])) {
      pibt.admit(robot, this.#crowd.wishes[robot] >= 0 || this.#stalled[robot] >= INSISTENCE);
    }
    this.#askToGiveWay();
    for (let beat = 0; beat < this.#beats; beat++) this.#play(beat);
    for (const robot of this.#deadlocks.scripted) this.#givingWay.release(robot);
    for (const leader of this.#givingWay.update()) {
      this.#urgency[leader] = this.#random.uniform();
      this.#stalled[leader] = 0;
    }
    this.#takeStock();
  }

  #play(beat: number): void {
    const crowd = this.#crowd, { next, beats } = this.#pibt.motions;
    let hasMoved = false;
    for (let robot = 0; robot < next.length; robot++) {
      if (next[robot] === UNDECIDED || next[robot] === crowd.at[robot] || beats[robot] !== beat) continue;
      crowd.move(robot, next[robot]);
      this.arrivals[robot] = this.rounds;
      hasMoved = true;
    }
    if (hasMoved) this.steps.push(crowd.at.slice());
  }

  #askToGiveWay(): void {
    const crowd = this.#crowd, { blockers, motions: { next } } = this.#pibt;
    for (const robot of this.#order) {
      const blocker = blockers[robot];
      if (blocker === NOBODY || this.#ranks[blocker] > this.#ranks[robot]) continue;
      let evictions = 0;
      if (
        crowd.costToGo(blocker) === 0 && next[blocker] !== UNDECIDED &&
        crowd.tables[blocker][next[blocker]] > 0
      ) {
        const pair = robot * next.length + blocker;
        this.#evictions.set(pair, evictions = (this.#evictions.get(pair) ?? 0) + 1);
      }
      if (this.#stalled[robot] < STALL && evictions < EVICTIONS) continue;
      this.#givingWay.ask(blocker, robot, Math.min(this.#reached[robot], crowd.costToGo(robot)));
    }
  }

  #takeStock(): void {
    const crowd = this.#crowd, urgency = this.#urgency, reached = this.#reached, stalled = this.#stalled;
    this.away = this.costToGo = 0;
    for (let robot = 0; robot < urgency.length; robot++) {
      const cost = crowd.costToGo(robot), wish = crowd.wishes[robot];
      this.costToGo += cost;
      if (cost > 0) this.away++;
      if (wish >= 0) {
        const isStuck = wish !== crowd.at[robot] && this.arrivals[robot] < this.rounds;
        stalled[robot] = isStuck ? stalled[robot] + 1 : 0;
        reached[robot] = Infinity;
        continue;
      }
      urgency[robot] = cost === 0 ? urgency[robot] % 1 : urgency[robot] + 1;
      stalled[robot] = cost < reached[robot] ? 0 : stalled[robot] + 1;
      reached[robot] = cost === 0 ? Infinity : Math.min(reached[robot], cost);
    }
    for (let robot = 0; robot < urgency.length; robot++) this.#ranks[robot] = this.#rank(robot);
  }

  /** A robot that gives way ranks just above its leader until it is aside, and then just below. */
  #rank(robot: number): number {
    const { wishes, at } = this.#crowd;
    if (wishes[robot] < 0) return this.#urgency[robot];
    let top = robot, lift = 0;
    for (let above; (above = this.#givingWay.leaderOf(top)) !== NOBODY; top = above) lift += 1e-9;
    return this.#urgency[top] + (wishes[robot] === at[robot] ? -1e-9 : lift);
  }
}
