import { InputError } from "../../planner/model/input_error.ts";
import { quote } from "../../files/file_error.ts";
import { parseDecimal } from "../../files/text.ts";
import { elementOf } from "./elements.ts";
import type { Assembly, Cell, PlacedAtom } from "./model.ts";

/** An atom's fields as either format gives them: trimmed, and empty where the file has none. */
export interface AtomRecord {
  line: number;
  /** Counted from 1. */
  model: number;
  /** How many TER records came before it. */
  piece: number;
  hetero: boolean;
  name: string;
  alternate: string;
  residue: string;
  chain: string;
  segment: string;
  unit: string;
  number: string;
  insertion: string;
  position: string[];
  occupancy: string;
  bFactor: string;
  element: string;
}

/** Whether to keep an atom, given its model and its name. */
export type AtomFilter = (model: number, name: string) => boolean;

export interface FileRecords {
  records: AtomRecord[];
  /** How many the file holds. */
  models: number;
  cell?: Cell;
  assemblies: Assembly[];
}

/** An atom in one of its alternate locations. */
export interface Site extends PlacedAtom {
  record: AtomRecord;
  residue: string;
  number: number;
  occupancy: number;
}

const MAX_COORDINATE = 1e6;

export function readSite(record: AtomRecord, label: string): Site {
  const refuse = (field: string, text: string): never => {
    throw new InputError(`${label}: line ${record.line}: expected ${field}, got ${quote(text)}`);
  };
  // Older files write the primes of sugar atoms as stars.
  const name = record.name.toUpperCase().replaceAll("*", "'") || refuse("an atom name", "");
  const residue = record.residue.toUpperCase();
  if (!/^-?\d{1,9}$/.test(record.number)) refuse("a residue number", record.number);
  const position = record.position.map((text, axis) => {
    const value = parseDecimal(text) ?? NaN;
    return Math.abs(value) <= MAX_COORDINATE ? value : refuse(`the ${"xyz"[axis]} coordinate`, text);
  });
  return {
    name,
    element: elementOf(record.element, name, residue),
    position,
    record,
    residue,
    number: Number(record.number),
    occupancy: parseDecimal(record.occupancy) ?? 1,
  };
}

/** Structures from NMR and microscopy have a stand-in cell of 1 Å. */
const LEAST_CELL = 5;

/** Undefined unless the fields are those of a real cell. */
export function readCell(lengths: string[], angles: string[], spaceGroup: string): Cell | undefined {
  const cell = { lengths: lengths.map(Number), angles: angles.map(Number), spaceGroup: spaceGroup || "P 1" };
  const isCorner = cell.angles.every((angle, k, all) => angle < all[(k + 1) % 3] + all[(k + 2) % 3]) &&
    cell.angles[0] + cell.angles[1] + cell.angles[2] < 360;
  return isCorner && cell.lengths.every((length) => length >= LEAST_CELL && length < MAX_COORDINATE)
    ? cell
    : undefined;
}
