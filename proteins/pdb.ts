import { InputError } from "../planner/model/input_error.ts";
import type { AtomRecord, ModelRecords } from "./records.ts";

/** A shifted line often still holds numbers, only wrong ones, so each must end where its columns do. */
const COORDINATE = /^(?=.{8}$) *[+-]?\d*\.\d+$/;

function readRecord(text: string, line: number, label: string): AtomRecord {
  const position = [30, 38, 46].map((start) => text.slice(start, start + 8));
  if (!position.every((field) => COORDINATE.test(field))) {
    throw new InputError(`${label}: line ${line}: expected x, y and z in columns 31-38, 39-46 and 47-54`);
  }
  const columns = (first: number, last: number): string => text.slice(first - 1, last).trim();
  return {
    line,
    hetero: /^HETATM/i.test(text),
    name: columns(13, 16),
    alternate: columns(17, 17),
    // The standard leaves column 21 blank; simulation programs put a fourth letter there.
    residue: columns(18, 21),
    chain: columns(22, 22),
    number: columns(23, 26),
    insertion: columns(27, 27),
    position,
    occupancy: columns(55, 60),
    segment: columns(73, 76),
    element: columns(77, 78),
  };
}

/** The atoms of one model, counted from 1. Some programs part their models with END alone. */
export function parsePdb(text: string, model: number, label: string): ModelRecords {
  const records: AtomRecord[] = [];
  let models = 0;
  let inModel = false;
  for (const [index, line] of text.split("\n").entries()) {
    if (/^(MODEL|ENDMDL|END)\b/i.test(line)) inModel = false;
    if (/^\s+(ATOM|HETATM)\s*\d/i.test(line)) {
      throw new InputError(`${label}: line ${index + 1}: an atom's record must start in column 1`);
    }
    if (!/^(ATOM(?![a-z])|HETATM)/i.test(line)) continue;
    if (!inModel) models++;
    inModel = true;
    if (models === model) records.push(readRecord(line, index + 1, label));
  }
  return { records, models };
}
