import type { Scene } from "../bodies/rigid/scene.ts";
import { meetsGoal } from "../bodies/rigid/ends/loose_goals.ts";
import { pathLength } from "../model/length.ts";
import type { Path, Pose } from "../model/problem.ts";
import type { PlanResult, Straggler } from "../model/result.ts";
import { arrivals, earliestTimes, later } from "../model/schedule.ts";
import type { SolverResult } from "../timing/solver.ts";

/** What every planner's result has, whether or not the planner gave it: times, its ends' contacts, or stragglers. */
export function completeResult(scene: Scene, { nearest, ...found }: SolverResult<Pose[]>): PlanResult {
  if (!found.solved) {
    const stragglers = found.stragglers ?? stragglersAt(scene, nearest ?? scene.start);
    return { ...found, makespan: null, flowtime: null, times: [], stragglers };
  }
  const timed = { ...found, times: found.times ?? earliestTimes(scene.problem, found.path) };
  const result = scene.departure || scene.arrival ? joinEnds(scene, timed) : timed;
  return { ...result, ...arrivals(result.path, result.times) };
}

function stragglersAt(scene: Scene, poses: Pose[]): Straggler[] {
  return poses.flatMap((pose, robot) => meetsGoal(scene, robot, pose) ? [] : [{ robot, pose }]);
}

type Timed = PlanResult & { times: number[] };

/** Puts the departure before the path, and the arrival after it. */
function joinEnds({ problem, departure, arrival }: Scene, result: Timed): Timed {
  const before: Path = structuredClone(departure?.path ?? [result.path[0]]);
  const after: Path = structuredClone(arrival?.path.toReversed() ?? [result.path.at(-1)!]);
  const times = [0];
  for (const part of [earliestTimes(problem, before), result.times, earliestTimes(problem, after)]) {
    for (let i = 1; i < part.length; i++) times.push(later(times.at(-1)!, part[i] - part[i - 1]));
  }
  // With `coordination`, lengths are those of its own space, which these edges are no part of.
  const added = result.settings.coordination
    ? 0
    : pathLength(before, result.settings) + pathLength(after, result.settings);
  const contacts = structuredClone([...departure?.contacts ?? [], ...arrival?.contacts ?? []]);
  return {
    ...result,
    rawLength: result.rawLength! + added,
    length: result.length! + added,
    lengthOverTime: result.lengthOverTime.map(([seconds, length]) => [seconds, length + added]),
    path: [...before.slice(0, -1), ...result.path, ...after.slice(1)],
    times,
    ...contacts.length > 0 && { contacts },
  };
}
