// What a frame keeps of the files' own geometry. Every value goes linearly from the first file's to the
// second's, so both ends meet all restraints, and no dictionary of ideal values is needed.
import { reachable } from "../geometry/graph.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, indicesFrom, signedVolume, torsion } from "../geometry/points.ts";
import { longestStep } from "../pairing/alignment.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { LEAST_CHIRAL_VOLUME } from "../pairing/symmetric_atoms.ts";

/** Restraints on `arity` atoms each, with the value at the start and at the end for each. */
export interface Terms {
  arity: 2 | 4;
  atoms: Int32Array;
  values: Float64Array;
}

export interface Restraints {
  /** Covalent bonds. */
  bonds: Terms;
  /** Angles, as the distance between their outer atoms, and the distances of metals to their ligands. */
  angles: Terms;
  /** The most that lies across residues that the files lack, and across a bond that only one file has. */
  gaps: Terms;
  /** Signed volumes, which keep centres from inverting, and rings and peptides flat. */
  volumes: Terms;
}

/** Heavy atoms nearer than this clash. */
export const CLASH = 2;
/** Disulfides and metal sites lie a hair above that limit, and rounding must not take them under. */
const ABOVE_CLASH = CLASH + 0.06;

/** What a pair's distance goes from and to, or its least distance if `most` caps that. */
export function endLengths(
  { start, end }: Molecule,
  i: number,
  j: number,
  most: number = Infinity,
): [number, number] {
  const was = distance(start, i, j);
  const is = distance(end, i, j);
  const floor = Math.min(was, is) < CLASH ? 0 : ABOVE_CLASH;
  return [Math.max(Math.min(was, most), floor), Math.max(Math.min(is, most), floor)];
}

function pack(arity: 2 | 4, tuples: number[][], valuesOf: (tuple: number[]) => number[]): Terms {
  return {
    arity,
    atoms: Int32Array.from(tuples.flatMap((tuple) => tuple.slice(0, arity))),
    values: Float64Array.from(tuples.flatMap(valuesOf)),
  };
}

/**
 * Twisting about these bonds is not free: those in small rings, and those between flat centres, as a
 * peptide's.
 */
function stiffTorsions({ bonds, atoms, start, end }: Molecule, pairs: number[][]): number[][] {
  const isFlat = (atom: number): boolean => {
    const [a, b, c] = bonds[atom];
    if (bonds[atom].length === 2) return atoms[atom].element === "N";
    return bonds[atom].length === 3 && Math.abs(signedVolume(start, atom, a, b, c)) < LEAST_CHIRAL_VOLUME;
  };
  return pairs.flatMap(([b, c]) => {
    const a = bonds[b].find((atom) => atom !== c), d = bonds[c].findLast((atom) => atom !== b);
    if (a === undefined || d === undefined || a === d) return [];
    const [was, is] = [start, end].map((points) => Math.cos(torsion(points, a, b, c, d)));
    // Where cis becomes trans the bond must twist after all.
    if (was * is < 0.5) return [];
    const isNear = (atom: number): boolean => distance(start, atom, b) < 3.1;
    const isInRing = reachable(bonds, c, (from, to) => isNear(to) && (from !== c || to !== b)).includes(b);
    return isInRing || (isFlat(b) && isFlat(c)) ? [[b, a, c, d]] : [];
  });
}

/**
 * The pivots of residues that follow each other with no bond between them, and the steps from one to the
 * other.
 */
function unbondedSteps({ residues, bonds, residueOf }: Molecule): number[][] {
  return residues.flatMap(({ pivot, steps, first, end }, residue) => {
    const isBonded = bonds.slice(first, end).flat().some((atom) => residueOf[atom] === residue - 1);
    return steps === 0 || isBonded ? [] : [[residues[residue - 1].pivot, pivot, steps]];
  });
}

/** Heavy atoms that only one file has as near as a bond. It may be one that forms or breaks. */
function fleetingBonds({ atoms, bonds, start, end }: Molecule): number[][] {
  const heavy = indicesFrom(0, atoms.length).filter((atom) => atoms[atom].element !== "H");
  return [start, end].flatMap((points) => [...eachNearPair(points, heavy, CLASH)]).filter(([i, j]) =>
    !bonds[i].includes(j)
  );
}

export function restraintsOf(molecule: Molecule): Restraints {
  const { bonds, coordination, atoms, start, end } = molecule;

  const lengths = ([i, j]: number[]): number[] => endLengths(molecule, i, j);
  const pairs = bonds.flatMap((others, i) => others.filter((j) => j > i).map((j) => [i, j]));
  const corners = bonds.flatMap((others) => others.flatMap((i, k) => others.slice(k + 1).map((j) => [i, j])));
  const centres = bonds.flatMap((others, centre) =>
    others.length >= 3 ? [[centre, ...others.slice(0, 3)]] : []
  );

  const unbonded = unbondedSteps(molecule);
  // A file of C-alpha atoms alone has these for bonds.
  const traceBonds = unbonded.filter(([, , steps]) => steps === 1);
  const gaps = [
    ...unbonded.filter(([, , steps]) => steps > 1),
    ...fleetingBonds(molecule).map(([i, j]) => [i, j, 0]),
  ];
  const longest = ([i, j, steps]: number[]): number =>
    Math.max(...lengths([i, j]), steps * longestStep(atoms[j].name) - 0.1);
  return {
    bonds: pack(2, [...pairs, ...traceBonds], lengths),
    angles: pack(2, [...corners, ...coordination], lengths),
    gaps: pack(2, gaps, (gap) => [longest(gap), longest(gap)]),
    volumes: pack(
      4,
      [...centres, ...stiffTorsions(molecule, pairs)],
      ([origin, a, b, c]) => [start, end].map((points) => signedVolume(points, origin, a, b, c)),
    ),
  };
}

/** The terms that involve an atom that can move. */
export function termsAmong({ arity, atoms, values }: Terms, mobility: Float64Array): Terms {
  const kept: number[] = [];
  for (let at = 0; at < atoms.length; at++) {
    const term = Math.floor(at / arity);
    if (mobility[atoms[at]] > 0 && kept.at(-1) !== term) kept.push(term);
  }
  return {
    arity,
    atoms: Int32Array.from(
      { length: arity * kept.length },
      (_, at) => atoms[arity * kept[Math.floor(at / arity)] + at % arity],
    ),
    values: Float64Array.from({ length: 2 * kept.length }, (_, at) => values[2 * kept[at >> 1] + at % 2]),
  };
}
