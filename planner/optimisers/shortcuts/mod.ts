import { loadPath, type Space } from "../../bodies/space.ts";
import { pathOf } from "../../geometry/trajectory.ts";
import type { Path } from "../../model/problem.ts";
import type { Trajectory } from "../../model/trajectory.ts";
import { Shortener } from "./shortener.ts";
import type { Random } from "../../sampling/random.ts";
import type { Clock } from "../../timing/clock.ts";
import { inBatches, type Work } from "../../timing/work.ts";

/**
 * Shortens a solution's path for as long as `mayGoOn`, which is told its length. `keep` gets it even if abandoned.
 * `length` is its length in this space, if that is known.
 */
export function* shortenPath(
  space: Space,
  random: Random,
  clock: Clock,
  solution: { trajectory: Trajectory; waypoints?: Float64Array[]; isDense?: boolean },
  mayGoOn: (length: number) => boolean,
  keep: (path: Path, length: number) => void,
  length?: number,
): Work {
  const { arena, size } = space, waypoints = solution.waypoints ?? [];
  const config = arena.allocate(size), previous = arena.allocate(size);
  const path = solution.waypoints ? undefined : yield* pathOf(solution.trajectory);
  let measured = 0;
  yield* inBatches((path ?? waypoints).length, Math.ceil(10_000 / space.robots), (index) => {
    if (path) waypoints.push(arena.f64.slice(space.store(path[index], config), config + size));
    else arena.f64.set(waypoints[index], config);
    if (index > 0) measured += space.distance(previous, config, Infinity);
    arena.copy(config, previous, size);
  });
  if (waypoints.length <= 2) return keep(loadPath(space, waypoints), length ?? measured);
  const shortener = new Shortener(space, random, waypoints, length ?? measured, solution.isDense);
  try {
    while (!shortener.finished && mayGoOn(shortener.length)) {
      shortener.attempt();
      clock.tick();
      if (clock.sliceOver || clock.isOver) yield;
    }
  } finally {
    keep(loadPath(space, shortener.path()), shortener.length);
  }
}
