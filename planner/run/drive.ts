import type { PlanProgress, PlanResult } from "../model/result.ts";
import { PLAN_SHORTEN_SECONDS, type Settings } from "../model/settings.ts";
import { completeSettings } from "./settings.ts";
import { cancel, createControl } from "../timing/control.ts";
import type { Query } from "../planners/planner.ts";
import { runQuery } from "./run.ts";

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
export async function drive(
  query: Query,
  { signal, onProgress, keepTrees }: WatchOptions,
): Promise<PlanResult> {
  const control = createControl();
  using run = runQuery(query, { control, keepTrees });
  for (;;) {
    if (signal?.aborted) cancel(control);
    const { done, value } = run.next();
    if (done) return value;
    onProgress?.(value);
    await new Promise((resolve) => setImmediate(resolve));
  }
}
