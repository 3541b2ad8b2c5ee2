import { InputError } from "../../planner/model/input_error.ts";
import { decodeHybrid36 } from "./hybrid36.ts";
import type { Assembly } from "./model.ts";
import { type AtomFilter, type AtomRecord, type FileRecords, readCell } from "./records.ts";

/** A shifted line often still holds numbers, only wrong ones, so each must end where its columns do. */
const COORDINATE = /^(?=.{8}$) *[+-]?\d*\.\d+$/;

/** Counted from 1, as the standard does. */
function columnsOf(text: string): (first: number, last: number) => string {
  return (first, last) => text.slice(first - 1, last).trim();
}

function readRecord(text: string, line: number, model: number, piece: number, label: string): AtomRecord {
  const position = [30, 38, 46].map((start) => text.slice(start, start + 8));
  if (!position.every((field) => COORDINATE.test(field))) {
    throw new InputError(`${label}: line ${line}: expected x, y and z in columns 31-38, 39-46 and 47-54`);
  }
  const columns = columnsOf(text);
  // CHARMM and NAMD let a residue number of five digits run into the insertion code's column.
  const isLong = /^\d{5}$/.test(columns(23, 27));
  return {
    line,
    model,
    piece,
    hetero: /^HETATM/i.test(text),
    name: columns(13, 16),
    alternate: columns(17, 17),
    // The standard leaves column 21 blank; simulation programs put a fourth letter there.
    residue: columns(18, 21),
    chain: columns(22, 22),
    unit: columns(22, 22),
    number: isLong ? columns(23, 27) : decodeHybrid36(columns(23, 26), 4),
    insertion: isLong ? "" : columns(27, 27),
    position,
    occupancy: columns(55, 60),
    bFactor: columns(61, 66),
    segment: columns(73, 76),
    element: columns(77, 78),
  };
}

/** Adds a line of REMARK 350 to the assemblies. */
function readAssemblyRemark(text: string, assemblies: Assembly[]): void {
  const id = /BIOMOLECULE:\s*(\w+)/i.exec(text)?.[1];
  if (id !== undefined) assemblies.push({ id, parts: [] });
  const parts = assemblies.at(-1)?.parts ?? [];
  if (/APPLY THE FOLLOWING/i.test(text)) parts.push({ units: [], operators: [] });
  const part = parts.at(-1);
  if (!part) return;
  part.units.push(.../CHAINS:(.*)/i.exec(text)?.[1].match(/\b\w\b/g) ?? []);
  const [, row, numbers] = /BIOMT([123])\s+\d+(.*)/i.exec(text) ?? [];
  if (row === "1") part.operators.push([]);
  part.operators.at(-1)?.push(...(numbers?.match(/-?\d*\.\d+/g) ?? []).slice(0, 4).map(Number));
}

/** Some programs part their models with END alone. */
export function parsePdb(text: string, wanted: AtomFilter, label: string): FileRecords {
  const file: FileRecords = { records: [], models: 0, assemblies: [] };
  let inModel = false, piece = 0, number = 0;
  for (const [line] of text.matchAll(/[^\n]*\n?/g)) {
    number++;
    if (/^(ATOM(?![a-z])|HETATM)/i.test(line)) {
      if (!inModel) file.models++;
      inModel = true;
      if (!wanted(file.models, line.slice(12, 16).trim())) continue;
      file.records.push(readRecord(line, number, file.models, piece, label));
    } else if (/^(MODEL|ENDMDL|END)\b/i.test(line)) inModel = false;
    else if (/^TER/i.test(line)) piece++;
    else if (/^REMARK 350/i.test(line)) readAssemblyRemark(line, file.assemblies);
    else if (/^CRYST1/i.test(line) && (file.models === 0 || wanted(file.models + Number(!inModel), ""))) {
      // In a simulation's trajectory, each model has a box of its own.
      const columns = columnsOf(line);
      const angles = [columns(34, 40), columns(41, 47), columns(48, 54)];
      file.cell = readCell([columns(7, 15), columns(16, 24), columns(25, 33)], angles, columns(56, 66));
    } else if (/^\s+(ATOM|HETATM)\s*\d/i.test(line)) {
      throw new InputError(`${label}: line ${number}: an atom's record must start in column 1`);
    }
  }
  return file;
}
