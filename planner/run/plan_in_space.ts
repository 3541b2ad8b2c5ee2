import type { CustomSpace } from "../bodies/custom/custom_space.ts";
import { CustomFleet } from "../bodies/custom/fleet.ts";
import type { Path } from "../model/problem.ts";
import type { PlanResult } from "../model/result.ts";
import type { Settings } from "../model/settings.ts";
import { drive, querySettings, type WatchOptions } from "./drive.ts";

/** Plans with any of the tree planners in a space of your own. Each waypoint is `space.dimension` numbers. */
export async function planInSpace(
  space: CustomSpace,
  start: ArrayLike<number>,
  goal: ArrayLike<number>,
  settings: Partial<Settings> = {},
  options: WatchOptions = {},
): Promise<PlanResult<number[]>> {
  const query = { settings: querySettings(settings), fleet: new CustomFleet(space, start, goal) };
  const { path, trees, ...result } = await drive(query, options);
  const flat = (waypoints: Path): number[][] => waypoints.map((waypoint) => waypoint.flat());
  return {
    ...result,
    path: flat(path),
    ...trees && { trees: trees.map((tree) => ({ ...tree, nodes: flat(tree.nodes) })) },
  };
}
