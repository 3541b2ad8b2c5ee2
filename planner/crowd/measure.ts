import { pathLength } from "../model/length.ts";
import type { Path } from "../model/problem.ts";
import type { MetricSettings } from "../model/settings.ts";
import { inBatches, type Work } from "./work.ts";

/** A path's length, with pauses, since a crowd's path may have a million poses. */
export function* measureLength(path: Path, settings: MetricSettings): Work<number> {
  let length = 0;
  yield* inBatches(path.length - 1, Math.ceil(10_000 / path[0].length), (edge) => {
    length += pathLength([path[edge], path[edge + 1]], settings);
  });
  return length;
}
