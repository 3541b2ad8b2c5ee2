import type { PlanProgress } from "../model/result.ts";
import { completeSettings, PLAN_SHORTEN_SECONDS, type Settings } from "../model/settings.ts";
import { cancel, createControl } from "../timing/control.ts";
import type { RunOptions, Solver, SolverResult } from "../timing/solver.ts";

export interface WatchOptions {
  /** Aborting ends the run. It still resolves, with the best path so far if there is one. */
  signal?: AbortSignal;
  /** Called up to 50 times a second. */
  onProgress?: (progress: PlanProgress) => void;
  /** Adds the search trees to the result; of a large tree, its oldest part. */
  keepTrees?: boolean;
}

export function querySettings(given: Partial<Settings>): Settings {
  return completeSettings({ ...given, shorten: given.shorten ?? PLAN_SHORTEN_SECONDS });
}

/** Runs on this thread, letting its event loop turn between slices so that a signal can arrive. */
export async function drive<Waypoint>(
  begin: (options: RunOptions) => Solver<Waypoint>,
  { signal, onProgress, keepTrees }: WatchOptions,
): Promise<SolverResult<Waypoint>> {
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
