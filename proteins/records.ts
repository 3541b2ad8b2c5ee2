import { InputError } from "../planner/model/input_error.ts";
import type { Atom } from "../planner/model/problem.ts";
import { quote } from "../files/file_error.ts";
import { parseDecimal } from "../files/text.ts";
import { elementOf } from "./elements.ts";

/** An atom's fields as either format gives them: trimmed, and empty where the file has none. */
export interface AtomRecord {
  line: number;
  hetero: boolean;
  name: string;
  alternate: string;
  residue: string;
  chain: string;
  segment: string;
  number: string;
  insertion: string;
  position: string[];
  occupancy: string;
  element: string;
}

/** One model of a file, and how many the file holds. */
export interface ModelRecords {
  records: AtomRecord[];
  models: number;
}

export interface PlacedAtom {
  atom: Atom;
  position: number[];
}

/** An atom in one of its alternate locations. */
export interface Site extends PlacedAtom {
  line: number;
  alternate: string;
  occupancy: number;
}

const MAX_COORDINATE = 1e6;

export function readSite(record: AtomRecord, label: string): Site {
  const { line, alternate, chain, insertion, hetero } = record;
  const refuse = (field: string, text: string): never => {
    throw new InputError(`${label}: line ${line}: expected ${field}, got ${quote(text)}`);
  };
  // Older files write the primes of sugar atoms as stars.
  const name = record.name.toUpperCase().replaceAll("*", "'") || refuse("an atom name", "");
  const residue = record.residue.toUpperCase();
  if (!/^-?\d{1,9}$/.test(record.number)) refuse("a residue number", record.number);
  const position = record.position.map((text, axis) => {
    const value = parseDecimal(text) ?? NaN;
    return Math.abs(value) <= MAX_COORDINATE ? value : refuse(`the ${"xyz"[axis]} coordinate`, text);
  });
  const atom: Atom = {
    name,
    element: elementOf(record.element, name, residue),
    residue,
    chain,
    number: Number(record.number),
    ...(insertion && { insertion }),
    ...(hetero && { hetero }),
  };
  return { atom, position, line, alternate, occupancy: parseDecimal(record.occupancy) ?? 1 };
}

/** Such as `A:52B`, as a domain's definition would name it. */
export function residueKey({ chain, number, insertion = "" }: Atom): string {
  return `${chain}:${number}${insertion}`;
}

export function atomKey(atom: Atom): string {
  return `${residueKey(atom)} ${atom.name}`;
}

export function describeAtom(atom: Atom): string {
  return `${atom.name} of ${atom.residue} ${residueKey(atom).replace(/^:/, "")}`;
}
