import type { Pose } from "../../planner/model/problem.ts";
import { distance } from "../geometry/points.ts";
import { least } from "../geometry/lists.ts";
import { rmsdAfter, superpose } from "../geometry/superposition.ts";
import { atomsOf, type Molecule } from "../pairing/molecule.ts";
import { isMainChain } from "../reading/names.ts";
import type { Selection } from "./selection.ts";

export interface Domain extends Selection {
  /** Takes it from the first conformation as near as a rigid motion can to the second. */
  motion: Pose;
  /** What that leaves. */
  rmsd: number;
}

export function allAtoms(molecule: Molecule, residues: number[]): number[] {
  return residues.flatMap((residue) => atomsOf(molecule.residues[residue]));
}

/** Or all atoms, where there is too little backbone to fix a turn. */
export function backboneAtoms(molecule: Molecule, residues: number[]): number[] {
  const polymer = residues.filter((residue) => molecule.residues[residue].inPolymer);
  const backbone = allAtoms(molecule, polymer).filter((atom) => isMainChain(molecule.atoms[atom].name));
  return backbone.length >= 3 ? backbone : allAtoms(molecule, residues);
}

export function fitDomain({ start, end }: Molecule, { name, residues }: Selection, atoms: number[]): Domain {
  const motion = superpose(start, end, atoms);
  return { name, residues, motion, rmsd: rmsdAfter(motion, start, end, atoms) };
}

/** The domain of each residue, or -1. */
export function ownersOf({ residues }: Molecule, domains: Selection[]): Int32Array {
  const owners = new Int32Array(residues.length).fill(-1);
  domains.forEach((domain, index) => domain.residues.forEach((residue) => owners[residue] = index));
  return owners;
}

/**
 * The domain that carries each residue along: its own, else the nearest along its chain, else the nearest in
 * space.
 */
export function carriersOf(molecule: Molecule, domains: Selection[]): Int32Array {
  const { residues, start, end } = molecule, carriers = ownersOf(molecule, domains);
  const members = domains.flatMap(({ residues }) => residues), queue = [...members];
  for (const from of queue) {
    for (const to of [from - 1, from + 1]) {
      if (carriers[to] !== -1 || residues[Math.max(from, to)].steps === 0) continue;
      carriers[to] = carriers[from];
      queue.push(to);
    }
  }
  residues.forEach(({ pivot, steps }, residue) => {
    if (carriers[residue] >= 0) return;
    const apart = (member: number): number =>
      distance(start, pivot, residues[member].pivot) + distance(end, pivot, residues[member].pivot);
    carriers[residue] = carriers[steps > 0 ? residue - 1 : least(members, apart)!];
  });
  return carriers;
}
