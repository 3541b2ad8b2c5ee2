import { gunzipSync } from "node:zlib";
import { InputError } from "../planner/model/input_error.ts";
import { decodeText, MAX_FILE_BYTES, MIB, readBytes } from "../files/text.ts";
import { parseMmcif } from "./mmcif.ts";
import { parsePdb } from "./pdb.ts";
import {
  type AtomRecord,
  describeAtom,
  type PlacedAtom,
  readSite,
  residueKey,
  type Site,
} from "./records.ts";

export interface StructureOptions {
  /** Which model of the file, counted from 1. */
  model?: number;
  hydrogens?: boolean;
  /** Whether to keep HETATM residues that are no part of a backbone. */
  ligands?: boolean;
}

/** One conformation: no water, and one location for each atom. */
export interface Structure {
  label: string;
  atoms: PlacedAtom[];
  /** How many the file holds. */
  models: number;
}

const WATER = /^(HOH|DOD|H2O|D2O|WAT|SOL|TIP[345]?|T[345]P|SPCE?)$/i;

/** Simulation programs leave chains blank and name segments. One name throughout is just the entry's code. */
function nameChainsBySegment(records: AtomRecord[]): void {
  const unnamed = records.filter(({ chain }) => chain === "");
  if (new Set(unnamed.map(({ segment }) => segment)).size < 2) return;
  for (const record of unnamed) record.chain = record.segment;
}

/** Keeps a residue's most occupied conformer whole, the first on a tie, rather than mixing several. */
function chooseLocations(sites: Site[], label: string): Site[] {
  const occupancy = (group: Site[]): number =>
    group.reduce((sum, site) => sum + site.occupancy, 0) / group.length;
  const conformers = Map.groupBy(sites.filter((site) => site.alternate), (site) => site.alternate);
  const ranked = [...conformers.values()].sort((a, b) => Math.round(1e6 * (occupancy(b) - occupancy(a))));
  const chosen = new Map<string, Site>();
  for (const site of sites.filter(({ alternate }) => !alternate)) {
    const twin = chosen.get(site.atom.name);
    if (twin) {
      throw new InputError(
        `${label}: line ${site.line}: atom ${describeAtom(site.atom)} is also on line ${twin.line}; ` +
          (isLigand(sites)
            ? "give a ligand's atoms names of their own, or leave it out with --no-ligands"
            : "give each chain its own name, and each residue its own number"),
      );
    }
    chosen.set(site.atom.name, site);
  }
  for (const site of ranked.flat()) {
    // Conformers may even be different amino acids.
    if (site.atom.residue === ranked[0][0].atom.residue && !chosen.has(site.atom.name)) {
      chosen.set(site.atom.name, site);
    }
  }
  return sites.filter((site) => chosen.get(site.atom.name) === site);
}

/** Modified residues such as selenomethionine are HETATM too, but have a peptide or sugar backbone. */
function isLigand(residue: Site[]): boolean {
  const has = (name: string): boolean => residue.some(({ atom }) => atom.name === name);
  const backbone = ["N", "CA", "C"].every(has) || ["P", "O3'", "C4'"].every(has);
  return residue.every(({ atom }) => atom.hetero) && !backbone;
}

/** Reads PDB or mmCIF text, telling the two apart by content. */
export function parseStructure(text: string, label: string, options: StructureOptions = {}): Structure {
  const { model = 1, hydrogens = false, ligands = true } = options;
  const parse = /^[ \t]*(loop_\s+)?_atom_site\./im.test(text) ? parseMmcif : parsePdb;
  const { records, models } = parse(text, model, label);
  if (models === 0) {
    throw new InputError(
      `${label}: has neither the ATOM records of a PDB file nor the atom_site loop of mmCIF`,
    );
  }
  if (records.length === 0) throw new InputError(`${label}: has no model ${model}; it holds ${models}`);

  const dry = records.filter(({ residue }) => !WATER.test(residue));
  nameChainsBySegment(dry);
  const sites = dry.map((record) => readSite(record, label))
    .filter(({ atom }) => hydrogens || atom.element !== "H");
  const atoms = [...Map.groupBy(sites, ({ atom }) => residueKey(atom)).values()]
    .filter((residue) => ligands || !isLigand(residue))
    .flatMap((residue) => chooseLocations(residue, label))
    .map(({ atom, position }) => ({ atom, position }));
  if (atoms.length === 0) throw new InputError(`${label}: holds only water and atoms that are left out`);
  return { label, atoms, models };
}

function unzip(bytes: Uint8Array, path: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES });
  } catch {
    throw new InputError(`${path}: damaged, or over the limit of ${MAX_FILE_BYTES / MIB} MiB once unzipped`);
  }
}

export async function readStructure(path: string, options: StructureOptions = {}): Promise<Structure> {
  // Only titles and authors' names hold more than ASCII, and we read neither.
  return parseStructure(
    decodeText(unzip(await readBytes(path), path), path, { lenient: true }),
    path,
    options,
  );
}
