import type { Atom } from "../../planner/model/problem.ts";
import { ownersOf } from "../domains/domain.ts";
import type { Selection } from "../domains/selection.ts";
import type { Molecule } from "../pairing/molecule.ts";

/** All that a movie file says besides coordinates. Atoms come chain by chain. */
export interface Cast {
  atoms: Atom[];
  /** For each atom, the index of its domain, or -1. It goes into the B-factor column. */
  domainOf: number[];
  /** Where a file has room for the domains' names. */
  domains: string[];
  /** What the first file calls each chain, if that is known. */
  chains?: Molecule["chains"];
}

export function castOf(molecule: Molecule, domains: Selection[]): Cast {
  const owners = ownersOf(molecule, domains);
  return {
    atoms: molecule.atoms,
    domainOf: Array.from(molecule.residueOf, (residue) => owners[residue]),
    domains: domains.map(({ name }) => name),
    chains: molecule.chains,
  };
}
