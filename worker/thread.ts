/// <reference lib="deno.worker" />
import { encodePath, figuresSchema } from "../coordinator/protocol/mod.ts";
import { runScene, warmUp } from "../planner/run/run_scene.ts";
import type { Scene } from "../planner/collision/scene.ts";
import type { Job, Outcome } from "./planning_thread.ts";

const scenes = new Map<string, Scene>();

function run({ modelHash, scene: given, settings, control }: Job): Outcome {
  if (given) scenes.set(modelHash, given);
  const scene = scenes.get(modelHash)!;
  warmUp(scene, settings);
  const result = runScene(scene, settings, { control });
  // Checked here, a figure that the coordinator would refuse fails one task and not the whole batch.
  return {
    figures: figuresSchema.parse(result),
    path: result.path.length > 0 ? encodePath(result.path) : undefined,
  };
}

// An exception reaches the pool as this thread's error, and the pool replaces the thread.
self.onmessage = ({ data }: MessageEvent<Job>): void => self.postMessage(run(data));
