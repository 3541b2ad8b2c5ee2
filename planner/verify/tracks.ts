import type { Path, Pose } from "../model/problem.ts";
import { type Arrivals, arrivalTimes } from "../model/schedule.ts";
import { type Motion, motionBetween, partOf } from "./motion.ts";

/**
 * One body's motion: a pose at each of some rising times, joined by legs as a path's waypoints are by edges.
 * The proofs take tracks that all run from 0 to one end.
 */
export interface Track {
  times: number[];
  poses: Pose[];
}

/** A stretch of time in which each of two tracks stays on one leg. */
export interface Span {
  from: number;
  to: number;
  legs: [number, number];
}

export function samePose(a: Pose, b: Pose): boolean {
  if (a === b) return true;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** Adds a pose to a track. However long a robot stands, that is one leg. */
export function extendTrack({ times, poses }: Track, time: number, pose: Pose): void {
  const last = poses.length - 1;
  if (last > 0 && samePose(pose, poses[last]) && samePose(pose, poses[last - 1])) times[last] = time;
  else times.push(time), poses.push(pose);
}

/** A path's robots, on a clock that counts its edges. */
export function tracksOf(path: Path): Track[] {
  const tracks = path[0].map((): Track => ({ times: [], poses: [] }));
  path.forEach((waypoint, step) => waypoint.forEach((pose, robot) => extendTrack(tracks[robot], step, pose)));
  return tracks;
}

/** When a robot's last motion ends. */
export function trackArrival({ times, poses }: Track): number {
  return arrivalTimes(poses.map((pose) => [pose]), times)[0];
}

export function trackArrivals(tracks: Track[]): Arrivals {
  const each = tracks.map(trackArrival);
  return {
    makespan: each.reduce((latest, time) => Math.max(latest, time), 0),
    flowtime: each.reduce((sum, time) => sum + time, 0),
  };
}

/** The leg that begins at `time` or holds it; from the track's end on, the last. */
export function legAt({ times }: Pick<Track, "times">, time: number): number {
  let low = 0, high = times.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function standsOn({ poses }: Track, leg: number): boolean {
  return samePose(poses[leg], poses[leg + 1]);
}

/** The motion between two times of one leg. They may be in either order. */
export function motionOver({ times, poses }: Track, leg: number, from: number, to: number): Motion {
  const whole = motionBetween(poses[leg], poses[leg + 1]), begin = times[leg], end = times[leg + 1];
  if (from === begin && to === end) return whole;
  return partOf(whole, (from - begin) / (end - begin), (to - begin) / (end - begin));
}

/** Visits, in order, each whole span that reaches into the time between `from` and `to`, until one gives a result. */
export function findInSpans<Found>(
  a: Track,
  b: Track,
  from: number,
  to: number,
  visit: (span: Span) => Found | undefined,
): Found | undefined {
  for (let i = legAt(a, from), j = legAt(b, from);;) {
    const end = Math.min(a.times[i + 1], b.times[j + 1]);
    const found = visit({ from: Math.max(a.times[i], b.times[j]), to: end, legs: [i, j] });
    if (found !== undefined || end >= to) return found;
    if (a.times[i + 1] === end) i++;
    if (b.times[j + 1] === end) j++;
  }
}
