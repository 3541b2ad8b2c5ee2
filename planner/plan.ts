import { cancel, createControl } from "./control.ts";
import { InputError } from "./input_error.ts";
import type { Pose, Problem } from "./problem.ts";
import type { PlanProgress, PlanResult } from "./result.ts";
import { solveScene } from "./run.ts";
import { compileScene } from "./scene.ts";
import { completeSettings, PLAN_SHORTEN_SECONDS, type Settings } from "./settings.ts";
import type { RunOptions, Solver } from "./solve.ts";

export interface WatchOptions {
  /** Aborting ends the run. It still resolves, with the best path so far if there is one. */
  signal?: AbortSignal;
  /** Called up to 50 times a second. */
  onProgress?: (progress: PlanProgress) => void;
  /** Adds the search trees to the result; of a large tree, its oldest part. */
  keepTrees?: boolean;
}

export interface PlanOptions extends WatchOptions {
  /** Races this many consecutive seeds. The result's `settings.seed` is the winner's. */
  threads?: number;
}

export const MAX_THREADS = 1024;

export function querySettings(given: Partial<Settings>): Settings {
  return completeSettings({ ...given, shorten: given.shorten ?? PLAN_SHORTEN_SECONDS });
}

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
  if (threads === 1) return await drive<Pose[]>((run) => solveScene(scene, complete, run), options);
  const { race } = await import("./race.ts");
  return await race(scene, complete, threads, options);
}

/** Runs on this thread, letting its event loop turn between slices so that a signal can arrive. */
export async function drive<Waypoint>(
  begin: (options: RunOptions) => Solver<Waypoint>,
  { signal, onProgress, keepTrees }: WatchOptions,
): Promise<PlanResult<Waypoint>> {
  const control = createControl();
  using solver = begin({ control, keepTrees });
  for (;;) {
    if (signal?.aborted) cancel(control);
    const { done, value } = solver.next();
    if (done) return value;
    onProgress?.(value);
    await new Promise((resolve) => setImmediate(resolve));
  }
}
