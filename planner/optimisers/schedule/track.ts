import { blend, loadPose, POSE, samePoseAt } from "../../geometry/poses.ts";
import { inBatches, type Work } from "../../timing/work.ts";
import type { Path, SpaceName } from "../../model/problem.ts";

/**
 * One robot's motion on a clock that all share: a pose at each of some whole ticks, with even motion between.
 * It begins at tick 0, and the robot stays for good at the last pose.
 */
export class Track {
  readonly ticks: number[] = [0];
  readonly poses: number[] = [];

  constructor(poses: ArrayLike<number>, at: number) {
    this.#push(poses, at);
  }

  get arrival(): number {
    return this.ticks[this.ticks.length - 1];
  }

  /** Waits until `departure`, and then moves to the pose. */
  extend(departure: number, arrival: number, poses: ArrayLike<number>, at: number): void {
    if (departure > this.arrival) {
      this.ticks.push(departure);
      this.#push(this.poses, this.poses.length - POSE);
    }
    this.ticks.push(arrival);
    this.#push(poses, at);
  }

  /** Whether the robot stands still from one breakpoint to the next. */
  rests(index: number): boolean {
    return samePoseAt(this.poses, POSE * index, POSE * (index + 1));
  }

  #push(poses: ArrayLike<number>, at: number): void {
    for (let i = 0; i < POSE; i++) this.poses.push(poses[at + i]);
  }
}

/** The ticks at which some robot's velocity changes. */
export function breakpoints(tracks: Track[]): number[] {
  const ticks = new Set<number>();
  for (const track of tracks) for (const tick of track.ticks) ticks.add(tick);
  return [...ticks].sort((a, b) => a - b);
}

/** The tracks as one path, with a waypoint at each breakpoint. Its edges are parts of theirs. */
export function* synchronise(space: SpaceName, tracks: Track[]): Work<Path> {
  const ticks = breakpoints(tracks), reached = new Int32Array(tracks.length), pose = new Float64Array(POSE);
  const path: Path = [];
  yield* inBatches(ticks.length, Math.ceil(10_000 / tracks.length), (index) => {
    const tick = ticks[index];
    path.push(tracks.map(({ ticks: own, poses }, robot) => {
      if (own[reached[robot] + 1] === tick) reached[robot]++;
      const last = reached[robot];
      if (last === own.length - 1) return loadPose(space, poses, POSE * last);
      blend(poses, POSE * last, POSE * (last + 1), (tick - own[last]) / (own[last + 1] - own[last]), pose, 0);
      return loadPose(space, pose, 0);
    }));
  });
  return path;
}
