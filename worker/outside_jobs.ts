import type { PlannerBundle } from "../experiments/records.ts";
import type { Ruling } from "../outside/judge.ts";
import { OutsideRunner } from "../outside/runner.ts";
import { InputError } from "../planner/model/input_error.ts";
import type { Problem } from "../planner/model/problem.ts";
import { isCancelled } from "../planner/timing/control.ts";
import type { Job } from "./planning_thread.ts";

const CANCEL_CHECK_MS = 100;
const WARM_PLANNERS = 8;

/** This thread's planners, the one that ran last at the end. */
const runners = new Map<string, OutsideRunner>();

export function admitPlanner(hash: string, bundle: PlannerBundle): void {
  runners.set(hash, new OutsideRunner(bundle));
}

export async function stopPlanners(): Promise<void> {
  await Promise.all(runners.values().map((runner) => runner.stop()));
}

export async function refereeJob(
  { outside, settings, control }: Job,
  problem: Problem,
  key: string,
): Promise<Ruling> {
  const { hash, parameters } = outside!, runner = runners.get(hash)!;
  runners.delete(hash);
  await [...runners.values()].at(-WARM_PLANNERS)?.stop();
  runners.set(hash, runner);
  const watch = setInterval(() => isCancelled(control) && runner.stop(), CANCEL_CHECK_MS);
  try {
    return await runner.run({ problem, key, settings, parameters });
  } catch (error) {
    // The thread is sound whatever became of a process, and replacing it would end its other planners.
    throw new InputError((error as Error).message);
  } finally {
    clearInterval(watch);
  }
}
