import { vec3 } from "../../libraries/gl_matrix.ts";
import type { Atom } from "../../planner/model/problem.ts";
import { centroid } from "../../planner/geometry/poses.ts";
import { distance } from "../geometry/points.ts";
import { least } from "../geometry/lists.ts";
import { atomOf, type PlacedAtom, type Residue, type Structure, traceAtom } from "../reading/model.ts";
import { standardAtom } from "../reading/names.ts";
import { longestStep } from "./alignment.ts";
import { findBonds } from "./bonds.ts";
import type { Molecule, SharedResidue } from "./molecule.ts";

/**
 * The atoms that two residues share. A mutated residue shares its backbone, and what else has one name in
 * both.
 */
export function pairAtoms(first: Residue, second: Residue): [PlacedAtom, PlacedAtom][] {
  const [firsts, seconds] = [first, second].map(({ name, inPolymer, atoms }) =>
    new Map(atoms.map((atom) => [inPolymer ? standardAtom(atom.name, name) : atom.name, atom]))
  );
  return [...firsts].flatMap(([name, atom]) => seconds.has(name) ? [[atom, seconds.get(name)!]] : []);
}

function pivotOf(residue: Residue, atoms: PlacedAtom[]): number {
  if (residue.inPolymer) return atoms.indexOf(traceAtom({ ...residue, atoms }));
  const middle = centroid(atoms.map(({ position }) => position));
  return atoms.indexOf(least(atoms, ({ position }) => vec3.distance(position, middle))!);
}

/** A step is measured generously, for cis bonds and poor models. */
const STEP_SLACK = 1.15;

/**
 * Counts the steps from each residue to the one before: by bond, else by number if the gap could be so short.
 */
function joinResidues(
  { atoms, start, end, residues, residueOf, bonds }: Molecule,
  numberSteps: number[],
): void {
  residues.forEach((residue, index) => {
    const before = residues[index - 1];
    if (!before?.inPolymer || !residue.inPolymer) return;
    const isBonded = bonds.slice(residue.first, residue.end).flat().some((atom) =>
      residueOf[atom] === index - 1
    );
    const span = Math.max(...[start, end].map((points) => distance(points, before.pivot, residue.pivot)));
    const steps = Math.max(1, numberSteps[index]), { chain, name } = atoms[residue.pivot];
    if (isBonded) residue.steps = 1;
    else if (chain === atoms[before.pivot].chain && span <= steps * STEP_SLACK * longestStep(name)) {
      residue.steps = steps;
    }
  });
}

/** The molecule that the paired residues make, and the atoms of either file that are in it. */
export function shareAtoms(
  structure: Structure,
  partners: Map<Residue, Residue>,
): { molecule: Molecule; kept: Set<PlacedAtom>[] } {
  const atoms: Atom[] = [];
  const placed: PlacedAtom[][] = [[], []];
  const residues: SharedResidue[] = [];
  const numberSteps: number[] = [];
  const chains: Molecule["chains"] = new Map();
  let previous: Residue | undefined;
  for (const { name, letter, segment, residues: own } of structure.chains) {
    // A ligand within a chain's records must not part its neighbours.
    for (const residue of own.toSorted((a, b) => Number(b.inPolymer) - Number(a.inPolymer))) {
      const partner = partners.get(residue), shared = partner ? pairAtoms(residue, partner) : [];
      if (shared.length === 0) continue;
      const first = atoms.length, pivot = first + pivotOf(residue, shared.map(([atom]) => atom));
      for (const both of shared) {
        atoms.push(atomOf(name, residue, both[0]));
        both.forEach((atom, side) => placed[side].push(atom));
      }
      residues.push({ first, end: atoms.length, pivot, inPolymer: residue.inPolymer, steps: 0 });
      numberSteps.push(
        previous
          ? Math.max(residue.number - previous.number, partner!.number - partners.get(previous)!.number)
          : 0,
      );
      chains.set(name, { letter, segment });
      previous = residue;
    }
  }
  const [start, end] = placed.map((side) => Float64Array.from(side.flatMap(({ position }) => position)));
  const residueOf = new Int32Array(atoms.length);
  residues.forEach(({ first, end }, index) => residueOf.fill(index, first, end));
  const molecule = {
    atoms,
    start,
    end,
    residues,
    residueOf,
    chains,
    ...findBonds({ atoms, start, end, residueOf }),
  };
  joinResidues(molecule, numberSteps);
  return { molecule, kept: placed.map((side) => new Set(side)) };
}
