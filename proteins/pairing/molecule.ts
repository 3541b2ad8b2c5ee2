import type { Atom } from "../../planner/model/problem.ts";
import type { Graph } from "../geometry/graph.ts";
import { runsOf } from "../geometry/lists.ts";
import { indicesFrom, type Points } from "../geometry/points.ts";
import { residueKey } from "../reading/model.ts";

/** A residue or ligand that both files have. */
export interface SharedResidue {
  /** Its atoms are those from `first` up to, and without, `end`. */
  first: number;
  end: number;
  /** The atom that stands for it: the C-alpha of an amino acid, and the most central one of a ligand. */
  pivot: number;
  inPolymer: boolean;
  /**
   * How many steps along its chain it lies from the residue before: more than 1 across a gap, 0 if not
   * joined.
   */
  steps: number;
}

/** All that two structures share, named and ordered as in the first. */
export interface Molecule {
  atoms: Atom[];
  start: Points;
  end: Points;
  residues: SharedResidue[];
  /** For each atom. */
  residueOf: Int32Array;
  /** Covalent bonds. */
  bonds: Graph;
  /** A metal and an atom that holds it in both files. */
  coordination: [number, number][];
  /** What the first file calls each chain. */
  chains: Map<string, { letter: string; segment: string }>;
}

export function atomsOf({ first, end }: SharedResidue): number[] {
  return indicesFrom(first, end);
}

export function pivotAtom({ atoms, residues }: Molecule, residue: number): Atom {
  return atoms[residues[residue].pivot];
}

export function polymerResidues({ residues }: Molecule): number[] {
  return indicesFrom(0, residues.length).filter((index) => residues[index].inPolymer);
}

/** Runs of neighbours in the files as a domain's definition would give them, such as `A:1-29,60-121,B:5`. */
export function formatRuns(runs: Pick<Atom, "chain" | "number" | "insertion">[][]): string {
  return runs.map((run, index) => {
    const [first, last] = [run[0], run.at(-1)!].map((residue) =>
      residueKey({ ...residue, chain: "" }).slice(1)
    );
    const chain = run[0].chain === runs[index - 1]?.[0].chain ? "" : `${run[0].chain}:`;
    return chain + (first === last ? first : `${first}-${last}`);
  }).join(",");
}

export function formatResidues(molecule: Molecule, residues: Iterable<number>): string {
  const runs = runsOf([...residues].sort((a, b) => a - b), (residue, previous) => {
    const [a, b] = [previous, residue].map((index) => pivotAtom(molecule, index));
    const isNext = b.number === a.number + 1 ||
      (molecule.residues[residue].inPolymer && b.number >= a.number);
    return residue === previous + 1 && a.chain === b.chain && isNext;
  });
  return formatRuns(runs.map((run) => run.map((residue) => pivotAtom(molecule, residue))));
}
