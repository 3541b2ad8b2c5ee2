// Between a trajectory, in which each robot keeps its own times, and a path, in which all share their waypoints.
import { poseBetween } from "./poses.ts";
import { squaredDistance } from "../model/length.ts";
import type { Path, Pose, Problem } from "../model/problem.ts";
import { type Arrivals, arrivalsAt, speedLimit, travelTime } from "../model/schedule.ts";
import type { MetricSettings } from "../model/settings.ts";
import { legAt, samePose, type Track, type Trajectory } from "../model/trajectory.ts";
import { inBatches, type Work } from "../timing/work.ts";

/** Most trajectories were paths, and become them again. */
const sources = new WeakMap<Trajectory, Path>();

/** A path's robots, on a clock that counts its edges. */
export function trajectoryOf(path: Path): Trajectory {
  const times = path.map((_, step) => step);
  const trajectory = path[0].map((_, robot) => ({ times, poses: path.map((waypoint) => waypoint[robot]) }));
  if (path.length > 1) sources.set(trajectory, path);
  return trajectory;
}

/** The times at which some robot has a pose. */
export function breakpoints(trajectory: Trajectory): number[] {
  const [{ times }] = trajectory, all = new Set<number>();
  if (trajectory.every((track) => track.times === times)) return times;
  for (const track of trajectory) for (const time of track.times) all.add(time);
  return [...all].sort((a, b) => a - b);
}

/** The robot's pose at a time, in the leg that is given if it is known. No two times share one array. */
export function poseAt(track: Track, time: number, leg: number = legAt(track, time)): Pose {
  const { times, poses } = track;
  if (times[leg] === time && poses[leg] !== poses[Math.max(leg - 1, 0)] || time === 0) return poses[leg];
  if (time >= times[times.length - 1]) return poses[times.length - 1].slice();
  if (samePose(poses[leg], poses[leg + 1])) return poses[leg].slice();
  return poseBetween(poses[leg], poses[leg + 1], (time - times[leg]) / (times[leg + 1] - times[leg]));
}

/** The path with a waypoint at each breakpoint, and two at the least. Its edges are parts of the tracks' legs. */
export function* pathOf(trajectory: Trajectory): Work<Path> {
  if (sources.has(trajectory)) return sources.get(trajectory)!;
  const all = breakpoints(trajectory), legs = trajectory.map(() => 0), path: Path = [];
  yield* inBatches(Math.max(all.length, 2), Math.ceil(10_000 / trajectory.length), (step) => {
    const time = all[step] ?? Infinity;
    path.push(
      trajectory.map((track, robot) =>
        poseAt(track, time, legs[robot] += Number(track.times[legs[robot] + 1] === time))
      ),
    );
  });
  return path;
}

/** What {@link pathOf} would give: its length, and its arrivals at the earliest times. A million poses are spared. */
export function* measure(
  { robots }: Problem,
  trajectory: Trajectory,
  metric: MetricSettings,
): Work<Arrivals & { length: number }> {
  const all = breakpoints(trajectory),
    squares = new Float64Array(all.length),
    seconds = new Float64Array(all.length);
  const lastSteps = trajectory.map(() => 0);
  yield* inBatches(trajectory.length, Math.ceil(10_000 / all.length), (robot) => {
    const { times, poses } = trajectory[robot], limit = speedLimit(robots[robot]);
    for (let leg = 1, step = 0; leg < times.length; leg++) {
      const from = poses[leg - 1], to = poses[leg], span = times[leg] - times[leg - 1];
      const square = from === to ? 0 : squaredDistance(from, to, metric),
        needed = square && travelTime(from, to, limit);
      while (all[step] < times[leg]) {
        const share = (all[++step] - all[step - 1]) / span;
        squares[step] += square * share * share;
        seconds[step] = Math.max(seconds[step], needed * share);
      }
      if (square > 0) lastSteps[robot] = step;
    }
  });
  for (let step = 1; step < all.length; step++) seconds[step] += seconds[step - 1];
  const length = squares.reduce((sum, square) => sum + Math.sqrt(square / trajectory.length), 0);
  return { length, ...arrivalsAt(lastSteps.map((step) => seconds[step])) };
}

/** What a pose takes once a path is written out. */
export const POSE_BYTES = 80;
