import { InputError } from "../planner/model/input_error.ts";
import type { Atom } from "../planner/model/problem.ts";
import { atomKey, describeAtom, residueKey } from "./records.ts";
import type { Structure } from "./structure.ts";

/** One atom in both conformations, named as in the first. */
export interface MatchedAtom {
  atom: Atom;
  start: number[];
  end: number[];
}

export function listChains(atoms: { atom: Atom }[]): string {
  return [...new Set(atoms.map(({ atom }) => atom.chain || "(blank)"))].join(", ");
}

/** Pairs atoms by chain, residue number, insertion code and name. `note` is told of all that do not pair. */
export function matchAtoms(start: Structure, end: Structure, note: (text: string) => void): MatchedAtom[] {
  const ends = new Map(end.atoms.map((placed) => [atomKey(placed.atom), placed]));
  const matched: MatchedAtom[] = [];
  const renamed = new Map<string, string>();
  for (const { atom, position } of start.atoms) {
    const partner = ends.get(atomKey(atom));
    if (!partner) continue;
    if (partner.atom.residue !== atom.residue) {
      // Two different ligands may share a number and an atom's name. A mutated residue shares its backbone.
      if (atom.hetero && partner.atom.hetero) continue;
      renamed.set(residueKey(atom), `${residueKey(atom)} is ${atom.residue}, then ${partner.atom.residue}`);
    }
    matched.push({ atom, start: position, end: partner.position });
  }

  const both = `${start.label} and ${end.label}`;
  if (matched.length === 0) {
    throw new InputError(
      `${both} have no atom in common; chains and residue numbers must agree ` +
        `(the chains are ${listChains(start.atoms)} in the first and ${listChains(end.atoms)} in the second)`,
    );
  }
  for (const [chain, atoms] of Map.groupBy(matched, ({ atom }) => atom.chain)) {
    const residues = [...new Set(atoms.map(({ atom }) => residueKey(atom)))];
    const differing = residues.filter((key) => renamed.has(key));
    if (differing.length > Math.max(1, residues.length / 2)) {
      throw new InputError(
        `${both} do not number chain ${
          chain || "(blank)"
        } alike: ${differing.length} of ${residues.length} ` +
          `residues differ (${renamed.get(differing[0])})`,
      );
    }
  }
  if (renamed.size > 0) {
    note(`residues whose name differs: ${renamed.size} (${renamed.values().next().value})`);
  }
  const kept = new Set(matched.map(({ atom }) => atomKey(atom)));
  for (const { label, atoms } of [start, end]) {
    const alone = atoms.filter(({ atom }) => !kept.has(atomKey(atom)));
    if (alone.length === 0) continue;
    note(`atoms left out as only in ${label}: ${alone.length} (the first is ${describeAtom(alone[0].atom)})`);
  }
  return matched;
}
