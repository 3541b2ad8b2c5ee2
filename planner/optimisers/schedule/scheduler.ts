import {
  beginRollout,
  finishRollout,
  guide,
  type Tactics,
  TRAFFIC_WEIGHT,
  trajectoryAlong,
} from "../../planners/crowd/attempt.ts";
import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { POSE } from "../../geometry/poses.ts";
import { drawRoadmaps, siteAllowance } from "../../planners/crowd/roadmap/mod.ts";
import { classifyBySize } from "../../planners/crowd/roadmap/size_classes.ts";
import type { Agent } from "../../planners/crowd/roadmap/agent.ts";
import { inBatches, type Work } from "../../timing/work.ts";
import type { Random } from "../../sampling/random.ts";
import { NeighbourhoodSearch } from "./lns.ts";
import { retime } from "./retime.ts";
import { type Guided, guided } from "./sipp.ts";
import { TimeGrid } from "./time_grid.ts";
import { arrivalOf, writeLeg } from "./tracks.ts";
import { breakpoints } from "../../geometry/trajectory.ts";
import type { Allowance } from "../allowance.ts";
import type { Track, Trajectory } from "../../model/trajectory.ts";

export type TimeObjective = "makespan" | "flowtime";

/** The shares of the scheduler's time up to which it tries fresh rollouts, and then routes on the roadmap. */
const ROLLOUTS = { flowtime: 0.3, makespan: 0.5 }, ON_ROADMAP = 0.88, MOST_ROLLOUTS = 40;
/** Until there have been this many, rollouts get more: where they are slow, rerouting is slower still. */
const FEW_ROLLOUTS = 8;

/** Improves the makespan or flowtime of a path. `tracks` is valid, and the best so far, at every pause. */
export class Scheduler {
  tracks?: Trajectory;
  /** Whether they come from a rollout of its own, and not from the path that it was given. */
  isFresh = false;
  readonly #bodies: Bodies;
  readonly #objective: TimeObjective;
  readonly #allowance: Allowance;
  readonly #random: Random;
  #timeGrid!: TimeGrid;
  /** The roadmaps of the best rollout. */
  #agents?: Agent[];

  constructor(bodies: Bodies, objective: TimeObjective, allowance: Allowance, random: Random) {
    this.#bodies = bodies;
    this.#objective = objective;
    this.#allowance = allowance;
    this.#random = random;
  }

  /** Keeps every robot to its way, and only frees it from waiting on the others' waypoints. */
  *begin(trajectory: Trajectory): Work {
    this.#timeGrid = yield* this.#chooseTimeGrid(trajectory);
    this.#offer(yield* retime(this.#bodies, this.#timeGrid, trajectory));
  }

  /** Looks for better ways until this share of the allowance is spent. With memory to use, it draws roadmaps too. */
  *reroute(until: number, mebibytes?: number): Work {
    const bodies = this.#bodies,
      allowance = this.#allowance,
      from = allowance.spent,
      guides: (Guided | undefined)[] = [];
    const spent = (): number => (allowance.spent - from) / (until - from);
    if (from >= until) return;
    if (mebibytes) {
      yield* this.#tryRollouts(
        mebibytes,
        (tried) => spent() < (tried < FEW_ROLLOUTS ? 1.6 : 1) * ROLLOUTS[this.#objective],
      );
    }
    for (const agent of this.#agents ?? []) {
      const robot = guided(bodies, this.#timeGrid, agent);
      guides.push(robot.table[agent.start] < Infinity ? robot : undefined);
      yield;
    }
    const search = new NeighbourhoodSearch(
      bodies,
      this.#timeGrid,
      this.tracks!,
      this.#objective,
      this.#random,
    );
    this.tracks = search.tracks;
    yield* search.prepare(guides);
    const patience = 200 + 30 * bodies.count;
    let isLate = guides.length === 0;
    for (; spent() < 1 && !(isLate && search.idleSteps > 10 * patience); allowance.attempts++) {
      isLate ||= spent() > ON_ROADMAP || search.idleSteps > patience;
      yield* search.step(!isLate || guides.length > 0 && this.#random.uniform() < 0.2);
    }
  }

  *#chooseTimeGrid(trajectory: Trajectory): Work<TimeGrid> {
    const bodies = this.#bodies, poses = new Float64Array(2 * POSE), samples: number[] = [];
    const count = breakpoints(trajectory).length, stride = Math.ceil(count * bodies.count / 2000);
    let longest = 0;
    yield* inBatches(bodies.count, Math.ceil(10_000 / count), (robot) => {
      const track = trajectory[robot];
      let moving = 0;
      for (let leg = 0; leg + 1 < track.times.length; leg++) {
        const seconds = writeLeg(track, leg, poses) ? bodies.seconds(robot, poses, 0, POSE) : 0;
        moving += seconds;
        if (seconds > 0 && (robot + track.times[leg + 1]) % stride === 0) samples.push(seconds);
      }
      longest = Math.max(longest, moving);
    });
    return new TimeGrid(bodies, longest || 1, samples);
  }

  /** For the makespan the mean arrival counts too, since a few late robots are what rerouting mends best. */
  #cost(arrivals: ArrayLike<number>): number {
    let sum = 0, latest = 0;
    for (let robot = 0; robot < arrivals.length; robot++) {
      sum += arrivals[robot];
      latest = Math.max(latest, arrivals[robot]);
    }
    return this.#objective === "flowtime" ? sum : latest + sum / arrivals.length;
  }

