/** A user's module for SWAP. It throws unless its task is as released. */
import assert from "node:assert/strict";
import {
  type GeneralProblem,
  pathLength,
  type PlannerAnswer,
  type PlannerTask,
  type Pose,
} from "../../../mod.ts";

export default function detour(task: PlannerTask): Promise<PlannerAnswer> {
  const problem: GeneralProblem = task.problem, signal: AbortSignal = task.signal;
  const start: Pose[] = task.start, goal: Pose[] = task.goal;
  const seed: number = task.seed, timeLimit: number = task.timeLimit;
  const parameters: Record<string, string | number | boolean> = task.parameters;
  assert.deepEqual([start, goal], [[[1, 5], [9, 5]], [[9, 5], [1, 5]]]);
  assert.deepEqual([problem.space, problem.robots.length, signal.aborted], ["r2", 2, false]);
  signal.throwIfAborted();

  const draw: number = task.random(), sample: Pose[] = task.sample();
  assert(draw > 0 && draw < 1);
  assert.deepEqual(sample.map((pose) => pose.map((x) => x >= 0 && x <= 10)), [[true, true], [true, true]]);

  const aside: Pose[] = [[1, 9], [9, 1]];
  const distance: number = task.distance(start, aside),
    between: Pose[] = task.interpolate(start, aside, 0.25);
  assert(Math.abs(distance - pathLength([start, aside])) < 1e-9);
  assert.deepEqual(between, [[1, 6], [9, 4]]);
  const free: boolean[] = [task.edgeFree(start, aside), task.edgeFree(start, goal)];
  assert.deepEqual(free, [true, false]);

  return Promise.resolve({
    path: [start, aside, [[9, 9], [1, 1]], goal],
    times: [0, 4, 12, 16].map((time) => time * Number(parameters.slowness)),
    metrics: { givenSeed: seed, givenLimit: timeLimit },
    seconds: 0,
  });
}
