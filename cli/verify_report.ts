import { plural } from "../experiments/statistics/format.ts";
import { type EndContact, TOUCH_SHARE } from "../planner/model/contact.ts";
import type { Problem } from "../planner/model/problem.ts";
import type { Arrivals } from "../planner/model/schedule.ts";
import { figure, nameBodies } from "../planner/model/wording.ts";
import type { SavedMotion } from "../problems/result_file.ts";

const MOST_LISTED = 10;

function describeContact(
  problem: Problem,
  { end, bodies, gap, edges }: EndContact,
  ownEdges: boolean,
): string {
  const count = edges === 1 ? "edge" : `${edges} edges`, which = end === "start" ? "first" : "last";
  const where = ownEdges ? `robot ${bodies[0]}'s ${which} ${count}` : `the ${which} ${count}`;
  const travel = figure(TOUCH_SHARE * problem.clearance);
  const [state, proved] = gap === 0
    ? ["touch", `are apart except within ${travel} of travel from where they touch`]
    : [`are ${figure(gap)} apart`, "come no nearer than at an end"];
  return `at the ${end}, ${nameBodies(problem, bodies)} ${state}${
    edges > 0 ? `; on ${where} they ${proved}` : ""
  }`;
}

/** What was proved of a valid motion, a line a claim. */
export function describeProof(
  problem: Problem,
  { path, trajectories }: SavedMotion,
  clearance: number,
  contacts: EndContact[],
  arrivals: Arrivals | undefined,
): string[] {
  const motion = trajectories
    ? `${trajectories.length} ${trajectories.length === 1 ? "trajectory" : "trajectories"}`
    : `${path.length} waypoints`;
  const kept = clearance === 0 ? "free of contact" : `all bodies stay at least ${clearance / 2} apart`;
  const tethers = problem.tethers?.length ?? 0, unlisted = contacts.length - MOST_LISTED;
  return [
    `valid: ${motion} from start to goal, in bounds, ${kept}${contacts.length > 0 ? ", except:" : ""}`,
    ...contacts.slice(0, MOST_LISTED).map((contact) =>
      `  ${describeContact(problem, contact, !!trajectories)}`
    ),
    ...unlisted > 0 ? [`  and ${unlisted} more like these`] : [],
    ...tethers > 0 ? [`${plural(tethers, "tether")} never too long`] : [],
    ...arrivals
      ? [
        `within the speed limits: makespan ${figure(arrivals.makespan, 7)}, flowtime ${
          figure(arrivals.flowtime, 7)
        }`,
      ]
      : [],
  ];
}
