// A movie file as the viewer draws it: a trace through each chain, coloured by domain.
import { basename } from "node:path";
import { vec3 } from "../../libraries/gl_matrix.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { longestStep } from "../pairing/alignment.ts";
import { cifRows } from "../reading/cif_rows.ts";
import { type AtomRecord, readSite, type Site } from "../reading/records.ts";
import { parseRecords, readStructureText } from "../reading/structure.ts";
import { DOMAIN_CATEGORY } from "../writing/mmcif.ts";
import { DOMAIN_REMARK } from "../writing/pdb.ts";

export interface BackbonePoint {
  chain: string;
  residue: string;
  number: number;
  /** An index into the domains, or -1 for a flexible residue. */
  domain: number;
  /** Whether the trace comes here from the point before. */
  joined: boolean;
}

export interface BackboneMovie {
  name: string;
  domains: string[];
  points: BackbonePoint[];
  /** x, y and z for each point. */
  frames: number[][];
}

export function isMovieFile(path: string): boolean {
  return /\.(pdb|ent|cif|mmcif)(\.gz)?$/i.test(path);
}

function statedDomains(text: string, label: string): string[] {
  const header = text.slice(0, text.search(/^(ATOM|HETATM|_atom_site\.)/im));
  const remarks = [...header.matchAll(new RegExp(`^${DOMAIN_REMARK} \\d+ (.*)`, "gm"))].map(([, name]) =>
    name.trim()
  );
  if (!header.includes(`_${DOMAIN_CATEGORY}.`)) return remarks;
  return [...cifRows(header, label)].filter(({ category }) => category === DOMAIN_CATEGORY).map(({ get }) =>
    get("name")
  );
}

/** Harrier's files have each atom's domain in the B-factor column. Any other file is coloured by chain. */
function colourings(sites: Site[], stated: string[]): { domains: string[]; indices: number[] } {
  const columns = sites.map(({ record }) => Number(record.bFactor || NaN)), distinct = new Set(columns);
  if (stated.length > 0) {
    return {
      domains: stated,
      indices: columns.map((index) => index in stated ? index : -1),
    };
  }
  if (distinct.size > 1 && [...Array(distinct.size).keys()].every((index) => distinct.has(index))) {
    return { domains: Array.from(distinct, (_, index) => `domain ${index}`), indices: columns };
  }
  const chains = [...new Set(sites.map(({ record }) => record.chain))];
  return {
    domains: chains.map((chain) => `chain ${chain}`.trim()),
    indices: sites.map(({ record }) => chains.indexOf(record.chain)),
  };
}

function traceSites(records: AtomRecord[], label: string): Site[] {
  const isSameResidue = (a: AtomRecord, b?: AtomRecord): boolean =>
    a.number === b?.number && a.insertion === b.insertion && a.chain === b.chain;
  return records.filter((record, k) => !(record.alternate && isSameResidue(record, records[k - 1])))
    .map((record) => readSite(record, label)).filter(({ element }) => element === "C");
}

export async function readBackboneMovie(path: string): Promise<BackboneMovie> {
  const text = await readStructureText(path);
  const { records } = parseRecords(text, (_, name) => /^(CA|C4['*])$/i.test(name), path);
  const models = [...Map.groupBy(records, ({ model }) => model).values()].map((model) =>
      traceSites(model, path)
    ),
    [first = []] = models;
  if (first.length === 0) throw new InputError(`${path}: has no backbone to draw, neither CA nor C4' atoms`);
  const odd = models.findIndex(({ length }) => length !== first.length);
  if (odd >= 0) {
    throw new InputError(
      `${path}: model ${odd + 1} has ${models[odd].length} residues, and the first has ${first.length}`,
    );
  }

  const { domains, indices } = colourings(first, statedDomains(text, path));
  const points = first.map(({ name, residue, number, position, record: { chain, segment } }, k) => {
    const before = first[k - 1];
    const isSameChain = before?.record.chain === chain && before.record.segment === segment;
    const joined = isSameChain && vec3.distance(position, before.position) < 1.2 * longestStep(name);
    return { chain, residue, number, domain: indices[k], joined };
  });
  const frames = models.map((sites) =>
    sites.flatMap(({ position }) => position.map((value) => Math.round(100 * value) / 100))
  );
  return { name: basename(path), domains, points, frames };
}
