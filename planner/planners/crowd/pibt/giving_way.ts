import type { Random } from "../../../sampling/random.ts";
import { POSE } from "../../../geometry/poses.ts";
import { leastSquared } from "../../../geometry/vector.ts";
import { routeFrom } from "../distance_tables.ts";
import { type Crowd, NOBODY } from "./crowd.ts";

/** Rounds for which a robot gives way before it gives up. */
const PATIENCE = 40;
/** Rounds without coming nearer to a refuge after which it picks others. */
const STALL = 4;
/** How much of the other's route it keeps off, in edges, and how many vertices it looks through for a refuge. */
const ROUTE_EDGES = 30, SEARCHED = 1500;

interface Retreat {
  leader: number;
  roundsLeft: number;
  /** The leader has passed when its cost to go is below this. */
  passed: number;
  /** Picks the refuges that count, so that one which cannot be reached is not tried for ever. */
  salt: number;
  /** The fewest vertices that have lain before its refuge, and the rounds since that fell. */
  closest: number;
  stalled: number;
}

/**
 * Where pushing gets nowhere, the blocker gives way: it outranks the robot that it blocked, and keeps off that
 * robot's route until it has passed. This does the work of the swap in Push and Swap (Luna and Bekris 2011).
 */
export class GivingWay {
  readonly #retreats = new Map<number, Retreat>();

  constructor(private crowd: Crowd, private random: Random) {}

  leaderOf(robot: number): number {
    return this.#retreats.get(robot)?.leader ?? NOBODY;
  }

  /** Has a robot give way to another, whose cost to go has been as low as `reached`. */
  ask(robot: number, leader: number, reached: number): void {
    if (this.leaderOf(robot) === leader) return;
    for (let above = leader; above !== NOBODY; above = this.leaderOf(above)) if (above === robot) return;
    const passed = reached - 1.5 * this.crowd.agents[leader].roadmap.spacing;
    this.#retreats.set(robot, { leader, roundsLeft: PATIENCE, passed, ...this.#freshSalt() });
  }

  #freshSalt(): Pick<Retreat, "salt" | "closest" | "stalled"> {
    return { salt: this.random.below(2 ** 30), closest: Infinity, stalled: 0 };
  }

  release(robot: number): void {
    this.#retreats.delete(robot);
    this.crowd.wishes[robot] = -1;
  }

  /** Sets the wishes for the next round, and returns the leaders for whom giving way has not helped. */
  update(): number[] {
    const crowd = this.crowd, failed: number[] = [];
    for (const [robot, retreat] of this.#retreats) {
      const { leader } = retreat, cost = crowd.costToGo(leader);
      const hasPassed = crowd.wishes[leader] < 0
        ? cost === 0 || cost < retreat.passed
        : crowd.wishes[leader] === crowd.at[leader];
      const wish = crowd.wishes[robot] = this.#stepAside(robot, retreat);
      if (!(hasPassed && wish === crowd.at[robot]) && --retreat.roundsLeft > 0) continue;
      if (!hasPassed) failed.push(leader);
      this.release(robot);
    }
    return failed;
  }

  /** The vertices that a robot is about to pass. */
  #routeOf(robot: number): number[] {
    const { agents, tables, at, wishes } = this.crowd;
    return wishes[robot] >= 0
      ? [at[robot], wishes[robot]]
      : routeFrom(agents[robot], tables[robot], at[robot], ROUTE_EDGES);
  }

  /** Whether the robot's way home from a vertex begins by passing the leader's goal, as it does from deep in a dead end. */
  #wouldEvict(robot: number, vertex: number, leader: number, apart: number): boolean {
    const crowd = this.crowd, table = crowd.tables[robot], { goals } = crowd.agents[leader];
    if (goals.length > 1 || crowd.wishes[leader] >= 0) return false;
    return routeFrom(crowd.agents[robot], table, vertex, ROUTE_EDGES).some((next, i) =>
      i > 0 && table[next] > 0 && crowd.squaredBetween(robot, next, leader, goals[0]) < apart * apart / 2
    );
  }

  /** The first step toward the nearest vertex off the leader's route, by a search in breadth. */
  #stepAside(robot: number, retreat: Retreat): number {
    const crowd = this.crowd, { roadmap: { first, to, poses }, open, radius } = crowd.agents[robot];
    const leader = crowd.agents[retreat.leader], route = this.#routeOf(retreat.leader);
    const apart = 1.01 * (radius + leader.radius), here = crowd.at[robot];
    const firstSteps = new Map([[here, here]]);
    let farthest = 0, best = 0, bestStep = here, index = 0;
    for (const [vertex, firstStep] of firstSteps) {
      const squared = squaredToRoute(leader.roadmap.poses, route, poses, POSE * vertex);
      const counts = vertex === here || Math.imul(vertex ^ retreat.salt, 0x9e3779b1) > -(2 ** 30);
      const isRefuge = squared > apart * apart && counts &&
        !this.#wouldEvict(robot, vertex, leader.robot, apart);
      if (isRefuge || squared > farthest) [farthest, best, bestStep] = [squared, index, firstStep];
      if (isRefuge || ++index === SEARCHED) break;
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        const next = to[edge];
        if (!open[edge] || firstSteps.has(next) || crowd.tables[robot][next] === Infinity) continue;
        firstSteps.set(next, vertex === here ? next : firstStep);
      }
    }
    if (best < retreat.closest || best === 0) [retreat.closest, retreat.stalled] = [best, 0];
    else if (++retreat.stalled > STALL) Object.assign(retreat, this.#freshSalt());
    return bestStep;
  }
}

/** The square of the distance from a pose to a route, whose vertices are those of `its`. */
function squaredToRoute(its: Float64Array, route: number[], poses: Float64Array, at: number): number {
  let least = Infinity;
  for (let i = 0; i < route.length; i++) {
    const a = POSE * route[i], b = POSE * route[Math.min(i + 1, route.length - 1)];
    const x = its[a] - poses[at], y = its[a + 1] - poses[at + 1], z = its[a + 2] - poses[at + 2];
    least = Math.min(
      least,
      leastSquared(x, y, z, its[b] - its[a], its[b + 1] - its[a + 1], its[b + 2] - its[a + 2]),
    );
  }
  return least;
}
