import { connect, emptyGraph, type Graph } from "../geometry/graph.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, indicesFrom, pickPoints, type Points } from "../geometry/points.ts";
import { longestStep } from "../pairing/alignment.ts";
import { type Molecule, pivotAtom } from "../pairing/molecule.ts";

/** Some of a molecule's residues as one point each. */
export interface Trace {
  start: Points;
  end: Points;
  all: number[];
  /** Whether each follows the one before in its chain. */
  joined: boolean[];
  /** Residues that are joined, or near each other in both conformations. */
  contacts: Graph;
  /** The residues of each chain. */
  chains: number[][];
}

/**
 * In steps of the chain: 9.5 Å between C-alpha atoms, which reaches across a sheet and between packed
 * helices.
 */
const CONTACT_STEPS = 2.5;

export function traceOf(molecule: Molecule, residues: number[]): Trace {
  const pivots = residues.map((residue) => molecule.residues[residue].pivot);
  const all = indicesFrom(0, residues.length);
  const [start, end] = [molecule.start, molecule.end].map((points) => pickPoints(points, pivots));
  const joined = residues.map((residue, k) =>
    residues[k - 1] === residue - 1 && molecule.residues[residue].steps > 0
  );
  const reaches = pivots.map((pivot) => CONTACT_STEPS * longestStep(molecule.atoms[pivot].name) / 2);
  const contacts = emptyGraph(residues.length);
  for (const [i, j] of eachNearPair(start, all, 2 * reaches.reduce((a, b) => Math.max(a, b), 1))) {
    if (Math.max(distance(start, i, j), distance(end, i, j)) < reaches[i] + reaches[j]) {
      connect(contacts, i, j);
    }
  }
  for (const k of all) if (joined[k]) connect(contacts, k - 1, k);
  const chains = [...Map.groupBy(all, (k) => pivotAtom(molecule, residues[k]).chain).values()];
  return { start, end, all, joined, contacts, chains };
}
