import { MAX_ERROR_LENGTH, type TaskFigures } from "../experiments/records.ts";
import { pathLength } from "../planner/model/length.ts";
import type { Path, Problem } from "../planner/model/problem.ts";
import type { StopReason } from "../planner/model/result.ts";
import { arrivals, earliestTimes } from "../planner/model/schedule.ts";
import type { Settings } from "../planner/model/settings.ts";
import { figure } from "../planner/model/wording.ts";
import { verifyPath } from "../planner/verify/mod.ts";
import type { Timing } from "./supervisor/messages.ts";
import type { PlannerAnswer } from "./task.ts";

/** An outside planner's task as Harrier saw it. */
export interface Ruling {
  figures: TaskFigures;
  /** An invalid path is here too, if it is well formed. */
  path?: Path;
  /** The planner's own, if it gave any. */
  times?: number[];
  /** The clock is false, and the task should run again. */
  paused: boolean;
}

export interface Terms {
  problem: Problem;
  settings: Settings;
  /** True if a path must keep half the clearance. */
  clearance: boolean;
}

/** A planner that searches until the limit needs a moment to stop and print. */
export const latestAnswer = (timeLimit: number): number => 1.05 * timeLimit + 0.1;

/** One that is later than this is ended, which costs its next task a new start. */
export const latestSignOfLife = (timeLimit: number): number => 1.1 * timeLimit + 1;

const LEAST_STDERR = 1500;

export function unsolved(stop: StopReason, timing: Timing, why?: string): Ruling {
  const { seconds, cpuSeconds, paused, stderr } = timing;
  const error = why && [why.slice(0, MAX_ERROR_LENGTH - LEAST_STDERR - 1), stderr.slice(-LEAST_STDERR)];
  const figures: TaskFigures = {
    ...{ solved: false, stop, firstPathSeconds: null, seconds, iterations: 0, steered: 0, nodes: 0 },
    ...{ rawLength: null, length: null, lengthOverTime: [], makespan: null, flowtime: null },
    ...cpuSeconds === undefined ? {} : { cpuSeconds },
    ...error && { error: error.join("\n").trim().toWellFormed() },
  };
  return { figures, paused };
}

/** Verifies and measures an answer. None of this is on the planner's clock. */
export function judge(answer: PlannerAnswer, timing: Timing, terms: Terms): Ruling {
  const ruling = judgePath(answer, timing, terms), { figures } = ruling, { metrics, seconds } = answer;
  if (seconds !== undefined) figures.plannerSeconds = Math.min(seconds, timing.seconds);
  if (!metrics) return ruling;
  figures.metrics = metrics;
  for (const name of ["iterations", "nodes"] as const) figures[name] = Math.max(0, metrics[name] ?? 0);
  return ruling;
}

function judgePath({ path, times }: PlannerAnswer, timing: Timing, terms: Terms): Ruling {
  const { problem, settings } = terms, { seconds } = timing;
  if (!path) return unsolved("time-limit", timing);
  if (seconds > latestAnswer(settings.timeLimit)) {
    return unsolved("time-limit", timing, `its path came after ${figure(seconds)} s, too late to count`);
  }
  const verdict = verifyPath(problem, path, { clearance: terms.clearance ? undefined : 0, times });
  if (!verdict.valid) {
    const ruling = unsolved("invalid-path", timing, verdict.reason);
    if (!isWellFormed(path, problem)) return ruling;
    const { edge = 0, fraction = 0, bodies = [] } = verdict.fault ?? {};
    ruling.figures.fault = { at: edge + fraction, bodies };
    const isTimed = times?.length === path.length && times.every((time, i) => time >= (times[i - 1] ?? 0));
    return { ...ruling, path, times: isTimed && times.every(Number.isFinite) ? times : undefined };
  }
  const length = pathLength(path, settings), { figures, paused } = unsolved("solved", timing);
  const measured = { firstPathSeconds: seconds, rawLength: length, length };
  const arrived = arrivals(path, times ?? earliestTimes(problem, path));
  return {
    figures: { ...figures, solved: true, ...measured, lengthOverTime: [[seconds, length]], ...arrived },
    path,
    times,
    paused,
  };
}

function isWellFormed(path: Path, { robots }: Problem): boolean {
  const isList = (list: unknown, length: number): boolean => Array.isArray(list) && list.length === length;
  return path.every((waypoint) =>
    isList(waypoint, robots.length) &&
    waypoint.every((pose) => isList(pose, robots[0].start.length) && pose.every(Number.isFinite))
  );
}
