import { quote } from "../../files/file_error.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Problem } from "../../planner/model/problem.ts";

/** Raised whenever a change to outside/ompl/ could alter a result. It is part of these planners' task ids. */
export const OMPL_PEER_REVISION = 1;

export const OMPL_PLANNERS: readonly string[] = `
  ABITstar AITstar BFMT BiEST BiRLRT BiTRRT BITstar BKPIECE1 EST FMT InformedRRTstar KPIECE1 LazyPRM
  LazyPRMstar LazyRRT LBKPIECE1 LBTRRT PDST PRM PRMstar ProjEST RLRT RRT RRTConnect RRTsharp RRTstar
  RRTXstatic SBL SORRTstar SPARS SPARStwo SST STRIDE TRRT
`.trim().split(/\s+/);

/** OMPL's own spelling of a name, which may lack the 1 of `KPIECE1` or have `*` for `star`. */
export function omplPlanner(given: string): string {
  const fold = (name: string): string => name.toLowerCase().replace("*", "star").replace(/[\s_-]|1$/g, "");
  const name = OMPL_PLANNERS.find((known) => fold(known) === fold(given));
  if (name) return name;
  throw new InputError(
    `OMPL has no planner ${quote(given)} that Harrier runs; use ${OMPL_PLANNERS.join(", ")}`,
  );
}

/** Throws if the problem asks for what OMPL's spaces would silently ignore. */
export function checkOmplProblem({ space, robots, tethers }: Problem): void {
  if (tethers?.length) throw new InputError("OMPL's planners cannot keep to tethers");
  const held = space === "se3" && robots.find(({ rotation = "free" }) => rotation !== "free");
  if (held) throw new InputError(`OMPL's planners cannot keep to rotation: ${held.rotation}`);
}
