import type { Path } from "../../planner/model/problem.ts";
import { plan } from "../../planner/run/plan.ts";
import { verifyPath } from "../../planner/verify/mod.ts";
import { boundsAround, type CoreProblem, spanAtEnds } from "./problem.ts";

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
/** Of its tether's length, what a linker reaches without straining its angles. */
const EASY_STRETCH = 0.8;
/** By attempts, not by the clock, so that a seed gives one movie. */
const SHORTEN_ATTEMPTS = 1500;

/**
 * With the first robot's turning forbidden, its shift is linear on each edge, and taking it off all robots is
 * exact.
 */
function holdFirstStill(path: Path): Path {
  const [home] = path[0];
  return path.map((poses) =>
    poses.map((pose) => pose.map((value, k) => k < 3 ? value - poses[0][k] + home[k] : value))
  );
}

/**
 * The tethers as short as a chain likes to be, where the ends allow. A path within these is within the true
 * ones.
 */
function shortenTethers(problem: CoreProblem): CoreProblem {
  const tethers = problem.tethers?.map((tether) => {
    const easy = Math.max(EASY_STRETCH * tether.length, spanAtEnds(problem.robots, tether) + 1);
    return { ...tether, length: Math.min(tether.length, easy) };
  });
  return { ...problem, tethers };
}

async function search(
  problem: CoreProblem,
  direct: Path,
  timeLimit: number,
  { seed = 1, onProgress }: RouteOptions,
): Promise<Path | undefined> {
  const [fixed, ...moving] = problem.robots;
  const { solved, path } = await plan(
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
  return solved ? holdFirstStill(path) : undefined;
}

/** The direct path if it is proved free, else a planned one. If none is found, the direct path, unproved. */
export async function findRoute(problem: CoreProblem, direct: Path, options: RouteOptions): Promise<Route> {
  const verdict = verifyPath(problem, direct), { timeLimit = SEARCH_SECONDS } = options;
  if (verdict.valid) return { problem, path: direct, method: "screw", proved: true };

  const obstruction = verdict.reason;
  const path = problem.tethers
    ? await search(shortenTethers(problem), direct, timeLimit / 5, options) ??
      await search(problem, direct, 4 * timeLimit / 5, options)
    : await search(problem, direct, timeLimit, options);
  if (!path) return { problem, path: direct, method: "screw", proved: false, obstruction };
  const roomy = {
    ...problem,
    bounds: boundsAround([problem.bounds.min, problem.bounds.max, ...path.flat()], 0),
  };
  return { problem: roomy, path, method: ALGORITHM, proved: verifyPath(roomy, path).valid, obstruction };
}
