import type { Pose } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import type { Domain } from "../domains/domain.ts";
import type { Skeleton } from "../domains/hinges.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, pointAt } from "../geometry/points.ts";
import { IDENTITY } from "../geometry/poses.ts";
import { atomsOf, type Molecule } from "../pairing/molecule.ts";
import { vanDerWaalsRadius } from "../reading/elements.ts";
import { isMainChain } from "../reading/names.ts";

/** The atoms of each domain that the planner moves as one body. */
export type Cores = number[][];

export const CLEARANCE = 0.1;
/** Cores that start or end with less than this between them could hardly move. */
export const PLAY = 3 * CLEARANCE;
/**
 * Hydrogen bonds and metal sites are shorter than van der Waals contacts, but few come under this share of
 * one.
 */
export const CORE_SCALE = 0.7;

/** The anchored residues' backbones, and those of their side chains that the domain's motion fits whole. */
export function rigidCores(molecule: Molecule, { misses, anchored, tolerances }: Skeleton): Cores {
  const cores: Cores = tolerances.map(() => []);
  molecule.residues.forEach((residue, index) => {
    if (anchored[index] < 0) return;
    const fits = (atom: number): boolean => misses[atom] <= tolerances[anchored[index]];
    const isStem = (atom: number): boolean => {
      const { name } = molecule.atoms[atom];
      return atom === residue.pivot ||
        (residue.inPolymer && (isMainChain(name) || name === "O" || name === "CB"));
    };
    const atoms = atomsOf(residue), isWhole = atoms.every((atom) => isStem(atom) || fits(atom));
    cores[anchored[index]].push(...atoms.filter((atom) => fits(atom) && (isWhole || isStem(atom))));
  });
  return cores;
}

/** Each domain's motion at the start, and at the goal. */
export function endMotions(domains: Domain[]): Pose[][] {
  return [domains.map(() => IDENTITY), domains.map(({ motion }) => motion)];
}

export interface Contact {
  atoms: [number, number];
  cores: [number, number];
  distance: number;
  /** The radius scale at which the two are just the gap apart. */
  scale: number;
}

/**
 * The pairs of atoms in different cores that have less than `gap` between them at this scale, the tightest
 * first.
 */
export function contactsAt(
  molecule: Molecule,
  cores: Cores,
  motions: Pose[],
  scale: number,
  gap: number,
): Contact[] {
  if (cores.length < 2) return [];
  const points = new Float64Array(molecule.start.length), owners = new Int32Array(molecule.atoms.length);
  const radii = molecule.atoms.map(({ element }) => vanDerWaalsRadius(element));
  cores.forEach((core, index) => {
    for (const atom of core) {
      points.set(placePoint(motions[index], pointAt(molecule.start, atom)), 3 * atom);
      owners[atom] = index;
    }
  });
  const contacts: Contact[] = [];
  for (
    const [i, j] of eachNearPair(
      points,
      cores.flat(),
      2 * scale * radii.reduce((a, b) => Math.max(a, b)) + gap,
    )
  ) {
    if (owners[i] === owners[j]) continue;
    const apart = distance(points, i, j), allowed = (apart - gap) / (radii[i] + radii[j]);
    if (allowed < scale) {
      contacts.push({ atoms: [i, j], cores: [owners[i], owners[j]], distance: apart, scale: allowed });
    }
  }
  return contacts.sort((a, b) => a.scale - b.scale);
}

/**
 * The cores without one atom of each contact: the looser by a whole unit, or else the one in more contacts.
 */
export function loosen(cores: Cores, contacts: Contact[], looseness: (atom: number) => number): Cores {
  const loose = new Set<number>();
  const involved = Map.groupBy(contacts.flatMap(({ atoms }) => atoms), (atom) => atom);
  for (const { atoms: [i, j] } of contacts) {
    if (loose.has(i) || loose.has(j)) continue;
    loose.add(
      (Math.floor(looseness(i)) - Math.floor(looseness(j)) ||
          involved.get(i)!.length - involved.get(j)!.length) > 0
        ? i
        : j,
    );
  }
  return cores.map((core) => core.filter((atom) => !loose.has(atom)));
}
