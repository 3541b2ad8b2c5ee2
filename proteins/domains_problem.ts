// `generate domains`: two conformations as a planning problem, for `plan` and for campaigns.
import type { Problem } from "../planner/model/problem.ts";
import { checkBetween } from "../problems/generators/options.ts";
import { allAtoms, carriersOf, type Domain, fitDomain, ownersOf } from "./domains/domain.ts";
import { findDomains } from "./domains/find.ts";
import { findSkeleton } from "./domains/hinges.ts";
import { domainNamed, selectDomains, type Selection } from "./domains/selection.ts";
import { indicesFrom, placePoints } from "./geometry/points.ts";
import { invert } from "./geometry/poses.ts";
import { least } from "./geometry/lists.ts";
import { formatResidues, type Molecule, pivotAtom, polymerResidues } from "./pairing/molecule.ts";
import { type PairingOptions, pairStructures } from "./pairing/pair.ts";
import { coreProblem } from "./plan/problem.ts";
import { chooseCores } from "./plan/radius_scale.ts";
import { pairName, type Structure } from "./reading/model.ts";
import { describePairing } from "./report_text.ts";

export interface DomainsOptions extends PairingOptions {
  /** Definitions such as `lid=A:122-159`. With none, each chain is a domain, or several if it has hinges. */
  domains?: string[];
  /**
   * Multiplies every radius. `auto` is the largest value, from 0.7 to 1, that frees the rigid atoms at both
   * ends.
   */
  radiusScale?: number | "auto";
  /** The name of a domain on which the second conformation is first superposed, as a whole. */
  align?: string;
  /** Told of each fit's RMSD, of the atoms left out and of the radius scale. */
  onReport?: (line: string) => void;
}

const LEAST_SCALE = 0.01;

interface Parts {
  selections: Selection[];
  hasHinges: boolean;
  /** Loops and tails that go their own way, and would drag a fit with them. */
  strays: Set<number>;
}

/** Each chain with its ligands, parted at its hinges. */
function chainDomains(molecule: Molecule): Parts {
  const all = indicesFrom(0, molecule.residues.length), strays = new Set(polymerResidues(molecule));
  const chains = Map.groupBy(all, (residue) => pivotAtom(molecule, residue).chain);
  const selections = [...chains].flatMap(([chain, residues]) => {
    const name = chain || "unnamed", polymer = residues.filter((residue) => strays.has(residue));
    const found = polymer.length > 0 ? findDomains(molecule, polymer) : [];
    for (const residue of found.flatMap(({ following }) => following)) strays.delete(residue);
    if (found.length < 2) return [{ name, residues }];
    const parts = found.sort((a, b) => b.residues.length - a.residues.length)
      .map(({ residues }, index) => ({ name: `${name}${index + 1}`, residues }));
    const carriers = carriersOf(molecule, parts);
    return parts.map(({ name }, index) => ({
      name,
      residues: residues.filter((residue) => carriers[residue] === index),
    }));
  });
  return { selections, hasHinges: selections.length > chains.size, strays };
}

/** Rigid domains of van der Waals balls that must move from one conformation to another. */
export function generateDomains(start: Structure, end: Structure, options: DomainsOptions = {}): Problem {
  const { radiusScale = "auto", domains: definitions = [], onReport: report = () => {} } = options;
  if (radiusScale !== "auto") checkBetween("radius scale", radiusScale, LEAST_SCALE, 2);
  // A definition may name any chain that the files share.
  const pairing = pairStructures(start, end, {
      ...options,
      keepCopies: options.keepCopies || definitions.length > 0,
    }),
    { molecule } = pairing;
  describePairing(pairing).forEach((line) => report(line));

  const { selections, hasHinges, strays }: Parts = definitions.length > 0
    ? { selections: selectDomains(molecule, definitions), hasHinges: false, strays: new Set() }
    : chainDomains(molecule);
  const owners = ownersOf(molecule, selections);
  const unowned = indicesFrom(0, owners.length).filter((residue) => owners[residue] < 0);
  if (unowned.length > 0) {
    report(
      `left out as in no domain: ${allAtoms(molecule, unowned).length} atoms of ${
        formatResidues(molecule, unowned)
      }`,
    );
  }

  if (strays.size > 0) report(`flexible, and left out of the fits: ${formatResidues(molecule, strays)}`);
  const fit = (selection: Selection): Domain =>
    fitDomain(
      molecule,
      selection,
      allAtoms(molecule, selection.residues.filter((residue) => !strays.has(residue))),
    );
  const fixed = options.align !== undefined
    ? domainNamed(selections, options.align)
    : hasHinges
    ? least(selections, ({ residues }) => -residues.length)
    : undefined;
  if (fixed) molecule.end = placePoints(invert(fit(fixed).motion), molecule.end);
  const domains = selections.map(fit), skeleton = findSkeleton(molecule, domains);
  for (const { name, residues, rmsd } of domains) {
    const where = hasHinges ? ` (${formatResidues(molecule, residues)})` : "";
    report(`domain ${name}: ${allAtoms(molecule, residues).length} atoms, RMSD ${rmsd.toFixed(3)} Å${where}`);
  }
  const { cores, scale } = chooseCores(molecule, domains, skeleton, radiusScale, report);
  return coreProblem(pairName(start, end), molecule, { domains, cores, linkers: skeleton.linkers, scale });
}