  #offer(tracks: Track[]): void {
    const [cost, least] = [tracks, this.tracks].map((each) => each && this.#cost(each.map(arrivalOf)));
    if (least !== undefined && cost! >= least) return;
    this.isFresh = least !== undefined;
    this.tracks = tracks;
    const ticks = tracks.reduce((latest, track) => Math.max(latest, arrivalOf(track)), 0);
    this.#allowance.reserve(tracks.length * ticks);
  }

  /** Rollouts differ much by their roadmap and their guidance, so the best of several is a better beginning. */
  *#tryRollouts(mebibytes: number, mayGoOn: (tried: number) => boolean): Work {
    const bodies = this.#bodies, random = this.#random, classes = yield* classifyBySize(bodies.scene);
    const layout = {
      looseness: 1,
      mostSites: siteAllowance(bodies.scene, mebibytes),
      alwaysTurns: false,
      lonePaths: new Map(),
    };
    let fewestRounds = Infinity,
      weight = TRAFFIC_WEIGHT,
      best: { agents: Agent[]; steps: Int32Array[] } | undefined;
    for (let tried = 0; tried < MOST_ROLLOUTS && (tried === 0 || mayGoOn(tried)); tried++) {
      this.#allowance.attempts += Math.max(Math.ceil(bodies.count / 4), 20);
      layout.looseness = 1 - 0.15 * random.uniform();
      const agents = yield* drawRoadmaps(bodies, classes, layout, random);
      this.#agents ??= agents;
      if (tried > 0 && !mayGoOn(tried)) break;
      const tactics: Tactics = {
        trafficWeight: weight * random.logUniform(0.6, 1.6),
        passes: 2,
        beats: 3,
        farFirst: 1,
        patience: 0.5,
      };
      const tables = yield* guide(agents, tactics, random);
      if (agents.some(({ robot, start }) => tables[robot][start] === Infinity)) {
        if (layout.alwaysTurns) break;
        layout.alwaysTurns = true;
        this.#agents = best?.agents;
        continue;
      }
      const rollout = beginRollout(bodies, agents, tables, tactics, random);
      const hasArrived = yield* finishRollout(
        rollout,
        tactics.patience,
        () => this.#cost(rollout.arrivals) < fewestRounds,
      );
      if (!hasArrived || this.#cost(rollout.arrivals) >= fewestRounds) continue;
      fewestRounds = this.#cost(rollout.arrivals);
      weight = tactics.trafficWeight;
      best = { agents, steps: rollout.steps };
    }
    if (!best) return;
    const { agents, steps } = best;
    this.#offer(
      yield* retime(bodies, this.#timeGrid, yield* trajectoryAlong(bodies.scene.space, agents, steps)),
    );
    this.#agents = agents;
  }
}
