import type { Random } from "../../../sampling/random.ts";
import { POSE } from "../../../geometry/poses.ts";
import { leastSquared } from "../../../geometry/vector.ts";
import { nextEdge } from "../distance_tables.ts";
import { type Crowd, NOBODY } from "./crowd.ts";

/** Rounds for which a robot gives way before it gives up. */
const PATIENCE = 40;
/** How much of the other's route it keeps off, in edges, and how many vertices it looks through for a refuge. */
const ROUTE_EDGES = 30, SEARCHED = 1500;

interface Retreat {
  leader: number;
  roundsLeft: number;
  /** The leader has passed when its cost to go is below this. */
  passed: number;
  /** Picks the refuges that count, so that one which cannot be reached is not tried for ever. */
  salt: number;
  closest: number;
  stalled: number;
}

/**
 * Where pushing gets nowhere, the blocker gives way: it outranks the robot that it blocked, and keeps off that
 * robot's route until it has passed.
 */
export class GivingWay {
  readonly #retreats = new Map<number, Retreat>();
  readonly #crowd: Crowd;
  readonly #random: Random;
  readonly #route = new Float64Array(3 * (ROUTE_EDGES + 2));
  /** The search for a refuge: its queue, the first step toward each entry, and the vertices seen. */
  readonly #queue: number[] = [];
  readonly #firstSteps: number[] = [];
  readonly #seen: Int32Array;
  #search = 0;

  constructor(crowd: Crowd, random: Random) {
    this.#crowd = crowd;
    this.#random = random;
    this.#seen = new Int32Array(
      crowd.agents.reduce((most, { roadmap }) => Math.max(most, roadmap.count), 0),
    );
  }

  leaderOf(robot: number): number {
    return this.#retreats.get(robot)?.leader ?? NOBODY;
  }

  /** Has a robot give way to another, whose cost to go has been as low as `reached`. */
  ask(robot: number, leader: number, reached: number): void {
    if (this.leaderOf(robot) === leader) return;
    for (let above = leader; above !== NOBODY; above = this.leaderOf(above)) if (above === robot) return;
    const passed = reached - 1.5 * this.#crowd.agents[leader].roadmap.spacing;
    const salt = this.#random.below(2 ** 30);
    this.#retreats.set(robot, {
      leader,
      roundsLeft: PATIENCE,
      passed,
      salt,
      closest: Infinity,
      stalled: 0,
    });
  }

  release(robot: number): void {
    this.#retreats.delete(robot);
    this.#crowd.wishes[robot] = -1;
  }

  /** Sets the wishes for the next round, and returns the leaders for whom giving way has not helped. */
  update(): number[] {
    const crowd = this.#crowd, failed: number[] = [];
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

  /** Writes the points of a robot's route, and returns their number. */
  #traceRoute(robot: number): number {
    const crowd = this.#crowd, agent = crowd.agents[robot], { poses, to } = agent.roadmap;
    const wish = crowd.wishes[robot];
    for (let count = 1, vertex = crowd.at[robot];; count++) {
      for (let axis = 0; axis < 3; axis++) this.#route[3 * count - 3 + axis] = poses[POSE * vertex + axis];
      if (wish >= 0) {
        if (count === 2) return count;
        vertex = wish;
        continue;
      }
      const edge = nextEdge(agent, crowd.tables[robot], vertex);
      if (edge < 0 || count > ROUTE_EDGES) return count;
      vertex = to[edge];
    }
  }

  #squaredToRoute(points: number, x: number, y: number, z: number): number {
    const route = this.#route;
    let least = Infinity;
    for (let i = 0; i < points; i++) {
      const a = 3 * i, b = 3 * Math.min(i + 1, points - 1);
      const dx = route[b] - route[a], dy = route[b + 1] - route[a + 1], dz = route[b + 2] - route[a + 2];
      least = Math.min(least, leastSquared(route[a] - x, route[a + 1] - y, route[a + 2] - z, dx, dy, dz));
    }
    return least;
  }

  /** Whether the robot's way home from a vertex begins by passing the leader's goal, as it does from deep in a dead end. */
  #wouldEvict(robot: number, vertex: number, leader: number, apart: number): boolean {
    const crowd = this.#crowd, agent = crowd.agents[robot], { goals } = crowd.agents[leader];
    if (goals.length > 1 || crowd.wishes[leader] >= 0) return false;
    for (
      let steps = 0, edge;
      steps < ROUTE_EDGES && (edge = nextEdge(agent, crowd.tables[robot], vertex)) >= 0;
      steps++
    ) {
      vertex = agent.roadmap.to[edge];
      if (
        crowd.tables[robot][vertex] > 0 &&
        crowd.squaredBetween(robot, vertex, leader, goals[0]) < apart * apart / 2
      ) return true;
    }
    return false;
  }

  /** The first step toward the nearest vertex off the leader's route, by a search in breadth. */
  #stepAside(robot: number, retreat: Retreat): number {
    const crowd = this.#crowd, { roadmap: { first, to, poses }, open, radius } = crowd.agents[robot];
    const points = this.#traceRoute(retreat.leader),
      apart = 1.01 * (radius + crowd.agents[retreat.leader].radius);
    const queue = this.#queue, firstSteps = this.#firstSteps, seen = this.#seen, search = ++this.#search;
    const here = queue[0] = firstSteps[0] = crowd.at[robot];
    let farthest = 0, best = 0;
    seen[here] = search;
    for (let i = 0, count = 1; i < count && i < SEARCHED; i++) {
      const vertex = queue[i], at = POSE * vertex;
      const squared = this.#squaredToRoute(points, poses[at], poses[at + 1], poses[at + 2]);
      if (squared > farthest) [farthest, best] = [squared, i];
      const counts = i === 0 || Math.imul(vertex ^ retreat.salt, 0x9e3779b1) > -(2 ** 30);
      if (squared > apart * apart && counts && !this.#wouldEvict(robot, vertex, retreat.leader, apart)) {
        best = i;
        break;
      }
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        const next = to[edge];
        if (!open[edge] || seen[next] === search || crowd.tables[robot][next] === Infinity) continue;
        seen[next] = search;
        firstSteps[count] = i === 0 ? next : firstSteps[i];
        queue[count++] = next;
      }
    }
    if (best < retreat.closest || best === 0) [retreat.closest, retreat.stalled] = [best, 0];
    else if (++retreat.stalled > 4) {
      Object.assign(retreat, { salt: this.#random.below(2 ** 30), closest: Infinity });
    }
    return firstSteps[best];
  }
}
