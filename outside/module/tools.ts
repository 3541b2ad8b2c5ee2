import type { Scene } from "../../planner/bodies/rigid/scene.ts";
import type { Arena } from "../../planner/kernels/arena.ts";
import type { Pose } from "../../planner/model/problem.ts";
import type { MetricSettings } from "../../planner/model/settings.ts";
import { Random } from "../../planner/sampling/random.ts";
import { PoseSpace } from "../../planner/bodies/rigid/pose_space.ts";
import type { PlannerTask } from "../task.ts";

export type Tools = Pick<PlannerTask, "random" | "sample" | "distance" | "interpolate" | "edgeFree">;

/** Harrier's own space, behind plain poses. */
export function makeTools(arena: Arena, scene: Scene, settings: MetricSettings, seed: number): Tools {
  const space = new PoseSpace(arena, scene, settings), random = new Random(seed);
  const [first, second, out] = [0, 1, 2].map(() => space.store(scene.start));
  const robots = scene.start.length, size = scene.start[0].length;
  const write = (poses: Pose[], config: number): number => {
    // Any other shape would be written over the space's own memory.
    if (poses?.length === robots && poses.every((pose) => pose?.length === size)) {
      return space.store(poses, config);
    }
    throw new TypeError(`a configuration here is ${robots} poses of ${size} numbers each`);
  };
  return {
    random: () => random.uniform(),
    sample(): Pose[] {
      space.sample(random, out);
      return space.load(out);
    },
    distance: (a, b) => space.distance(write(a, first), write(b, second), Infinity),
    interpolate(from, to, fraction): Pose[] {
      space.interpolate(write(from, first), write(to, second), fraction, out);
      return space.load(out);
    },
    edgeFree: (from, to) => space.edgeFree(write(from, first), write(to, second)),
  };
}

/** A timer cannot fire while a planner computes, so asking whether the time is up reads the clock. */
export function deadlineSignal(seconds: number): { signal: AbortSignal } & Disposable {
  const controller = new AbortController(), { signal } = controller;
  const deadline = performance.now() + 1000 * seconds;
  let isUp = false;
  const expire = (): true => {
    if (isUp) return true;
    isUp = true;
    controller.abort(new DOMException("the time limit is reached", "TimeoutError"));
    return true;
  };
  const timer = setTimeout(expire, Math.min(1000 * seconds, 2 ** 31 - 1));
  Object.defineProperties(signal, {
    aborted: { get: () => isUp || (performance.now() >= deadline && expire()) },
    throwIfAborted: {
      value(): void {
        if (signal.aborted) throw signal.reason;
      },
    },
  });
  return { signal, [Symbol.dispose]: () => clearTimeout(timer) };
}
