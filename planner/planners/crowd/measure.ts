// A crowd's path may have a million poses, so it is measured with pauses.
import { pathLength } from "../../model/length.ts";
import type { Path, Problem } from "../../model/problem.ts";
import { later, speedLimit, travelTime } from "../../model/schedule.ts";
import type { MetricSettings } from "../../model/settings.ts";
import { inBatches, type Work } from "../../timing/work.ts";

/** What a pose takes once a path is written out. */
export const POSE_BYTES = 80;

function forEachEdge(path: Path, step: (edge: number) => void): Work {
  return inBatches(path.length - 1, Math.ceil(10_000 / path[0].length), step);
}

export function* measureLength(path: Path, settings: MetricSettings): Work<number> {
  let length = 0;
  yield* forEachEdge(path, (edge) => length += pathLength([path[edge], path[edge + 1]], settings));
  return length;
}

/** The earliest times that the path allows. */
export function* measureTimes({ robots }: Problem, path: Path): Work<number[]> {
  const limits = robots.map(speedLimit), times = [0];
  yield* forEachEdge(path, (edge) => {
    const each = limits.map((limit, robot) => travelTime(path[edge][robot], path[edge + 1][robot], limit));
    times.push(later(times[edge], each.reduce((most, seconds) => Math.max(most, seconds))));
  });
  return times;
}
