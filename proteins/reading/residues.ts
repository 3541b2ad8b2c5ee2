import { vec3 } from "../../libraries/gl_matrix.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { sumOf } from "../geometry/lists.ts";
import { atomOf, describeAtom, type Residue } from "./model.ts";
import { BACKBONE_LINKS, standardResidue } from "./names.ts";
import type { Site } from "./records.ts";

/** Peptide and phosphodiester bonds are 1.3 and 1.6 Å long, and nothing else comes within 2.4 Å. */
const LONGEST_LINK = 2.1;

function areLinked(before: Site[] = [], after: Site[] = []): boolean {
  return BACKBONE_LINKS.some(([tail, head]) => {
    const from = before.find(({ name }) => name === tail), to = after.find(({ name }) => name === head);
    return from && to && vec3.distance(from.position, to.position) < LONGEST_LINK;
  });
}

/**
 * Atom names do not tell: AMP has a nucleotide's and SAH an amino acid's. A residue is in the polymer if it
 * is bonded to a neighbour as a backbone is, or has a residue's name and stands among the polymer's records.
 */
function isInPolymer(run: Site[][], index: number): boolean {
  const isNamed = (sites?: Site[]): boolean =>
    sites !== undefined && standardResidue(sites[0].residue) !== undefined;
  const isPlain = (sites?: Site[]): boolean => isNamed(sites) && !sites![0].record.hetero;
  const [before, sites, after] = [run[index - 1], run[index], run[index + 1]];
  if (isPlain(sites) || areLinked(before, sites) || areLinked(sites, after)) return true;
  // A modified residue in a file of C-alpha atoms alone.
  return isNamed(sites) && sites.length === 1 && [before, after].some(isPlain);
}

/** Keeps a residue's most occupied conformer whole, the first on a tie, rather than mixing several. */
function chooseLocations(sites: Site[], refuse: (site: Site, twin: Site) => never): Site[] {
  const occupancy = (group: Site[]): number => sumOf(group, (site) => site.occupancy) / group.length;
  const conformers = Map.groupBy(sites, ({ record }) => record.alternate);
  const chosen = new Map<string, Site>();
  for (const site of conformers.get("") ?? []) {
    if (chosen.has(site.name)) refuse(site, chosen.get(site.name)!);
    chosen.set(site.name, site);
  }
  conformers.delete("");
  const ranked = [...conformers.values()].sort((a, b) => Math.round(1e6 * (occupancy(b) - occupancy(a))));
  for (const site of ranked.flat()) {
    // Conformers may even be different amino acids.
    if (site.residue === ranked[0][0].residue && !chosen.has(site.name)) chosen.set(site.name, site);
  }
  return sites.filter((site) => chosen.get(site.name) === site);
}

function residueOf(sites: Site[], inPolymer: boolean): Residue {
  const { residue: name, number, record: { insertion, hetero, unit } } =
    sites.findLast((site) => site.record.alternate) ?? sites[0];
  const atoms = sites.map(({ name, element, position }) => ({ name, element, position }));
  return { name, number, insertion, hetero, inPolymer, unit, atoms };
}

/** The residues of a run of records, given as each residue's sites. */
export function readResidues(run: Site[][], ligands: boolean, label: string): Residue[] {
  return run.flatMap((sites, index) => {
    const inPolymer = isInPolymer(run, index);
    if (!inPolymer && !ligands) return [];
    const refuse = (site: Site, twin: Site): never => {
      const atom = describeAtom(atomOf(site.record.chain, residueOf(sites, inPolymer), site));
      const advice = inPolymer
        ? "give each chain its own name, and each residue its own number"
        : "give a ligand's atoms names of their own, or leave it out with --no-ligands";
      throw new InputError(
        `${label}: line ${site.record.line}: atom ${atom} is also on line ${twin.record.line}; ${advice}`,
      );
    };
    return [residueOf(chooseLocations(sites, refuse), inPolymer)];
  });
}
