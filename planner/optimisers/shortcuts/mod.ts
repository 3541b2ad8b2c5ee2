import type { Space } from "../../bodies/space.ts";
import { pathOf } from "../../geometry/trajectory.ts";
import type { Path, Pose } from "../../model/problem.ts";
import type { Trajectory } from "../../model/trajectory.ts";
import { Shortener } from "./shortener.ts";
import type { Random } from "../../sampling/random.ts";
import type { Clock } from "../../timing/clock.ts";
import { inBatches, type Work } from "../../timing/work.ts";

/** Shortens a solution's path for as long as `mayGoOn`, which is told its length. `keep` gets it even if abandoned. */
export function* shortenPath(
  space: Space,
  random: Random,
  clock: Clock,
  { trajectory, length, isDense }: { trajectory: Trajectory; length?: number; isDense?: boolean },
  mayGoOn: (length: number) => boolean,
  keep: (path: Path, length: number) => void,
): Work {
  const { arena, size } = space, path = yield* pathOf(trajectory);
  const config = arena.allocate(size), previous = arena.allocate(size), waypoints: Float64Array[] = [];
  let measured = 0;
  yield* inBatches(path.length, Math.ceil(10_000 / space.robots), (index) => {
    space.store(path[index], config);
    if (index > 0) measured += space.distance(previous, config, Infinity);
    arena.copy(config, previous, size);
    waypoints.push(arena.f64.slice(config, config + size));
  });
  if (path.length <= 2) return keep(path, length ?? measured);
  const shortener = new Shortener(space, random, waypoints, length ?? measured, isDense);
  try {
    while (!shortener.finished && mayGoOn(shortener.length)) {
      shortener.attempt();
      clock.tick();
      if (clock.sliceOver || clock.isOver) yield;
    }
  } finally {
    const load = (waypoint: Float64Array): Pose[] => (arena.f64.set(waypoint, config), space.load(config));
    keep(shortener.path().map(load), shortener.length);
  }
}
