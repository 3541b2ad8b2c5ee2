import { type Atom, type Path, type Problem, spatialPose } from "../../../planner/model/problem.ts";
import { placePoint } from "../../../planner/geometry/poses.ts";
import type { Link } from "./links.ts";
import type { Movie } from "./view.ts";

/** The atom that stands for a residue, and how far it may be from the next in an unbroken chain, in angstroms. */
const LONGEST_STEP = new Map([["CA", 4.5], ["C4'", 8]]);

/** A molecule as a point a residue, carried by the bodies of a timeline. */
export interface Backbone {
  domains: string[];
  /** For each body: its points in its own frame, and its domain, or -1 if it is flexible. */
  bodies: { points: number[][]; domain: number }[];
  links: Link[];
}

/** Each residue is a body of its own. */
export function backboneOfMovie({ domains, points }: Movie): Backbone {
  const origin = [0, 0, 0];
  return {
    domains,
    bodies: points.map(({ domain }) => ({ points: [origin], domain })),
    links: points.flatMap(({ joined }, at) =>
      joined && at > 0 ? [{ robots: [at - 1, at], points: [origin, origin] }] : []
    ),
  };
}

export function moviePath({ points, frames }: Movie): Path {
  return frames.map((xyz) =>
    points.map((_, at) => [xyz[3 * at], xyz[3 * at + 1], xyz[3 * at + 2], 0, 0, 0, 1])
  );
}

function inSequence(a: Atom, b: Atom): number {
  return a.chain.localeCompare(b.chain) || a.number - b.number ||
    (a.insertion ?? "").localeCompare(b.insertion ?? "");
}

/** Each robot is a domain. Undefined if no robot has the atoms of a chain. */
export function backboneOfAtoms({ robots, tethers = [] }: Problem): Backbone | undefined {
  const residues = robots.flatMap(({ shape, start, atoms = [] }, robot) =>
    atoms.flatMap((atom, at) => {
      // A calcium ion is named CA too.
      if (!("balls" in shape) || !LONGEST_STEP.has(atom.name) || atom.element.toUpperCase() === "CA") {
        return [];
      }
      const point = shape.balls[at].slice(0, 3);
      return [{ robot, atom, point, placed: placePoint(spatialPose(start), point) }];
    })
  ).sort((a, b) => inSequence(a.atom, b.atom));
  if (residues.length < 2) return undefined;

  const steps = residues.slice(1).flatMap((to, at): Link[] => {
    const from = residues[at],
      length = Math.hypot(...to.placed.map((value, axis) => value - from.placed[axis]));
    const joined = from.atom.chain === to.atom.chain && length <= LONGEST_STEP.get(to.atom.name)!;
    return joined ? [{ robots: [from.robot, to.robot], points: [from.point, to.point] }] : [];
  });
  const byRobot = Map.groupBy(residues, ({ robot }) => robot);
  return {
    domains: robots.map(({ name }, robot) => name || `robot ${robot}`),
    bodies: robots.map((_, domain) => ({
      points: byRobot.get(domain)?.map(({ point }) => point) ?? [],
      domain,
    })),
    links: [...steps, ...tethers],
  };
}
