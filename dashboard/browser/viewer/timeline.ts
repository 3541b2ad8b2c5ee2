import { type Path, type Pose, type Problem, spatialPose } from "../../../planner/model/problem.ts";
import { interpolatePose, sweep } from "./poses.ts";
import { reachOf } from "./shapes.ts";

/**
 * A path as a function of time in [0, 1]. Each edge lasts as long as its fastest robot needs, so that a step
 * in which one robot of a thousand moves is as easy to follow as any other. With no path, robots stay at the start.
 */
export class Timeline {
  /** When each waypoint is reached. */
  readonly times: number[];
  /** How long the path takes to play at normal speed. */
  readonly seconds: number;
  readonly #waypoints: Path;
  readonly #poses: Pose[];

  constructor({ robots }: Problem, path: Path) {
    const given = path.length > 0 ? path : [robots.map(({ start }) => start)];
    const waypoints = this.#waypoints = given.map((poses) => poses.map((pose) => spatialPose(pose)));
    this.#poses = waypoints[0].map((pose) => [...pose]);
    const reaches = robots.map(({ shape }) => reachOf(shape));
    const fastest = (from: Pose[], to: Pose[]): number =>
      reaches.reduce((most, reach, robot) => Math.max(most, sweep(from[robot], to[robot], reach)), 0);
    let total = 0;
    const travelled = waypoints.map((poses, i) => total += fastest(waypoints[Math.max(0, i - 1)], poses));
    this.times = travelled.map((distance, i) => total > 0 ? distance / total : Math.min(i, 1));
    const detour = total / fastest(waypoints[0], waypoints.at(-1)!) || 1;
    this.seconds = Math.min(40, 5 * Math.sqrt(detour));
  }

  /** The last waypoint reached by `time`. */
  waypointAt(time: number): number {
    return this.times.findLastIndex((reached) => reached <= time);
  }

  /** Each robot's seven-number pose. The next call overwrites the result. */
  posesAt(time: number): Pose[] {
    const from = this.waypointAt(time);
    const to = Math.min(from + 1, this.times.length - 1);
    const fraction = to === from ? 0 : (time - this.times[from]) / (this.times[to] - this.times[from]);
    const [before, after] = [this.#waypoints[from], this.#waypoints[to]];
    this.#poses.forEach((pose, robot) => interpolatePose(before[robot], after[robot], fraction, pose));
    return this.#poses;
  }
}
