/** Harrier's library API. Everything exported here is kept working in later releases. */

export { plan, type PlanOptions, type WatchOptions } from "./planner/plan.ts";
export { planInSpace } from "./planner/plan_in_space.ts";
export type { CustomSpace, RandomSource } from "./planner/spaces/custom_space.ts";
export { InputError } from "./planner/input_error.ts";
export { pathLength, startGoalDistance } from "./planner/length.ts";
export type { Box, Mesh, Obstacle, Path, Pose, Problem, Robot, Shape, SpaceName } from "./planner/problem.ts";
export type { PlanProgress, PlanResult, SavedTree, StopReason } from "./planner/result.ts";
export type { Settings } from "./planner/settings.ts";
export { verifyPath } from "./planner/verify/mod.ts";
export { loadProblem } from "./experiments/problems/load.ts";
