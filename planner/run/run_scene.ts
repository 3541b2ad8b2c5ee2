import { publishProgress } from "../timing/control.ts";
import type { PlanResult } from "../model/result.ts";
import type { Scene } from "../bodies/rigid/scene.ts";
import type { Settings } from "../model/settings.ts";
import { completeSettings } from "./settings.ts";
import { type RunOptions, runQuery } from "./run.ts";
import { RigidFleet } from "../bodies/rigid/fleet.ts";

/** Runs to the end on this thread. Only `options.control` can cancel it, from another thread. */
export function runScene(scene: Scene, settings: Partial<Settings>, options: RunOptions = {}): PlanResult {
  const run = runQuery({ fleet: new RigidFleet(scene), settings: completeSettings(settings) }, options);
  for (;;) {
    const { done, value } = run.next();
    if (done) return value;
    if (options.control) publishProgress(options.control, value);
  }
}

const WARM_UP_SECONDS = 0.1;
const warmed = new WeakMap<Scene, Set<string>>();

/** Runs the same code untimed, once for each scene and algorithm, so that compiling is not in a first result. */
export function warmUp(scene: Scene, settings: Partial<Settings>): void {
  const kinds = warmed.get(scene) ?? new Set();
  const kind = [settings.algorithm, settings.coordination, Boolean(settings.kappa)].join();
  if (kinds.has(kind)) return;
  warmed.set(scene, kinds.add(kind));
  const brief = { ...settings, timeLimit: WARM_UP_SECONDS / 2, shorten: 0, shortenAttempts: null };
  const end = performance.now() + 1000 * WARM_UP_SECONDS;
  for (let seed = 1; performance.now() < end; seed++) runScene(scene, { ...brief, seed });
}
