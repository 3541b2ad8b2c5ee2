/** Harrier's library API. Everything exported here is kept working in later releases. */

export { plan, type PlanOptions } from "./planner/run/plan.ts";
export type { WatchOptions } from "./planner/run/drive.ts";
export { planInSpace } from "./planner/run/plan_in_space.ts";
export type { CustomSpace, RandomSource } from "./planner/bodies/custom/custom_space.ts";
export { InputError } from "./planner/model/input_error.ts";
export { pathLength, startGoalDistance } from "./planner/model/length.ts";
export type {
  Box,
  GoalRegion,
  Mesh,
  Obstacle,
  Path,
  Pose,
  Problem as GeneralProblem,
  Robot as GeneralRobot,
  RotationFreedom,
  Shape,
  SpaceName,
  Tether,
} from "./planner/model/problem.ts";
export type { PlanProgress, PlanResult, SavedTree, StopReason } from "./planner/model/result.ts";
export type { Settings } from "./planner/model/settings.ts";
export { verifyPath } from "./planner/verify/mod.ts";
export { loadProblem, type Problem, type Robot } from "./problems/posed_problem.ts";
export { readCampaign, runCampaign } from "./cli/library.ts";
export type {
  CampaignResults,
  CampaignRun,
  ReadCampaignOptions,
  RunCampaignOptions,
} from "./cli/library_types.ts";
export type { PlannerAnswer, PlannerTask } from "./outside/task.ts";
