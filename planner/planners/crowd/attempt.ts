import type { Random } from "../../sampling/random.ts";
import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { type DistanceTable, distanceTable, TrafficFlow } from "./distance_tables.ts";
import { Crowd } from "./pibt/crowd.ts";
import { Rollout } from "./pibt/rollout.ts";
import type { Roadmap } from "./roadmap/roadmap.ts";
import type { Agent } from "./roadmap/agent.ts";
import { inBatches, type Work } from "../../timing/work.ts";
import { loadPose, POSE } from "../../geometry/poses.ts";
import type { Pose, SpaceName } from "../../model/problem.ts";
import type { Trajectory } from "../../model/trajectory.ts";

/** The weight of traffic that served best on most maps. */
export const TRAFFIC_WEIGHT = 0.12;

/** How one rollout is guided and ordered. */
export interface Tactics {
  /** What an oncoming route adds to the cost of a single lane, as a share of its length. */
  trafficWeight: number;
  /** How often every robot is routed, each time knowing the others' latest routes. */
  passes: number;
  /** The edges of the path that a round may take, so that robots can move one after another within it. */
  beats: number;
  /** 1 lets robots with far to go choose first, and -1 those that are near. */
  farFirst: number;
  /** Scales the rounds that a rollout may go without coming nearer to its end. */
  patience: number;
}

/** The first attempt is the quickest. Later ones vary, and let robots move one after another within a round. */
export function tacticsFor(attempt: number, random: Random): Tactics {
  if (attempt === 0) return { trafficWeight: TRAFFIC_WEIGHT, passes: 1, beats: 1, farFirst: 1, patience: 1 };
  const trafficWeight = TRAFFIC_WEIGHT * random.logUniform(0.3, 3);
  return {
    trafficWeight,
    passes: 1,
    beats: 3,
    farFirst: 2 * random.uniform() - 1,
    patience: 1 + attempt / 2,
  };
}

/** Gives every robot its table, one after another, so that each avoids the streams of those before. */
export function* guide(agents: Agent[], tactics: Tactics, random: Random): Work<DistanceTable[]> {
  const traffics = new Map<Roadmap, TrafficFlow>(), tables: DistanceTable[] = [], routes: number[][] = [];
  const order = agents.slice();
  let effort = 0;
  for (let pass = 0; pass < tactics.passes; pass++) {
    random.shuffle(order);
    for (const agent of order) {
      const { robot, roadmap } = agent;
      if (!traffics.has(roadmap)) traffics.set(roadmap, new TrafficFlow(roadmap, tactics.trafficWeight));
      const traffic = traffics.get(roadmap)!;
      if (pass > 0) traffic.count(routes[robot], -1);
      tables[robot] = distanceTable(agent, traffic.costs, tables[robot]);

      routes[robot] = traffic.add(agent, tables[robot]);
      if ((effort += roadmap.count) < 10_000) continue;
      effort = 0;
      yield;
    }
  }
  return tables;
}

export function beginRollout(
  bodies: Bodies,
  agents: Agent[],
  tables: DistanceTable[],
  tactics: Tactics,
  random: Random,
): Rollout {
  const crowd = new Crowd(agents, tables), costs = agents.map(({ robot }) => crowd.costToGo(robot));
  const longest = costs.reduce((most, cost) => Math.max(most, cost)) || 1;
  const precedence = costs.map((cost) =>
    0.5 + 0.49 * tactics.farFirst * cost / longest + 0.001 * random.uniform()
  );
  return new Rollout(bodies, crowd, precedence, tactics.beats, random);
}

/** Plays rounds until all have arrived, or the crowd has stopped coming nearer to that. `onRound` ends it too by returning false. */
export function* finishRollout(
  rollout: Rollout,
  patience: number,
  onRound: (hasMoved: boolean) => boolean | void,
): Work<boolean> {
  let least = Infinity, fewest = Infinity, lastGain = 0;
  while (rollout.away > 0) {
    if (rollout.costToGo < 0.99 * least || rollout.away < fewest) {
      least = Math.min(least, rollout.costToGo);
      fewest = Math.min(fewest, rollout.away);
      lastGain = rollout.rounds;
    }
    if (rollout.rounds - lastGain > patience * (200 + lastGain / 2)) return false;
    const steps = rollout.steps.length;
    yield* rollout.round();
    if (onRound(rollout.steps.length > steps) === false && rollout.away > 0) return false;
    yield;
  }
  return true;
}

const pose = new Float64Array(POSE);

export function poseAtVertex(space: SpaceName, { roadmap, placement }: Agent, vertex: number): Pose {
  placement.write(roadmap, vertex, pose, 0);
  return loadPose(space, pose, 0);
}

/** A rollout's steps, which hold each robot's vertex, on a clock that counts them. */
export function* trajectoryAlong(
  space: SpaceName,
  agents: Agent[],
  steps: Int32Array[],
): Work<Trajectory> {
  const trajectory: Trajectory = [];
  yield* inBatches(agents.length, Math.ceil(20_000 / steps.length), (robot) => {
    const times = [0], poses = [poseAtVertex(space, agents[robot], steps[0][robot])];
    for (let step = 1; step < steps.length; step++) {
      if (steps[step][robot] === steps[step - 1][robot]) continue;
      if (times[times.length - 1] < step - 1) times.push(step - 1), poses.push(poses[poses.length - 1]);
      times.push(step);
      poses.push(poseAtVertex(space, agents[robot], steps[step][robot]));
    }
    trajectory.push({ times, poses });
  });
  return trajectory;
}
