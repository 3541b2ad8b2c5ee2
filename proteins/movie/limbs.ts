// A limb is what the guide moves as one mechanism: a residue, or a loose end of a chain with the residue that
// holds it.
import { quat, vec3 } from "../../libraries/gl_matrix.ts";
import type { Pose } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { carriersOf, type Domain } from "../domains/domain.ts";
import type { Skeleton } from "../domains/hinges.ts";
import { indicesFrom, pointAt, type Points } from "../geometry/points.ts";
import { invert } from "../geometry/poses.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { applyTwist, type Joints, jointsOf, turnPoints } from "./joints.ts";

/** A domain's say in where a pivot goes, and what its motion leaves of the pivot's way. */
interface Pull {
  domain: number;
  weight: number;
  drift: number[];
}

export interface Limb extends Joints {
  residues: number[];
  /** Its first atom, from which the joints count. */
  first: number;
  members: number[];
  /** The atom that it turns about, and its place in the first conformation. */
  pivot: number;
  home: number[];
  carrier: number;
  pulls: Pull[];
}

/**
 * How a joint departs from the short and even way. `swing` is aside at the half, and `sway` at the quarters.
 */
export interface Turn {
  longWay: boolean;
  swing: number;
  sway: number;
}

/** Another way for a limb to the same end. */
export interface Detour {
  /** From -1, for a change that comes late, to 1, for one that comes early. */
  haste: number;
  /** For the spin, and then each twist. */
  turns: (Turn | undefined)[];
  /** How far the pivot is aside halfway. */
  bulge: number[];
}

export const DIRECT: Detour = { haste: 0, turns: [], bulge: [0, 0, 0] };
export const PLAIN_TURN: Turn = { longWay: false, swing: 0, sway: 0 };

/**
 * On straight lines a tail that goes farther than this would crumple, so it swings by its torsions instead.
 */
const FAR_DRIFT = 10;

/**
 * The runs of residues from an anchored one to a free end that nothing else is bonded to, the anchored one
 * first.
 */
function looseEnds({ residues, bonds, residueOf }: Molecule, anchored: Int32Array): number[][] {
  const partners = residues.map(({ first, end }, own) =>
    new Set(bonds.slice(first, end).flat().map((atom) => residueOf[atom]).filter((other) => other !== own))
  );
  return [1, -1].flatMap((inward) =>
    indicesFrom(0, residues.length).filter((tip) =>
      residues[tip].inPolymer && anchored[tip] < 0 && partners[tip].size === 1
    ).flatMap((tip) => {
      const run = [tip];
      for (
        let at = tip;
        partners[at].size === (at === tip ? 1 : 2) && partners[at].has(at + inward);
        at += inward
      ) {
        run.unshift(at + inward);
        if (anchored[at + inward] >= 0) return [run];
      }
      return [];
    })
  );
}

export function limbsOf(molecule: Molecule, domains: Domain[], { linkers, anchored }: Skeleton): Limb[] {
  const { residues, start, end } = molecule, carriers = carriersOf(molecule, domains);
  const pull = (residue: number, domain: number, weight: number): Pull => {
    const { pivot } = residues[residue];
    const seen = placePoint(invert(domains[domain].motion), pointAt(end, pivot));
    return { domain, weight, drift: seen.map((value, axis) => value - start[3 * pivot + axis]) };
  };
  const pulls = residues.map((_, residue) => [pull(residue, carriers[residue], 1)]);
  for (const { anchors: [from, to], domains: [before, after], isBridge } of linkers) {
    for (let residue = from + 1; residue < to && !isBridge; residue++) {
      const weight = (residue - from) / (to - from);
      pulls[residue] = [pull(residue, before, 1 - weight), pull(residue, after, weight)];
    }
  }

  const taken = new Set<number>();
  const tails = looseEnds(molecule, anchored).filter((run) =>
    !taken.has(run[0]) && run.some((residue) => vec3.length(pulls[residue][0].drift) > FAR_DRIFT) &&
    run.every((residue) => taken.add(residue))
  );
  const singles = indicesFrom(0, residues.length).filter((residue) => !taken.has(residue)).map((
    residue,
  ) => [residue]);
  return [...tails, ...singles].map((run) => {
    const [root] = run, sorted = run.toSorted((a, b) => a - b), { pivot } = residues[root];
    const atoms = { first: residues[sorted[0]].first, end: residues[sorted.at(-1)!].end, pivot };
    return {
      ...jointsOf(molecule, atoms, domains[carriers[root]].motion),
      residues: sorted,
      first: atoms.first,
      members: indicesFrom(0, atoms.end - atoms.first),
      pivot,
      home: pointAt(start, pivot),
      carrier: carriers[root],
      pulls: pulls[root],
    };
  }).sort((a, b) => a.first - b.first);
}

const ORIGIN = [0, 0, 0];

/**
 * Writes where a limb's atoms would be after a share of the movie if nothing were in their way: carried by
 * their domain, with the rest of the change spread evenly as a drift, a spin and twists. At 0 and at 1 they
 * are the files'.
 */
export function placeLimb(
  out: Points,
  limb: Limb,
  share: number,
  motions: Pose[],
  detour: Detour = DIRECT,
): void {
  const { first, members, twists, spin, start, end, home } = limb, { haste, turns, bulge } = detour;
  const aside = Math.sin(Math.PI * share), done = share + haste * aside / Math.PI;
  const turned = (angle: number, { longWay, swing, sway }: Turn = PLAIN_TURN): number =>
    done * (longWay ? angle - 2 * Math.PI * Math.sign(angle) : angle) + swing * aside +
    sway * Math.sin(2 * Math.PI * share);
  const points = out.subarray(3 * first, 3 * first + start.length);
  for (let at = 0; at < points.length; at++) points[at] = start[at] + done * (end[at] - start[at]);
  twists.forEach((twist, k) =>
    twist.moved.length > 0 && applyTwist(points, twist, turned(twist.angle, turns[k + 1]))
  );

  const place = bulge.map((value) => aside * value);
  for (const { domain, weight, drift } of limb.pulls) {
    const drifted = home.map((value, axis) => value + done * drift[axis]);
    vec3.scaleAndAdd(place, place, placePoint(motions[domain], drifted), weight);
  }
  const rotation = quat.setAxisAngle([], spin.axis, turned(spin.angle, turns[0]));
  quat.multiply(rotation, motions[limb.carrier].slice(3), rotation);
  turnPoints(points, members, rotation, ORIGIN, place);
}
