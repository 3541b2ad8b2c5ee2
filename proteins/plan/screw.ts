import type { Pose } from "../../planner/model/problem.ts";
import type { Domain } from "../domains/domain.ts";
import { alongScrew, compose, degrees, screwOf, seenFrom } from "../geometry/poses.ts";

/** A chord of this angle strays from its arc by a three-thousandth of the radius. */
const DEGREES_AN_EDGE = 3;

/**
 * Each domain's motion at each waypoint of the direct way: it turns about one axis, fixed in the domain that
 * it hangs from, and slides along it. The first domain hangs from nothing.
 */
export function screwMotions(domains: Domain[], parents: number[], leastEdges: number = 1): Pose[][] {
  const screws = domains.map(({ motion }, index) =>
    screwOf(index === 0 ? motion : seenFrom(domains[parents[index]].motion, motion))
  );
  const edges = Math.max(
    leastEdges,
    ...screws.map(({ angle }) => Math.ceil(degrees(angle) / DEGREES_AN_EDGE)),
  );
  const motionAt = (index: number, share: number): Pose => {
    const own = alongScrew(screws[index], share);
    return index === 0 ? own : compose(motionAt(parents[index], share), own);
  };
  return Array.from(
    { length: edges + 1 },
    (_, waypoint) => domains.map((_, index) => motionAt(index, waypoint / edges)),
  );
}
