import type { Scene } from "../../bodies/rigid/scene.ts";
import type { Work } from "../../timing/work.ts";
import { Arena } from "../../kernels/arena.ts";
import type { Path } from "../../model/problem.ts";
import type { MetricSettings } from "../../model/settings.ts";
import type { Random } from "../../sampling/random.ts";
import { Shortener } from "../shortcuts/shortener.ts";
import { PoseSpace } from "../../bodies/rigid/pose_space.ts";
import type { Budget } from "./budget.ts";

/** Shortens a path as a tree planner's is, up to a share of the budget. `keep` gets it even if the work is abandoned. */
export function* straighten(
  scene: Scene,
  path: Path,
  metric: MetricSettings,
  random: Random,
  budget: Budget,
  share: number,
  keep: (path: Path) => void,
): Work {
  if (path.length <= 2 || budget.spent >= share) return;
  using arena = Arena.borrow();
  const space = new PoseSpace(arena, scene, metric),
    config = arena.allocate(space.size),
    previous = arena.allocate(space.size);
  const waypoints: Float64Array[] = [];
  let length = 0;
  for (const [index, waypoint] of path.entries()) {
    space.write(waypoint, config);
    if (index > 0) length += space.distance(previous, config, Infinity);
    arena.copy(config, previous, space.size);
    waypoints.push(arena.f64.slice(config, config + space.size));
    if (index % 16 === 0) yield;
  }
  const shortener = new Shortener(space, random, waypoints, length);
  try {
    for (; budget.spent < share && !shortener.finished; budget.attempts++) {
      shortener.attempt();
      yield;
    }
  } finally {
    keep(
      shortener.path().map((waypoint) => {
        arena.f64.set(waypoint, config);
        return space.load(config);
      }),
    );
  }
}
