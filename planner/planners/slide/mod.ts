import { provesNoWay } from "../../bodies/rigid/no_way.ts";
import type { PoseSpace } from "../../bodies/rigid/pose_space.ts";
import type { Scene } from "../../bodies/rigid/scene.ts";
import { needsShapes, type Planner } from "../planner.ts";
import { SlidingSearch } from "./sliding_search.ts";
import { growTrees } from "../trees/growth.ts";
import type { Work } from "../../timing/work.ts";

/** Most searches end within these seconds. One that drags on gives this share of its time to proofs of no way. */
const WATCH = { after: 0.25, share: 0.2, cells: [10_000, 100_000] };

function* findWayless(scene: Scene): Work<number | undefined> {
  for (const cells of WATCH.cells) {
    for (const robot of scene.start.keys()) if (yield* provesNoWay(scene, robot, cells)) return robot;
  }
}

/** Trees grown by sliding along contacts, for narrow passages and assemblies. */
export const slide: Planner = {
  name: "slide",
  hasVariants: true,
  reads: ["informed", "coordination"],
  refusal: needsShapes,
  *search(query, ends, budget, variant): Work<never> {
    const scene = query.fleet.scene!, { clock } = budget, began = clock.seconds, proof = findWayless(scene);
    using growth = growTrees(
      query,
      ends,
      budget,
      variant,
      (ground) => new SlidingSearch(ground.space as PoseSpace, ground),
    );
    for (let spent = 0, isWatching = scene.problem.obstacles.length > 0;;) {
      growth.next();
      // Only a search that could never succeed is cut short, so a seed's path does not depend on the clock.
      const from = clock.read(), allowed = Math.min(WATCH.share * (from - began - WATCH.after) - spent, 0.02);
      while (isWatching && !budget.best && !budget.stop && clock.read() - from < allowed) {
        const { done, value: robot } = proof.next();
        isWatching = !done;
        if (robot === undefined) continue;
        budget.stragglers = [{ robot, pose: [...scene.start[robot]], alone: true }];
        budget.stop = "no-way";
      }
      spent += clock.seconds - from;
      yield;
    }
  },
};
