// Where each atom would be if nothing were in its way: carried by its domain, with what that leaves of the change
// spread evenly over the movie, as a drift and a spin of each residue and as twists of its bonds.
import { quat, vec3 } from "../../libraries/gl_matrix.ts";
import { placePoint, type Pose } from "../../planner/model/problem.ts";
import { carriersOf, type Domain } from "../domains/domain.ts";
import type { Skeleton } from "../domains/hinges.ts";
import { indicesFrom, pointAt, type Points } from "../geometry/points.ts";
import { invert } from "../geometry/poses.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { applyTwist, type Joints, jointsOf, turnPoints } from "./joints.ts";

/** Another way for a residue to the same end. */
export interface Detour {
  /** From -1, for a change that comes late, to 1, for one that comes early. */
  haste: number;
  /** For the spin and then each twist: whether it goes the long way round, and how far it swings aside halfway. */
  turns: { longWay: boolean; swing: number }[];
  /** How far the pivot is aside halfway. */
  bulge: number[];
}

const DIRECT: Detour = { haste: 0, turns: [], bulge: [0, 0, 0] };
const ORIGIN = [0, 0, 0];

/** A domain's say in where a pivot goes, and the pivot's drift as seen from that domain. */
interface Pull {
  domain: number;
  weight: number;
  drift: number[];
}

export class Guide {
  readonly joints: Joints[];
  readonly #molecule: Molecule;
  readonly #carriers: Int32Array;
  readonly #pulls: Pull[][];
  readonly #members: number[][];

  /** `motionsAt` gives each domain's motion after a share of the movie. */
  constructor(
    molecule: Molecule,
    domains: Domain[],
    { linkers }: Skeleton,
    readonly motionsAt: (share: number) => Pose[],
  ) {
    const { residues, start, end } = molecule, carriers = carriersOf(molecule, domains);
    const pull = (residue: number, domain: number, weight: number): Pull => {
      const { pivot } = residues[residue],
        seen = placePoint(invert(domains[domain].motion), pointAt(end, pivot));
      return { domain, weight, drift: seen.map((value, axis) => value - start[3 * pivot + axis]) };
    };
    this.#pulls = residues.map((_, residue) => [pull(residue, carriers[residue], 1)]);
    for (
      const { anchors: [from, to], domains: [before, after] } of linkers.filter(({ isBridge }) => !isBridge)
    ) {
      for (let residue = from + 1; residue < to; residue++) {
        const weight = (residue - from) / (to - from);
        this.#pulls[residue] = [pull(residue, before, 1 - weight), pull(residue, after, weight)];
      }
    }
    this.joints = residues.map((residue, index) =>
      jointsOf(molecule, residue, domains[carriers[index]].motion)
    );
    this.#members = residues.map(({ first, end }) => indicesFrom(0, end - first));
    this.#molecule = molecule;
    this.#carriers = carriers;
  }

  /** How far a residue's pivot goes besides being carried. */
  drift(residue: number): number {
    return Math.min(...this.#pulls[residue].map(({ drift }) => vec3.length(drift)));
  }

  /** Writes the places of some residues' atoms after a share of the movie. They are the files' at 0 and at 1. */
  place(out: Points, residues: number[], share: number, detours?: Map<number, Detour>): void {
    const motions = this.motionsAt(share);
    for (const residue of residues) {
      this.#placeResidue(out, residue, share, motions, detours?.get(residue) ?? DIRECT);
    }
  }

  #placeResidue(
    out: Points,
    residue: number,
    share: number,
    motions: Pose[],
    { haste, turns, bulge }: Detour,
  ): void {
    const { first, end: last, pivot } = this.#molecule.residues[residue],
      { twists, spin, start, end } = this.joints[residue];
    const aside = Math.sin(Math.PI * share), done = share + haste * aside / Math.PI;
    const turned = (joint: number, angle: number): number => {
      const { longWay = false, swing = 0 } = turns[joint] ?? {};
      return done * (longWay ? angle - 2 * Math.PI * Math.sign(angle) : angle) + aside * swing;
    };
    const points = out.subarray(3 * first, 3 * last);
    for (let at = 0; at < points.length; at++) points[at] = start[at] + done * (end[at] - start[at]);
    twists.forEach((twist, k) => applyTwist(points, twist, turned(k + 1, twist.angle)));

    const home = pointAt(this.#molecule.start, pivot), place = bulge.map((value) => aside * value);
    for (const { domain, weight, drift } of this.#pulls[residue]) {
      vec3.scaleAndAdd(
        place,
        place,
        placePoint(motions[domain], home.map((value, axis) => value + done * drift[axis])),
        weight,
      );
    }
    const rotation = quat.setAxisAngle([], spin.axis, turned(0, spin.angle));
    quat.multiply(rotation, motions[this.#carriers[residue]].slice(3), rotation);
    turnPoints(points, this.#members[residue], rotation, ORIGIN, place);
  }
}
