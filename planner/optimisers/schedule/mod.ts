import { Bodies } from "../../bodies/rigid/bodies.ts";
import { meetsGoals, sceneBetween } from "../../bodies/rigid/scene.ts";
import { breakpoints, POSE_BYTES } from "../../geometry/trajectory.ts";
import { endsOf } from "../../model/trajectory.ts";
import type { Task } from "../optimiser.ts";
import { Scheduler } from "./scheduler.ts";
import { crowd } from "../../planners/crowd/mod.ts";
import type { Work } from "../../timing/work.ts";
import { Random } from "../../sampling/random.ts";

/** What rerouting on a roadmap costs to set up, in first paths of `crowd`. */
const ROADMAP_ROLLOUTS = 3;

/** Retimes the robots and reroutes the late ones. For the length, it improves the flowtime. */
export function* schedule(
  { query: { fleet, settings }, budget, solution, allowance, until, offer }: Task,
): Work {
  const { trajectory } = solution, { problem } = fleet.scene!, count = problem.robots.length;
  const [start, goal] = endsOf(trajectory),
    scene = sceneBetween(fleet.scene!, start, goal, budget.ends.isGoalOpen && meetsGoals(fleet.scene!, goal));
  const objective = settings.objective === "makespan" ? "makespan" : "flowtime";
  const scheduler = new Scheduler(yield* Bodies.of(scene), objective, allowance, new Random(settings.seed));
  try {
    yield* scheduler.begin(trajectory);
    // Another rollout, its retiming and the distance tables must all be done before a roadmap gains anything.
    const rolloutSeconds = settings.algorithm === crowd.name ? budget.history.points[0][0] : 0;
    const wantsRoadmap = count > 1 && !problem.tethers?.length &&
      (scene.space !== "se3" || problem.obstacles.length > 0) &&
      allowance.affords(ROADMAP_ROLLOUTS * rolloutSeconds);
    yield* scheduler.reroute(until, wantsRoadmap ? settings.memoryLimit : undefined);
  } finally {
    const { tracks, isFresh } = scheduler;
    if (tracks && POSE_BYTES * count * breakpoints(tracks).length <= settings.memoryLimit * 2 ** 20) {
      offer({ trajectory: tracks, by: isFresh ? crowd.name : solution.by });
    }
  }
}
