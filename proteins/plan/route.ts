import type { Path } from "../../planner/model/problem.ts";
import { plan } from "../../planner/run/plan.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { boundsAround, type CoreProblem } from "./problem.ts";

/** The cores' way from the first conformation to the second. */
export interface Route {
  problem: CoreProblem;
  path: Path;
  /** `screw`, or the planner's name. */
  method: string;
  proved: boolean;
  /** Why the direct screw motion is not free, if it is not. */
  obstruction?: string;
}

export interface RouteOptions {
  seed?: number;
  /** For the search, in seconds. */
  timeLimit?: number;
  onProgress?: (text: string) => void;
}

export const SEARCH_SECONDS = 30;
const ALGORITHM = "slide-c";
/** A detour seldom needs more room around the direct way than this, and the search is quicker in little. */
const ROOM = 15;
/** By attempts, not by the clock, so that a seed gives one movie. */
const SHORTEN_ATTEMPTS = 1500;

/** With the first robot's turning forbidden, its shift is linear on each edge, and taking it off all robots is exact. */
function holdFirstStill(path: Path): Path {
  const [home] = path[0];
  return path.map((poses) =>
    poses.map((pose) => pose.map((value, k) => k < 3 ? value - poses[0][k] + home[k] : value))
  );
}

/** The direct path if it is proved free, else a planned one. If none is found, the direct path, unproved. */
export async function findRoute(problem: CoreProblem, direct: Path, options: RouteOptions): Promise<Route> {
  const { seed = 1, timeLimit = SEARCH_SECONDS, onProgress } = options;
  const verdict = verifyPath(problem, direct);
  if (verdict.valid) return { problem, path: direct, method: "screw", proved: true };

  const [fixed, ...moving] = problem.robots, obstruction = verdict.reason;
  const result = await plan(
    {
      ...problem,
      bounds: boundsAround(direct.flat(), ROOM),
      robots: [{ ...fixed, rotation: "none" }, ...moving],
    },
    { algorithm: ALGORITHM, seed, timeLimit, shorten: timeLimit, shortenAttempts: SHORTEN_ATTEMPTS },
    {
      onProgress: ({ phase, nodes }) =>
        onProgress?.(phase === "search" ? `searching: ${nodes} nodes` : "shortening the path"),
    },
  );
  if (!result.solved) return { problem, path: direct, method: "screw", proved: false, obstruction };
  const path = holdFirstStill(result.path);
  const roomy = {
    ...problem,
    bounds: boundsAround([problem.bounds.min, problem.bounds.max, ...path.flat()], 0),
  };
  return { problem: roomy, path, method: ALGORITHM, proved: verifyPath(roomy, path).valid, obstruction };
}
