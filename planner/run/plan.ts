import { InputError } from "../model/input_error.ts";
import type { Problem } from "../model/problem.ts";
import type { PlanResult } from "../model/result.ts";
import { compileScene } from "../bodies/rigid/compile_scene.ts";
import type { Settings } from "../model/settings.ts";
import { drive, querySettings, type WatchOptions } from "./drive.ts";
import { RigidFleet } from "../bodies/rigid/fleet.ts";

export interface PlanOptions extends WatchOptions {
  /** Races this many consecutive seeds. The result's `settings.seed` is the winner's. */
  threads?: number;
}

export const MAX_THREADS = 1024;

/** Plans one query. Rejects with an {@link InputError} if the problem or a setting is at fault. */
export async function plan(
  problem: Problem,
  settings: Partial<Settings> = {},
  options: PlanOptions = {},
): Promise<PlanResult> {
  const { threads = 1 } = options, complete = querySettings(settings);
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS) {
    throw new InputError(`threads: expected a whole number from 1 to ${MAX_THREADS}, got ${threads}`);
  }
  const scene = compileScene(problem);
  if (threads === 1) return await drive({ fleet: new RigidFleet(scene), settings: complete }, options);
  const { race } = await import("./race.ts");
  return await race(scene, complete, threads, options);
}
