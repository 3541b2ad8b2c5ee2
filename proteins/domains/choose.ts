import { indicesFrom, placePoints } from "../geometry/points.ts";
import { IDENTITY, invert } from "../geometry/poses.ts";
import { type Molecule, pivotAtom, polymerResidues } from "../pairing/molecule.ts";
import { backboneAtoms, type Domain, fitDomain, ownersOf } from "./domain.ts";
import { findDomains, leastDomainSize } from "./find.ts";
import { domainNamed, selectDomains, type Selection } from "./selection.ts";

export interface DomainOptions {
  /** Definitions such as `lid=A:122-159`. */
  domains?: string[];
  /** The name of the domain that stays still. */
  align?: string;
}

/** What definitions leave of a chain is taken for linkers, unless it is more than this share of the chain. */
const LINKERS_SHARE = 1 / 3;

/**
 * The residues in which domains are still to be found. DynDom's tables, for one, list only the moving
 * domains.
 */
function undefinedResidues(molecule: Molecule, given: Selection[]): number[] {
  const owners = ownersOf(molecule, given), polymer = polymerResidues(molecule);
  if (polymer.length === 0 && given.length === 0) return indicesFrom(0, owners.length);
  return [...Map.groupBy(polymer, (residue) => pivotAtom(molecule, residue).chain).values()].flatMap(
    (chain) => {
      const rest = chain.filter((residue) => owners[residue] < 0);
      const isDomain = rest.length >= Math.max(leastDomainSize(chain.length), LINKERS_SHARE * chain.length);
      return isDomain || rest.length === chain.length ? rest : [];
    },
  );
}

function bySize(a: Pick<Selection, "residues">, b: Pick<Selection, "residues">): number {
  return b.residues.length - a.residues.length || a.residues[0] - b.residues[0];
}

/**
 * The domains that are given, and those found in what they leave, the fixed one first and then by size.
 * Superposes the molecule's second conformation on its first by the fixed domain.
 */
export function chooseDomains(
  molecule: Molecule,
  { domains: definitions = [], align }: DomainOptions,
): Domain[] {
  const given = selectDomains(molecule, definitions), rest = undefinedResidues(molecule, given);
  const names = indicesFrom(1, 1000).map((number) => `domain${number}`).filter((name) =>
    !given.some((domain) => domain.name === name)
  );
  const found = (rest.length > 0 ? findDomains(molecule, rest) : []).map(({ following }) => ({
    residues: following,
  }))
    .sort(bySize).map(({ residues }, index) => ({ name: names[index], residues }));
  const selections = [...given, ...found].sort(bySize);
  const fixed = align === undefined ? selections[0] : domainNamed(selections, align);
  const fit = (selection: Selection): Domain =>
    fitDomain(molecule, selection, backboneAtoms(molecule, selection.residues));
  molecule.end = placePoints(invert(fit(fixed).motion), molecule.end);
  return [
    { ...fit(fixed), motion: IDENTITY },
    ...selections.filter((selection) => selection !== fixed).map(fit),
  ];
}
