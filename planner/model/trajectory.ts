import type { Path, Pose } from "./problem.ts";
import { type Arrivals, arrivalsAt, arrivalTimes } from "./schedule.ts";

/**
 * One robot's motion: its pose at each of some rising times, from 0. The kind of robot says what the leg between
 * two poses is. It stays at the last.
 */
export interface Track {
  times: number[];
  poses: Pose[];
}

/** A track for each robot, on one clock. */
export type Trajectory = Track[];

export function samePose(a: Pose, b: Pose): boolean {
  if (a === b) return true;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** The robots' first poses, and their last. */
export function endsOf(trajectory: Trajectory): Path {
  return [0, -1].map((at) => trajectory.map(({ poses }) => poses.at(at)!));
}

/** Adds a pose to a track. However long a robot stands, that is one leg. */
export function extendTrack({ times, poses }: Track, time: number, pose: Pose): void {
  const last = poses.length - 1;
  if (last > 0 && samePose(pose, poses[last]) && samePose(pose, poses[last - 1])) times[last] = time;
  else times.push(time), poses.push(pose);
}

/** Waits until `departure`, and then moves to the pose. */
export function moveOn(track: Track, departure: number, arrival: number, pose: Pose): void {
  if (departure > track.times[track.times.length - 1]) {
    extendTrack(track, departure, track.poses[track.poses.length - 1]);
  }
  extendTrack(track, arrival, pose);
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
  return arrivalsAt(tracks.map(trackArrival));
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
