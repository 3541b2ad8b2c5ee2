/// <reference lib="deno.worker" />
import { encodePath, figuresSchema } from "../coordinator/protocol/mod.ts";
import type { Recipe } from "../experiments/records.ts";
import { FRESH_SECONDS, ThreadStopwatch } from "../outside/time_keeping.ts";
import type { Scene } from "../planner/bodies/rigid/scene.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Path, Problem } from "../planner/model/problem.ts";
import { earliestTimes } from "../planner/model/schedule.ts";
import { significantSettings } from "../planner/run/settings.ts";
import { compileScene } from "../planner/bodies/rigid/compile_scene.ts";
import { runScene, warmUp } from "../planner/run/run_scene.ts";
import { CLOSE, type Job, type Outcome, type ThreadReply } from "./planning_thread.ts";

/** What a task is posed. */
interface Instance {
  problem: Problem;
  scene?: Scene;
  instanceHash?: string;
}

/** For a pooled model, the scene of its first task here, on which planners are warmed up. */
const scenes = new Map<string, Scene>();
const recipes = new Map<string, Recipe>();
/** Tasks go out seed by seed, so a model's latest instance serves several planners. */
const latest = new Map<string, Instance & { seed: number }>();
const stopwatch = new ThreadStopwatch();
/** Loaded with the first outside planner. */
let outsideJobs: typeof import("./outside_jobs.ts") | undefined;

async function instanceFor({ modelHash, settings }: Job): Promise<Instance> {
  const recipe = recipes.get(modelHash), scene = scenes.get(modelHash)!, seed = settings.seed!;
  if (!recipe) return { problem: scene.problem, scene };
  if (latest.get(modelHash)?.seed !== seed) {
    const { instanceHash, instanceOf } = await import("../experiments/campaigns/recipe.ts");
    const problem = instanceOf(recipe, seed);
    latest.set(modelHash, { seed, problem, instanceHash: instanceHash(problem) });
  }
  return latest.get(modelHash)!;
}

/** Times that follow from the path are not worth their bytes. */
function encode(problem: Problem, path: Path, times?: number[]): Uint8Array {
  const earliest = times && earliestTimes(problem, path);
  return encodePath(path, times?.some((time, index) => time !== earliest![index]) ? times : undefined);
}

function runBuiltIn({ modelHash, settings, control }: Job, instance: Instance): Outcome {
  const scene = instance.scene ??= compileScene(instance.problem);
  if (!scenes.has(modelHash)) scenes.set(modelHash, scene);
  warmUp(scenes.get(modelHash)!, settings);
  stopwatch.start();
  const result = runScene(scene, settings, { control });
  // The CPU clock is too coarse for a very short run, and counts a tick that falls in a longer one whole.
  const cpuSeconds = Math.min(result.seconds < FRESH_SECONDS ? Infinity : stopwatch.stop(), result.seconds);
  const { path, times, settings: used } = result;
  return {
    figures: { ...result, cpuSeconds, deltaUsed: significantSettings(used).delta ?? undefined },
    path: path.length > 0 ? encode(scene.problem, path, times) : undefined,
  };
}

async function runOutside(job: Job, { problem, instanceHash }: Instance): Promise<Outcome> {
  const { figures, path, times, paused } = await outsideJobs!.refereeJob(
    job,
    problem,
    instanceHash ?? job.modelHash,
  );
  return { figures, path: path && encodePath(path, times), paused };
}

async function run(job: Job): Promise<ThreadReply> {
  if (job.scene) scenes.set(job.modelHash, job.scene);
  if (job.recipe) recipes.set(job.modelHash, job.recipe);
  if (job.outside?.bundle) {
    (outsideJobs ??= await import("./outside_jobs.ts")).admitPlanner(job.outside.hash, job.outside.bundle);
  }
  try {
    const instance = await instanceFor(job), { instanceHash } = instance;
    const outcome = job.outside ? await runOutside(job, instance) : runBuiltIn(job, instance);
    // Checked here, a figure that the coordinator would refuse fails one task and not the whole batch.
    return { ...outcome, figures: figuresSchema.parse(Object.assign(outcome.figures, { instanceHash })) };
  } catch (error) {
    if (error instanceof InputError) return { failure: error.message };
    throw error;
  }
}

// Any other exception reaches the pool as this thread's error, and the pool replaces the thread.
self.onmessage = async ({ data }: MessageEvent<Job | typeof CLOSE>): Promise<void> => {
  if (data === CLOSE) await outsideJobs?.stopPlanners();
  self.postMessage(data === CLOSE ? CLOSE : await run(data));
};
