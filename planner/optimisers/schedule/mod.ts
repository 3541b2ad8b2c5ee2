import { Bodies } from "../../bodies/rigid/bodies.ts";
import { meetsGoals, sceneBetween } from "../../bodies/rigid/scene.ts";
import { breakpoints, POSE_BYTES } from "../../geometry/trajectory.ts";
import { endsOf } from "../../model/trajectory.ts";
import type { Task } from "../optimiser.ts";
import { NeighbourhoodSearch } from "./lns.ts";
import { bestOfRestarts } from "./restarts.ts";
import { retime } from "./retime.ts";
import { TimeGrid } from "./time_grid.ts";
import { arrivalOf, latest } from "./tracks.ts";
import { crowd } from "../../planners/crowd/mod.ts";
import { usualLayout } from "../../planners/crowd/roadmap/mod.ts";
import { Random } from "../../sampling/random.ts";
import type { Work } from "../../timing/work.ts";

/** What rerouting on a roadmap costs to set up, in first paths of `crowd`. */
const ROADMAP_ROLLOUTS = 3;
/** The share of the time after which no restart is begun. */
const RESTARTS = { flowtime: 0.48, makespan: 0.8 };

/** Retimes the robots, tries fresh rollouts, and reroutes the late robots. For the length, it improves the flowtime. */
export function* schedule(
  { query: { fleet, settings }, budget, solution, allowance, until, offer }: Task,
): Work {
  const { problem, space } = fleet.scene!, [start, goal] = endsOf(solution.trajectory), count = start.length;
  const scene = sceneBetween(
    fleet.scene!,
    start,
    goal,
    budget.ends.isGoalOpen && meetsGoals(fleet.scene!, goal),
  );
  const objective = settings.objective === "makespan" ? "makespan" : "flowtime", cost = COSTS[objective];
  const bodies = yield* Bodies.of(scene), random = new Random(settings.seed);
  const timeGrid = yield* TimeGrid.of(bodies, solution.trajectory);
  let tracks = yield* retime(bodies, timeGrid, solution.trajectory), { by } = solution;
  const reserveWriting = (): void => allowance.reserve(count * latest(tracks.map(arrivalOf)));
  try {
    reserveWriting();
    const from = allowance.spent, spent = (): number => (allowance.spent - from) / (until - from);
    if (from >= until) return;
    // Another rollout, its retiming and the distance tables must all be done before a roadmap gains anything.
    const rolloutSeconds = settings.algorithm === crowd.name ? budget.history.points[0][0] : 0;
    const wantsRoadmap = count > 1 && !problem.tethers?.length &&
      (space !== "se3" || problem.obstacles.length > 0) &&
      allowance.affords(ROADMAP_ROLLOUTS * rolloutSeconds);
    const mayBegin = (): boolean => {
      if (!wantsRoadmap || spent() >= RESTARTS[objective]) return false;
      allowance.attempts += Math.max(Math.ceil(count / 4), 20);
      return true;
    };
    const { agents, rollout } = yield* bestOfRestarts(
      bodies,
      usualLayout(settings.memoryLimit),
      cost,
      random,
      mayBegin,
    );
    const fresh = rollout && (yield* retime(bodies, timeGrid, yield* rollout.trajectory(space)));
    if (fresh && cost(fresh.map(arrivalOf)) < cost(tracks.map(arrivalOf))) [tracks, by] = [fresh, crowd.name];
    reserveWriting();
    yield* new NeighbourhoodSearch(bodies, timeGrid, tracks, objective, random).run(agents, allowance, spent);
  } finally {
    if (POSE_BYTES * count * breakpoints(tracks).length <= settings.memoryLimit * 2 ** 20) {
      offer({ trajectory: tracks, by });
    }
  }
}

/** Of arrivals. For the makespan their mean counts too, since a few late robots are what rerouting mends best. */
const COSTS = {
  flowtime: (arrivals: number[]): number => arrivals.reduce((sum, arrival) => sum + arrival),
  makespan: (arrivals: number[]): number => latest(arrivals) + COSTS.flowtime(arrivals) / arrivals.length,
};
