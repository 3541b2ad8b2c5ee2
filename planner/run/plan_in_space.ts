import { Arena } from "../kernels/arena.ts";
import { InputError } from "../model/input_error.ts";
import { drive, querySettings, type WatchOptions } from "./drive.ts";
import type { PlanResult } from "../model/result.ts";
import { type Settings, significantSettings } from "../model/settings.ts";
import type { RunOptions, Solver } from "../timing/solver.ts";
import { solve } from "./solve.ts";
import { CustomAdapter } from "../bodies/custom/custom_adapter.ts";
import type { CustomSpace } from "../bodies/custom/custom_space.ts";

const POSE_SETTINGS = ["rotationWeight", "metric", "coordination", "randomRotations"] as const;

/** Plans with any of the algorithms in a space of your own. Each waypoint is `space.dimension` numbers. */
export async function planInSpace(
  space: CustomSpace,
  start: ArrayLike<number>,
  goal: ArrayLike<number>,
  settings: Partial<Settings> = {},
  options: WatchOptions = {},
): Promise<PlanResult<number[]>> {
  const complete = querySettings(settings), { dimension, robots = 1 } = space;
  const misplaced = POSE_SETTINGS.find((name) => name in significantSettings(complete));
  if (misplaced) throw new InputError(`${misplaced}: applies to poses, not to a space of your own`);
  if (![dimension, robots, dimension / robots].every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError(`space: dimension (${dimension}) must be a positive multiple of robots (${robots})`);
  }
  for (const [name, end] of Object.entries({ start, goal })) {
    const config = Float64Array.from(end);
    if (config.length !== dimension || !config.every(Number.isFinite)) {
      throw new InputError(`${name}: expected ${dimension} finite numbers`);
    }
    if (!space.edgeFree(config, config)) throw new InputError(`the ${name} is in collision or out of bounds`);
  }
  using arena = Arena.borrow();
  const adapter = new CustomAdapter(arena, space);
  const from = adapter.store(Array.from(start)), to = adapter.store(Array.from(goal));
  const solver = (run: RunOptions): Solver<number[]> => solve(adapter, from, to, complete, run);
  const { nearest: _, ...result } = await drive(solver, options);
  return result;
}
