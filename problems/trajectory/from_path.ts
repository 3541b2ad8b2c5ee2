import { turnBetween } from "../../planner/model/length.ts";
import type { Path, Problem, Robot } from "../../planner/model/problem.ts";
import { arrivalTimes, shapeReach } from "../../planner/model/schedule.ts";
import { originOf, poseBetween } from "../../planner/geometry/poses.ts";
import { norm, subtract } from "../../planner/geometry/vector.ts";
import { extendTrack, type Track } from "../../planner/model/trajectory.ts";

/** Leaving rows out moves no point of a robot by more than this share of the clearance, or than rounding does. */
const UNSEEN = 1e-8;
const ROUNDING = 1e-14;

/** How far a point within `reach` of the origin is, at one pose of a track, from the steady motion between two others. */
function offCourse({ times, poses }: Track, from: number, at: number, to: number, reach: number): number {
  const steady = poseBetween(
    poses[from],
    poses[to],
    (times[at] - times[from]) / (times[to] - times[from]) || 0,
  );
  return norm(subtract(originOf(poses[at]), originOf(steady))) + reach * turnBetween(poses[at], steady);
}

/** The poses of a track at which its velocity changes, with its first and last. */
function corners(track: Track, { shape, maxSpeed = 1 }: Robot, clearance: number): number[] {
  const { times, poses } = track, last = poses.length - 1, reach = shapeReach(shape, 3) || clearance;
  const excess = (from: number, at: number, to: number): number =>
    offCourse(track, from, at, to, reach) -
    Math.max(UNSEEN * clearance, ROUNDING * (norm(originOf(poses[at])) + reach + maxSpeed * times[at]));
  const evident = [...poses.keys()].filter((at) => at === 0 || at === last || excess(at - 1, at, at + 1) > 0);

  // A gentle curve or a very short edge hides a change from its neighbours, so each run is checked as a whole.
  const kept = [0], ahead = evident.slice(1).reverse();
  while (ahead.length > 0) {
    const from = kept.at(-1)!, to = ahead.at(-1)!;
    let worst = -1, most = 0;
    for (let at = from + 1; at < to; at++) {
      const beyond = excess(from, at, to);
      if (beyond > most) worst = at, most = beyond;
    }
    if (worst < 0) kept.push(ahead.pop()!);
    else ahead.push(worst);
  }
  return kept;
}

/** A timed path as a track a robot, with a pose only where its velocity changes, the last on arriving. */
export function trajectoriesOf({ robots, clearance }: Problem, path: Path, times: number[]): Track[] {
  const lastSteps = arrivalTimes(path, [...path.keys()]);
  return robots.map((robot, index) => {
    const track: Track = { times: [], poses: [] };
    for (let step = 0; step <= lastSteps[index]; step++) extendTrack(track, times[step], path[step][index]);
    const kept = corners(track, robot, clearance);
    return { times: kept.map((at) => track.times[at]), poses: kept.map((at) => track.poses[at]) };
  });
}
