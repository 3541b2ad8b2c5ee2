// A second opinion on a path. Nothing in this folder may use the planner's geometry or collision code.
import { InputError } from "../model/input_error.ts";
import type { Path, Problem } from "../model/problem.ts";
import { checkProblem } from "../model/problem_check.ts";
import { acceptance, type Clock, edgeClock, rejection, secondsClock } from "./clocks.ts";
import { nameBodies } from "../model/wording.ts";
import { proveApart } from "./contacts.ts";
import { findSpeedFlaw, findTimesFault } from "./speeds.ts";
import { findTetherFlaw } from "./tethers.ts";
import { extendTrack, samePose, type Track, trackArrivals, tracksOf } from "../model/trajectory.ts";
import { earliest, type Verdict } from "./verdict.ts";
import { findPoseFault, findWaypointFlaw, type Tolerance } from "./waypoints.ts";

export type { Fault, Verdict } from "./verdict.ts";

export interface VerifyOptions {
  /** Replaces the problem's clearance. With 0 the bodies need only be free of contact. */
  clearance?: number;
  /** The path was printed to six digits, as OMPL prints it, and need match its ends and limits only so well. */
  rounded?: boolean;
  /** A time for each waypoint. They must run from 0, never fall, and keep every robot within its limits. */
  times?: number[];
}

const EXACT: Tolerance = { position: 1e-9, rotation: 1e-6 };
const ROUNDED: Tolerance = { position: 1e-5, rotation: 2e-5 };

interface Terms {
  margin: number;
  tolerance: Tolerance;
}

function readTerms(problem: Problem, options: VerifyOptions | null): Terms {
  // Unlike a search, a check can do with no clearance at all.
  checkProblem(problem?.clearance === 0 ? { ...problem, clearance: 1 } : problem);
  const clearance = options?.clearance ?? problem.clearance;
  if (!Number.isFinite(clearance) || clearance < 0) {
    throw new InputError(`clearance must be a number, 0 or more, not ${String(clearance)}`);
  }
  return { margin: clearance / 2, tolerance: options?.rounded ? ROUNDED : EXACT };
}

/** The tracks are well formed, and each stands from its last time until all have ended. */
function judge(problem: Problem, given: Track[], clock: Clock, { margin, tolerance }: Terms): Verdict {
  const misstep = findWaypointFlaw(problem, given, tolerance);
  if (misstep) return rejection(problem, misstep, clock);

  const end = given.reduce((latest, { times }) => Math.max(latest, times.at(-1)!), 0) || 1;
  const tracks = given.map((track) => {
    const { times, poses } = track;
    return times.at(-1) === end ? track : { times: [...times, end], poses: [...poses, poses.at(-1)!] };
  });
  const strain = findTetherFlaw(problem, tracks), apart = proveApart(problem, tracks, margin);
  if (!Array.isArray(apart)) return rejection(problem, earliest([apart, strain])!, clock);
  const flaw = strain ?? (clock.secondsAt && findSpeedFlaw(problem, given, clock.secondsAt, tolerance));
  return flaw ? rejection(problem, flaw, clock) : acceptance(apart, clock);
}

/**
 * Proves that a path leads from the start to the goal, stays in bounds, holds its tethers, and keeps half the
 * clearance between all bodies at every instant. Otherwise it says which robots fail, on which edge and when.
 * Bodies that are too near at an end need only never go deeper there, and are listed in `contacts`.
 */
export function verifyPath(problem: Problem, path: Path, options: VerifyOptions = {}): Verdict {
  const terms = readTerms(problem, options), times = options?.times ?? undefined, { robots, space } = problem;
  if (!Array.isArray(path) || path.length === 0) return { valid: false, reason: "the path has no waypoints" };
  const untimely = times === undefined ? undefined : findTimesFault(times, path.length);
  const clock = edgeClock(path.length, untimely ? undefined : times);
  for (const [step, waypoint] of path.entries()) {
    if (!Array.isArray(waypoint) || waypoint.length !== robots.length) {
      const reason = `waypoint ${step} must have one pose for each robot, ${robots.length} in all`;
      return { valid: false, reason, fault: { ...clock.locate(0, step), bodies: [] } };
    }
    for (let robot = 0; robot < robots.length; robot++) {
      const what = findPoseFault(space, waypoint[robot], terms.tolerance);
      if (what) return rejection(problem, { time: step, bodies: [robot], what, atWaypoint: true }, clock);
    }
  }
  const verdict = judge(problem, tracksOf(path), clock, terms);
  return verdict.valid && untimely ? { valid: false, reason: untimely } : verdict;
}

/**
 * As {@link verifyPath}, for a trajectory a robot, each with times of its own. A robot stands from its last
 * time on. The work goes by the rows given, not by robots times all their times.
 */
export function verifyTrajectories(
  problem: Problem,
  trajectories: Track[],
  options: Omit<VerifyOptions, "times"> = {},
): Verdict {
  const terms = readTerms(problem, options), count = problem.robots.length, tracks: Track[] = [];
  if (!Array.isArray(trajectories) || trajectories.length !== count) {
    return { valid: false, reason: `there must be one trajectory for each robot, ${count} in all` };
  }
  const clock = secondsClock(trajectories);
  for (const [robot, trajectory] of trajectories.entries()) {
    const { times, poses } = trajectory ?? {}, track: Track = { times: [], poses: [] };
    const reason = Array.isArray(poses) && poses.length > 0
      ? findTimesFault(times, poses.length)
      : "no poses";
    if (reason) return { valid: false, reason: `${nameBodies(problem, [robot])}: ${reason}` };
    for (const [at, pose] of poses.entries()) {
      const again = times[at] === times[at - 1];
      const what = findPoseFault(problem.space, pose, terms.tolerance) ??
        (again && !samePose(pose, poses[at - 1]) ? "is in two places at once" : undefined);
      if (what) {
        return rejection(problem, { time: times[at], bodies: [robot], what, atWaypoint: true }, clock);
      }
      if (!again) extendTrack(track, times[at], pose);
    }
    tracks.push(track);
  }
  const tolerance = options?.rounded ? roundingOfTable(problem, tracks) : terms.tolerance;
  return judge(problem, tracks, clock, { ...terms, tolerance });
}

/**
 * On a survey grid the sixth digit of a coordinate is tens of metres, and that of a clock's time may be hours. So a
 * number counts as no more than ten times the diagonal of the bounds, or the duration of the motion.
 */
function roundingOfTable({ bounds: { min, max }, clearance }: Problem, tracks: Track[]): Tolerance {
  const diagonal = Math.hypot(...max.map((high, axis) => high - min[axis]));
  const departure = tracks.reduce((first, { times, poses }) => {
    const away = poses.findIndex((pose) => !samePose(pose, poses[0]));
    return away < 0 ? first : Math.min(first, times[away - 1]);
  }, Infinity);
  const duration = Math.max(0, trackArrivals(tracks).makespan - departure);
  return { ...ROUNDED, largest: 10 * Math.max(diagonal, clearance), latest: 10 * duration };
}
