import type { Scene } from "../bodies/rigid/scene.ts";
import { Bodies } from "../bodies/rigid/bodies.ts";
import { provesNoWay } from "../bodies/rigid/no_way.ts";
import type { Work } from "../timing/work.ts";
import type { Pose } from "../model/problem.ts";
import type { RunOptions, Solver } from "../timing/solver.ts";

/** Most searches end sooner than this, and so pay nothing. */
const FIRST_SECONDS = 0.25;
/** The share of a search's time that the proofs may take, until they have run out of cells. */
const SHARE = 0.2;
const CELLS = [10_000, 100_000];

function* findWayless(scene: Scene): Work<number | undefined> {
  const bodies = yield* Bodies.of(scene);
  for (const cells of CELLS) {
    for (let robot = 0; robot < bodies.count; robot++) {
      if (scene.goalRadii[robot] !== Infinity && (yield* provesNoWay(bodies, robot, cells))) return robot;
    }
  }
}

/**
 * Runs a tree search, and beside one that drags on, tries to prove that some robot has no way even alone. Only a
 * search that could never succeed is cut short, so a seed's path does not depend on this.
 */
export function* watchForNoWay(
  scene: Scene,
  search: (options: RunOptions) => Solver<Pose[]>,
  options: RunOptions,
): Solver<Pose[]> {
  const proof = findWayless(scene), began = performance.now();
  let last: IteratorResult<void, number | undefined> | undefined, spent = 0;
  const isHopeless = (): boolean => {
    const from = performance.now(), allowed = SHARE * (from - began - 1000 * FIRST_SECONDS) - spent;
    while (!last?.done && performance.now() - from < Math.min(allowed, 20)) last = proof.next();
    spent += performance.now() - from;
    return last?.value !== undefined;
  };
  const result = yield* search(scene.problem.obstacles.length > 0 ? { ...options, isHopeless } : options);
  if (result.stop !== "no-way") return result;
  const robot = last!.value as number;
  return { ...result, stragglers: [{ robot, pose: [...scene.start[robot]], alone: true }] };
}
