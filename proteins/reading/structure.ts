import { gunzipSync } from "node:zlib";
import { InputError } from "../../planner/model/input_error.ts";
import { decodeText, MAX_FILE_BYTES, MIB, readBytes } from "../../files/text.ts";
import { buildAssembly, lieApart } from "./assembly.ts";
import { readChains } from "./chains.ts";
import { parseMmcif } from "./mmcif.ts";
import type { Structure } from "./model.ts";
import { isWater } from "./names.ts";
import { parsePdb } from "./pdb.ts";
import { undoPeriodicBox } from "./periodic_box.ts";
import { type AtomFilter, type FileRecords, readSite } from "./records.ts";

export interface StructureOptions {
  /** Which model of the file, counted from 1. With `all`, the models are the bodies of one assembly. */
  model?: number | "all";
  hydrogens?: boolean;
  /** Whether to keep what is no part of a polymer. */
  ligands?: boolean;
  /**
   * Builds the biological assembly of this name, or the first. A file that describes none may hold it as
   * models.
   */
  assembly?: string | true;
}

/** Reads PDB or mmCIF text, telling the two apart by content. */
export function parseRecords(text: string, wanted: AtomFilter, label: string): FileRecords {
  const parse = /^[ \t]*(loop_\s+)?_atom_site\./im.test(text) ? parseMmcif : parsePdb;
  const file = parse(text, wanted, label);
  if (file.models > 0) return file;
  throw new InputError(
    `${label}: has neither the ATOM records of a PDB file nor the atom_site loop of mmCIF`,
  );
}

export function parseStructure(text: string, label: string, options: StructureOptions = {}): Structure {
  const { model = 1, hydrogens = false, ligands = true, assembly } = options;
  const { records, ...header } = parseRecords(text, (found) => model === "all" || found === model, label);
  if (records.length === 0) {
    throw new InputError(`${label}: has no model ${model}; it holds ${header.models}`);
  }

  const sites = records.filter(({ residue }) => !isWater(residue)).map((record) => readSite(record, label))
    .filter(({ element }) => hydrogens || element !== "H");
  const structure: Structure = { label, chains: readChains(sites, ligands, label), ...header, notes: [] };
  if (structure.chains.length === 0) {
    throw new InputError(`${label}: holds only water and atoms that are left out`);
  }
  undoPeriodicBox(structure);
  if (
    assembly !== undefined && options.model === undefined && header.assemblies.length === 0 &&
    header.models > 1
  ) {
    const bodies = parseStructure(text, label, { hydrogens, ligands, model: "all" });
    if (lieApart(bodies.chains[0], bodies.chains[structure.chains.length])) return { ...bodies, models: 1 };
  }
  return assembly === undefined
    ? structure
    : buildAssembly(structure, assembly === true ? undefined : assembly);
}

function unzip(bytes: Uint8Array, path: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });
  } catch {
    throw new InputError(`${path}: damaged, or over the limit of ${MAX_FILE_BYTES / MIB} MiB once unzipped`);
  }
}

export async function readStructureText(path: string): Promise<string> {
  // Only titles and authors' names hold more than ASCII, and we read neither.
  return decodeText(unzip(await readBytes(path), path), path, { lenient: true });
}

export async function readStructure(path: string, options: StructureOptions = {}): Promise<Structure> {
  return parseStructure(await readStructureText(path), path, options);
}
