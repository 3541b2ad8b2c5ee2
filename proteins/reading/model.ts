import { basename } from "node:path";
import type { Atom } from "../../planner/model/problem.ts";
import { TRACE_ATOMS } from "./names.ts";

export interface PlacedAtom {
  name: string;
  element: string;
  position: number[];
}

export interface Residue {
  name: string;
  number: number;
  insertion: string;
  hetero: boolean;
  /** Otherwise it is a ligand or an ion. */
  inPolymer: boolean;
  /** What the file's assemblies call the part that holds it. */
  unit: string;
  atoms: PlacedAtom[];
}

export interface Chain {
  /** Unique in its structure. */
  name: string;
  /** The file's own chain identifier and segment, which several chains may share. */
  letter: string;
  segment: string;
  residues: Residue[];
}

/** The three rows of an affine map, each three factors and an offset. */
export type Operator = number[];

/** A biological assembly: each part is some units of the file, copied by each of some operators. */
export interface Assembly {
  id: string;
  parts: { units: string[]; operators: Operator[] }[];
}

/** A crystal's unit cell, or a simulation's periodic box. */
export interface Cell {
  lengths: number[];
  /** In degrees. */
  angles: number[];
  spaceGroup: string;
}

/** One conformation: no water, and one location for each atom. */
export interface Structure {
  label: string;
  chains: Chain[];
  /** How many the file holds. */
  models: number;
  cell?: Cell;
  assemblies: Assembly[];
  /** What was done to the file's coordinates, for the report. */
  notes: string[];
}

export function traceAtom({ atoms }: Residue): PlacedAtom {
  return TRACE_ATOMS.map((name) => atoms.find((atom) => atom.name === name)).find(Boolean) ?? atoms[0];
}

export function polymerOf(chain: Chain): Residue[] {
  return chain.residues.filter(({ inPolymer }) => inPolymer);
}

export function atomOf(chain: string, residue: Residue, { name, element }: PlacedAtom): Atom {
  const { number, insertion, hetero } = residue;
  return {
    name,
    element,
    residue: residue.name,
    chain,
    number,
    ...(insertion && { insertion }),
    ...(hetero && { hetero }),
  };
}

/** Such as `A:52B`, as a domain's definition would name it. */
export function residueKey(
  { chain, number, insertion = "" }: Pick<Atom, "chain" | "number" | "insertion">,
): string {
  return `${chain}:${number}${insertion}`;
}

export function describeResidue(atom: Atom): string {
  return `${atom.residue} ${residueKey(atom).replace(/^:/, "")}`;
}

export function describeAtom(atom: Atom): string {
  return `${atom.name} of ${describeResidue(atom)}`;
}

export function describeChain(name: string): string {
  return name || "(blank)";
}

/** Such as `4ake-to-1ake`. */
export function pairName(start: Structure, end: Structure): string {
  return [start, end].map(({ label }) => basename(label).replace(/(\.\w+)?(\.gz)?$/i, "").slice(0, 90)).join(
    "-to-",
  );
}
