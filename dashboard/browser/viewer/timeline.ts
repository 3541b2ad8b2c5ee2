import { type Path, type Pose, type Problem, spatialPose } from "../../../planner/model/problem.ts";
import { arrivalTimes, shapeReach } from "../../../planner/model/schedule.ts";
import { legAt, type Track, trackArrival, tracksOf } from "../../../planner/model/trajectory.ts";
import type { Fault } from "../../../planner/verify/mod.ts";
import { interpolatePose, sweep } from "./poses.ts";

/** What gives a motion a clock of its own. */
export interface Timing {
  times?: number[];
  trajectories?: Track[];
}

/**
 * A motion as a function of time in [0, 1], evenly by its own clock if it has one. Otherwise each edge lasts as
 * long as its fastest robot needs, so that a step in which one robot of a thousand moves is as easy to follow as
 * any other. With no motion, robots stay at the start.
 */
export class Timeline {
  /** When each waypoint is reached. For trajectories, a row of any robot is a waypoint. */
  readonly times: number[];
  /** How long the motion takes to play at normal speed. */
  readonly seconds: number;
  /** The second at which each robot arrives for good, if the motion has a clock. */
  readonly arrivals: number[] | undefined;
  readonly tracks: Track[];
  /** Whether the tracks count seconds, and not waypoints. */
  readonly #inSeconds: boolean;
  readonly #poses: Pose[];

  constructor({ robots }: Pick<Problem, "robots">, path: Path, { times, trajectories }: Timing = {}) {
    const waypoints = path.length > 0 ? path : [robots.map(({ start }) => start)];
    this.tracks = trajectories ?? tracksOf(waypoints);
    this.#inSeconds = trajectories !== undefined;
    this.#poses = this.tracks.map(() => []);
    const clock = trajectories
      ? [...new Set(trajectories.flatMap(({ times }) => times))].sort((a, b) => a - b)
      : isClock(times, waypoints.length) && times;
    if (clock && clock.at(-1)! > 0) {
      this.seconds = clock.at(-1)!;
      this.times = clock.map((time) => time / this.seconds);
      this.arrivals = trajectories?.map(trackArrival) ?? arrivalTimes(path, clock);
      return;
    }
    const reaches = robots.map(({ shape }) => shapeReach(shape, 3));
    const fastest = (from: Pose[], to: Pose[]): number =>
      reaches.reduce(
        (most, reach, k) => Math.max(most, sweep(spatialPose(from[k]), spatialPose(to[k]), reach)),
        0,
      );
    let total = 0;
    const travelled = waypoints.map((poses, i) => total += fastest(waypoints[Math.max(0, i - 1)], poses));
    this.times = travelled.map((distance, i) =>
      total > 0 ? distance / total : i && i / (waypoints.length - 1)
    );
    const detour = total / fastest(waypoints[0], waypoints.at(-1)!) || 1;
    this.seconds = Math.min(40, 5 * Math.sqrt(detour));
  }

  /** The last waypoint reached by `time`. */
  waypointAt(time: number): number {
    return time >= this.times.at(-1)! ? this.times.length - 1 : legAt(this, time);
  }

  timeOf({ edge, fraction, time }: Fault): number {
    if (time !== undefined) return Math.min(1, time / this.seconds);
    const from = this.times[edge] ?? 1, to = this.times[edge + 1] ?? from;
    return from + fraction * (to - from);
  }

  /** Each robot's seven-number pose. The next call overwrites the result. */
  posesAt(time: number): Pose[] {
    const waypoint = this.waypointAt(time);
    const now = this.#inSeconds ? time * this.seconds : waypoint + shareOf(this.times, waypoint, time);
    this.tracks.forEach((track, robot) => {
      const leg = legAt(track, now), from = track.poses[leg], to = track.poses[leg + 1] ?? from;
      interpolatePose(spatialPose(from), spatialPose(to), shareOf(track.times, leg, now), this.#poses[robot]);
    });
    return this.#poses;
  }
}

/** How far `time` is from one of some times to the next. */
function shareOf(times: number[], at: number, time: number): number {
  return Math.min(1, (time - times[at]) / (times[at + 1] - times[at])) || 0;
}

function isClock(times: number[] | undefined, waypoints: number): times is number[] {
  return times?.length === waypoints && times.every((time, i) => i === 0 ? time === 0 : time >= times[i - 1]);
}
