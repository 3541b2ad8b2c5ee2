// Programs that read `robot.goal` as a pose must go on compiling, so the library keeps the plain names for
// problems in which every goal is one.
import type * as general from "../planner/model/problem.ts";
import { type LoadOptions, loadProblem as load } from "./load.ts";

/** A robot whose goal is a pose. A `GeneralRobot`'s may also be a region, or absent. */
export interface Robot extends general.Robot {
  goal: general.Pose;
}

/** A problem whose goals are all poses. Every function takes a `GeneralProblem` too. */
export interface Problem extends general.Problem {
  robots: Robot[];
}

/**
 * Reads a built-in model by its name, a problem file, or an OMPL.app .cfg, with the files that it names. To read
 * the goals of a file that may have regions or leave some out, call `loadProblem<GeneralProblem>`.
 */
export function loadProblem<Loaded extends general.Problem = Problem>(
  nameOrPath: string,
  options?: LoadOptions,
): Promise<NoInfer<Loaded>> {
  return load(nameOrPath, options) as Promise<Loaded>;
}
