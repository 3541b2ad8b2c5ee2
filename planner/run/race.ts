import { cancel, createControl, readProgress, type RunControl } from "../timing/control.ts";
import type { WatchOptions } from "./drive.ts";
import type { PlanProgress, PlanResult } from "../model/result.ts";
import type { Scene } from "../bodies/rigid/scene.ts";
import type { Settings } from "../model/settings.ts";
import { InputError } from "../model/input_error.ts";
import { parseSetting } from "./settings.ts";

export interface RaceEntry {
  scene: Scene;
  settings: Settings;
  keepTrees: boolean;
  control: RunControl;
}

/** A thread says when its search has ended with a path, and later sends its result. An error's class would not cross. */
export type RaceMessage = "found" | PlanResult | { refusal: string };

const PROGRESS_MILLISECONDS = 50;

/**
 * Runs consecutive seeds on one thread each, over one copy of the geometry. The first to find a path wins,
 * or with `until: limit` the best by the objective. Seeds share nothing else, so
 * the winner's seed repeats its run.
 */
export async function race(
  scene: Scene,
  settings: Settings,
  threads: number,
  { signal, onProgress, keepTrees = false }: WatchOptions,
): Promise<PlanResult> {
  parseSetting("seed", settings.seed + threads - 1);
  const controls = Array.from({ length: threads }, createControl);
  const cancelOthers = (kept?: number): void =>
    controls.forEach((control, i) => i !== kept && cancel(control));
  const failure = Promise.withResolvers<never>();
  let winner: number | undefined;

  using cleanup = new DisposableStack();
  const abort = (): void => cancelOthers();
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  cleanup.defer(() => signal?.removeEventListener("abort", abort));
  cleanup.adopt(
    setInterval(() => {
      try {
        onProgress?.(
          winner === undefined ? combine(controls.map(readProgress)) : readProgress(controls[winner]),
        );
      } catch (error) {
        failure.reject(error);
      }
    }, PROGRESS_MILLISECONDS),
    clearInterval,
  );

  const finishes = controls.map((control, i) =>
    new Promise<PlanResult>((resolve) => {
      const thread = new Worker(new URL("./race_thread.ts", import.meta.url), { type: "module" });
      cleanup.defer(() => thread.terminate());
      thread.onerror = (event: ErrorEvent): void => {
        event.preventDefault();
        failure.reject(new Error(`a planning thread failed: ${event.message}`));
      };
      thread.onmessage = ({ data }: MessageEvent<RaceMessage>): void => {
        if (data !== "found") {
          return "refusal" in data ? failure.reject(new InputError(data.refusal)) : resolve(data);
        }
        if (settings.until === "first" && winner === undefined) cancelOthers(winner = i);
      };
      const entry: RaceEntry = {
        scene,
        settings: { ...settings, seed: settings.seed + i },
        keepTrees,
        control,
      };
      thread.postMessage(entry);
    })
  );
  cleanup.defer(abort);
  const results = await Promise.race([Promise.all(finishes), failure.promise]);
  if (winner !== undefined) return results[winner];
  const cost = (result: PlanResult): number => result[settings.objective ?? "length"] ?? Infinity;
  return results.reduce((best, result) => cost(result) < cost(best) ? result : best);
}

function combine(all: PlanProgress[]): PlanProgress {
  const lengths = all.flatMap(({ length }) => length ?? []);
  return {
    phase: all.every(({ phase }) => phase === "shorten") ? "shorten" : "search",
    seconds: Math.max(...all.map(({ seconds }) => seconds)),
    iterations: all.reduce((sum, { iterations }) => sum + iterations, 0),
    nodes: all.reduce((sum, { nodes }) => sum + nodes, 0),
    length: lengths.length ? Math.min(...lengths) : null,
  };
}
