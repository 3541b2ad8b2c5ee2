import { CrowdSearch } from "./search.ts";
import { algorithmName, connecting, needsShapes, type Planner } from "../planner.ts";
import { slide } from "../slide/mod.ts";
import type { Work } from "../../timing/work.ts";

/** Many robots among walls: they follow a roadmap, push each other on and give way. */
export const crowd: Planner = {
  name: "crowd",
  reads: [],
  refusal: needsShapes,
  search(query, ends, budget): Work<never> {
    if (!query.fleet.scene!.problem.tethers?.length) return new CrowdSearch(query, ends, budget).run();
    // Pushing moves robots one by one, which a tether all but forbids.
    budget.by = algorithmName(connecting(slide));
    return slide.search(query, ends, budget, connecting(slide));
  },
};
