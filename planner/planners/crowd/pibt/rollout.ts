import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import type { SpaceName } from "../../../model/problem.ts";
import { moveOn, type Trajectory } from "../../../model/trajectory.ts";
import type { DistanceTable } from "../distance_tables.ts";
import { Crowd, NOBODY } from "./crowd.ts";
import { Deadlocks } from "./deadlocks.ts";
import { GivingWay } from "./giving_way.ts";
import { UNDECIDED } from "./motions.ts";
import { Pibt } from "./pibt.ts";
import { type Agent, poseAtVertex } from "../roadmap/agent.ts";
import type { Random } from "../../../sampling/random.ts";
import { inBatches, type Work } from "../../../timing/work.ts";

/** Rounds without progress, and times of pushing one robot off its goal, after which the blocker gives way. */
const STALL = 10, EVICTIONS = 2;
/** Rounds without progress after which a robot has room made for it. */
const INSISTENCE = 2;
/** Rounds for which the crowd may come no nearer to its goals, besides half of those that it has had. */
const PATIENCE = 200;

/** Moves a crowd round by round. A robot's priority is how long it has been away from its goal. */
export class Rollout {
  /** Every robot's vertex at each waypoint so far. */
  readonly steps: Int32Array[];
  /** How many robots are away from their goals. */
  away = 0;
  /** The round in which each robot last moved. */
  readonly arrivals: number[];
  #rounds = 0;
  #costToGo = 0;
  readonly #crowd: Crowd;
  readonly #pibt: Pibt;
  readonly #givingWay: GivingWay;
  readonly #deadlocks: Deadlocks;
  /** Each robot's own priority, and the one that it has while some give way. */
  readonly #priorities: Float64Array;
  readonly #ranks: Float64Array;
  readonly #order: number[];
  /** Each robot's least cost to go since it was last at its goal, and the rounds since that fell. */
  readonly #reached: Float64Array;
  readonly #stalled: Int32Array;
  readonly #evictions = new Map<number, number>();

  constructor(bodies: Bodies, agents: Agent[], tables: DistanceTable[], private random: Random) {
    const crowd = this.#crowd = new Crowd(agents, tables);
    this.#pibt = new Pibt(bodies, crowd, random);
    this.#givingWay = new GivingWay(crowd, random);
    this.#deadlocks = new Deadlocks(bodies, crowd, random);
    // Of robots that have been away equally long, the one with farther to go chooses first.
    const costs = Float64Array.from(agents, ({ robot }) => crowd.costToGo(robot));
    const longest = costs.reduce((most, cost) => Math.max(most, cost)) || 1;
    this.#priorities = costs.map((cost) => 0.5 + 0.49 * cost / longest + 0.001 * random.uniform());
    this.#ranks = new Float64Array(bodies.count);
    this.#order = [...agents.keys()];
    this.#reached = new Float64Array(bodies.count).fill(Infinity);
    this.#stalled = new Int32Array(bodies.count);
    this.arrivals = agents.map(() => 0);
    this.steps = [crowd.at.slice()];
    this.#takeStock();
  }

  /**
   * Plays rounds until all have arrived, and says whether they have. It gives up when the crowd has stopped coming
   * nearer to that, which `patience` scales, or when `onRound` returns false.
   */
  *play(patience: number, onRound: (hasMoved: boolean) => boolean | void): Work<boolean> {
    let least = Infinity, fewest = Infinity, lastGain = 0;
    while (this.away > 0) {
      if (this.#costToGo < 0.99 * least || this.away < fewest) {
        least = Math.min(least, this.#costToGo);
        fewest = Math.min(fewest, this.away);
        lastGain = this.#rounds;
      }
      if (this.#rounds - lastGain > patience * (PATIENCE + lastGain / 2)) return false;
      for (const robot of this.#deadlocks.detect(this.away)) yield* this.#deadlocks.resolve(robot);
      if (onRound(this.#round()) === false && this.away > 0) return false;
      yield;
    }
    return true;
  }

  /** The steps so far, on a clock that counts them. */
  *trajectory(space: SpaceName): Work<Trajectory> {
    const { steps } = this, { agents } = this.#crowd, trajectory: Trajectory = [];
    yield* inBatches(agents.length, Math.ceil(20_000 / steps.length), (robot) => {
      const track = trajectory[robot] = {
        times: [0],
        poses: [poseAtVertex(space, agents[robot], steps[0][robot])],
      };
      for (let step = 1; step < steps.length; step++) {
        const vertex = steps[step][robot];
        if (vertex !== steps[step - 1][robot]) {
          moveOn(track, step - 1, step, poseAtVertex(space, agents[robot], vertex));
        }
      }
    });
    return trajectory;
  }

  /** Says whether any robot moved. */
  #round(): boolean {
    const crowd = this.#crowd, ranks = this.#ranks, pibt = this.#pibt, { next } = pibt.motions;
    this.#rounds++;
    pibt.begin();
    this.#deadlocks.play(pibt);
    for (const robot of this.#order.sort((a, b) => ranks[b] - ranks[a])) {
      pibt.admit(robot, crowd.wishes[robot] >= 0 || this.#stalled[robot] >= INSISTENCE);
    }
    this.#askToGiveWay();
    let hasMoved = false;
    for (let robot = 0; robot < next.length; robot++) {
      if (next[robot] === UNDECIDED || next[robot] === crowd.at[robot]) continue;
      crowd.move(robot, next[robot]);
      this.arrivals[robot] = this.#rounds;
      hasMoved = true;
    }
    if (hasMoved) this.steps.push(crowd.at.slice());
    for (const robot of this.#deadlocks.scripted) this.#givingWay.release(robot);
    for (const leader of this.#givingWay.update()) {
      this.#priorities[leader] = this.random.uniform();
      this.#stalled[leader] = 0;
    }
    this.#takeStock();
    return hasMoved;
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
    const crowd = this.#crowd,
      priorities = this.#priorities,
      reached = this.#reached,
      stalled = this.#stalled;
    this.away = this.#costToGo = 0;
    for (let robot = 0; robot < priorities.length; robot++) {
      const cost = crowd.costToGo(robot), wish = crowd.wishes[robot];
      this.#costToGo += cost;
      if (cost > 0) this.away++;
      if (wish >= 0) {
        const isStuck = wish !== crowd.at[robot] && this.arrivals[robot] < this.#rounds;
        stalled[robot] = isStuck ? stalled[robot] + 1 : 0;
        reached[robot] = Infinity;
        continue;
      }
      priorities[robot] = cost === 0 ? priorities[robot] % 1 : priorities[robot] + 1;
      stalled[robot] = cost < reached[robot] ? 0 : stalled[robot] + 1;
      reached[robot] = cost === 0 ? Infinity : Math.min(reached[robot], cost);
    }
    for (let robot = 0; robot < priorities.length; robot++) this.#ranks[robot] = this.#rank(robot);
  }

  /** A robot that gives way ranks just above its leader until it is aside, and then just below. */
  #rank(robot: number): number {
    const { wishes, at } = this.#crowd;
    if (wishes[robot] < 0) return this.#priorities[robot];
    let top = robot, lift = 0;
    for (let above; (above = this.#givingWay.leaderOf(top)) !== NOBODY; top = above) lift += 1e-9;
    return this.#priorities[top] + (wishes[robot] === at[robot] ? -1e-9 : lift);
  }
}
