import { median } from "../geometry/lists.ts";
import { squaredMiss } from "../geometry/superposition.ts";
import { longestStep } from "../pairing/alignment.ts";
import { atomsOf, type Molecule, pivotAtom } from "../pairing/molecule.ts";
import { type Domain, ownersOf } from "./domain.ts";

/** An atom that its domain's motion brings this near to its place in the second file counts as rigid. */
const RIGID = 2;
/** The C-alpha atoms of a disulfide are never farther apart. */
const BRIDGE_LENGTH = 7.5;

/** What holds two domains together: a stretch of chain, or a disulfide, between an anchor in each. */
export interface Linker {
  domains: [number, number];
  anchors: [number, number];
  /** How far apart the anchors' pivots can be. */
  reach: number;
  isBridge: boolean;
}

/** How the domains hang together. */
export interface Skeleton {
  /** By how much its domain's motion misses each atom. Infinite in no domain. */
  misses: Float64Array;
  /** For each residue that moves rigidly and is not next to a cut, its domain. Otherwise -1. */
  anchored: Int32Array;
  /** For each domain, the largest miss of a rigid atom. */
  tolerances: number[];
  linkers: Linker[];
  /** The domain that each one hangs from, in a tree whose root is the first. */
  parents: number[];
}

function findLinkers(molecule: Molecule, anchored: Int32Array): Linker[] {
  const { residues, atoms, bonds, residueOf } = molecule, linkers: Linker[] = [];
  const link = (from: number, to: number, reach: number, isBridge: boolean): void => {
    if (anchored[from] < 0 || anchored[to] < 0 || anchored[from] === anchored[to]) return;
    linkers.push({ domains: [anchored[from], anchored[to]], anchors: [from, to], reach, isBridge });
  };
  let anchor = -1, reach = 0;
  residues.forEach(({ steps }, residue) => {
    if (steps === 0) anchor = -1;
    reach += steps * longestStep(pivotAtom(molecule, residue).name);
    if (anchored[residue] < 0) return;
    if (anchor >= 0) link(anchor, residue, reach, false);
    [anchor, reach] = [residue, 0];
  });
  atoms.forEach(({ name }, atom) => {
    for (const other of name === "SG" ? bonds[atom] : []) {
      if (other > atom && atoms[other].name === "SG") {
        link(residueOf[atom], residueOf[other], BRIDGE_LENGTH, true);
      }
    }
  });
  return linkers;
}

/** Breadth first along the linkers. A domain that none leads to hangs from the first. */
function hangDomains(count: number, linkers: Linker[]): number[] {
  const parents = new Map<number, number>();
  for (let root = 0; root < count; root++) {
    if (!parents.has(root)) parents.set(root, 0);
    for (const parent of parents.keys()) {
      for (const { domains } of linkers.filter(({ domains }) => domains.includes(parent))) {
        for (const child of domains) if (!parents.has(child)) parents.set(child, parent);
      }
    }
  }
  return Array.from({ length: count }, (_, domain) => parents.get(domain)!);
}

export function findSkeleton(molecule: Molecule, domains: Domain[]): Skeleton {
  const { residues, start, end } = molecule, owners = ownersOf(molecule, domains);
  const misses = new Float64Array(molecule.atoms.length).fill(Infinity);
  const anchored = new Int32Array(residues.length).fill(-1);
  const isCut = (residue: number): boolean =>
    residues[residue]?.steps === 1 && owners[residue] !== owners[residue - 1] &&
    Math.min(owners[residue], owners[residue - 1]) >= 0;
  const tolerances = domains.map(({ residues: members, motion }, domain) => {
    for (const atom of members.flatMap((residue) => atomsOf(residues[residue]))) {
      misses[atom] = Math.sqrt(squaredMiss(motion, start, end, atom));
    }
    // Even a domain that is far from rigid keeps its better half.
    const tolerance = Math.max(RIGID, median(members.map((residue) => misses[residues[residue].pivot])));
    const rigid = members.filter((residue) => misses[residues[residue].pivot] <= tolerance);
    const inner = rigid.filter((residue) => !isCut(residue) && !isCut(residue + 1));
    for (const residue of inner.length > 0 ? inner : rigid) anchored[residue] = domain;
    return tolerance;
  });
  const linkers = findLinkers(molecule, anchored);
  return { misses, anchored, tolerances, linkers, parents: hangDomains(domains.length, linkers) };
}

/**
 * The residues that bend in a linker: those between its anchors, or the anchors if the files have none
 * between.
 */
export function hingeResidues({ anchors: [from, to], isBridge }: Linker): number[] {
  if (isBridge) return [];
  return to === from + 1 ? [from, to] : Array.from({ length: to - from - 1 }, (_, k) => from + 1 + k);
}
