import { round } from "../problems/generators/options.ts";
import { backboneAtoms, carriersOf, ownersOf } from "./domains/domain.ts";
import { hingeResidues } from "./domains/hinges.ts";
import { degrees, screwOf, seenFrom } from "./geometry/poses.ts";
import { sumOf } from "./geometry/lists.ts";
import { rmsdAfter, squaredMiss, superpose } from "./geometry/superposition.ts";
import type { Morph } from "./morph.ts";
import { measureFrames, type Measurements } from "./movie/measure.ts";
import type { LeftOut } from "./pairing/left_out.ts";
import { formatResidues, polymerResidues } from "./pairing/molecule.ts";
import type { PairedChains } from "./pairing/pair.ts";

export interface DomainReport {
  name: string;
  /** As `--domain` takes them. */
  residues: string;
  /** In degrees, against the fixed domain. */
  angle: number;
  /** Of its backbone, after a fit of its own. */
  rmsd: number;
  /** In residues. */
  size: number;
  /**
   * It turns by the right hand about `axis` through `point`, and slides along it. The fixed domain has none.
   */
  screw?: { axis: number[]; point: number[]; slide: number };
  /**
   * The residues that bend between it and each domain that it is joined to, and the angle between the two.
   */
  hinges: { to: string; residues: string; angle: number }[];
}

export interface MorphReport {
  format: 1;
  domains: DomainReport[];
  /** Residues of the polymers that are in no domain. */
  flexible: string;
  pairing: PairedChains[];
  leftOut: LeftOut[];
  notes: string[];
  /** Of the rigid cores and their tethers, at every instant. Nothing else in the report is a proof. */
  proved: {
    holds: boolean;
    method: string;
    obstruction?: string;
    coreAtoms: number;
    radiusScale: number;
    clearance: number;
    tethers: number;
    edges: number;
  };
  /** Of all atoms, in the movie's frames. */
  measured: Measurements & {
    atoms: number;
    /** The farthest that a core's atom lies from its place on the proved path. */
    coreDeviation: number;
    /** Between the two backbones, after the best fit of the whole. */
    rmsd: number;
    /** The share of that deviation's square which the domains' rigid motions account for. */
    explained: number;
  };
  warnings: string[];
}

function describeDomains({ molecule, domains, skeleton }: Morph): DomainReport[] {
  return domains.map(({ name, residues, motion, rmsd }, index) => {
    const { angle, ...screw } = screwOf(motion);
    const linkers = skeleton.linkers.filter(({ domains, isBridge }) => !isBridge && domains.includes(index));
    const hinges = [...Map.groupBy(linkers, ({ domains: [a, b] }) => domains[a === index ? b : a])].map((
      [other, linkers],
    ) => ({
      to: other.name,
      residues: formatResidues(molecule, linkers.flatMap(hingeResidues)),
      angle: degrees(screwOf(seenFrom(other.motion, motion)).angle),
    }));
    return {
      name,
      residues: formatResidues(molecule, residues),
      angle: degrees(angle),
      rmsd,
      size: residues.length,
      ...(index > 0 && { screw }),
      hinges,
    };
  });
}

function explainChange({ molecule, domains }: Morph): { rmsd: number; explained: number } {
  const { start, end, residues, residueOf } = molecule, carriers = carriersOf(molecule, domains);
  const backbone = backboneAtoms(molecule, [...residues.keys()]);
  const rmsd = rmsdAfter(superpose(start, end, backbone), start, end, backbone);
  const left =
    sumOf(backbone, (atom) => squaredMiss(domains[carriers[residueOf[atom]]].motion, start, end, atom)) /
    backbone.length;
  return { rmsd, explained: domains.length > 1 && left < rmsd ** 2 ? 1 - left / rmsd ** 2 : 0 };
}

function coreDeviation({ molecule, cores, frames, shares, motionsAt }: Morph): number {
  let most = 0;
  frames.forEach((frame, index) => {
    const motions = motionsAt(shares[index]);
    cores.forEach((core, k) =>
      core.forEach((atom) => most = Math.max(most, squaredMiss(motions[k], molecule.start, frame, atom)))
    );
  });
  return Math.sqrt(most);
}

/** Two crystals of one conformation differ by about this RMSD. */
const NOISE = 0.5;
const LIMITS = { explained: 0.5, domainRmsd: 3, bond: 0.15 };

function warningsOf({ domains, flexible, proved, measured }: Omit<MorphReport, "warnings">): string[] {
  const { rmsd, explained, worstBond, worstClash, clashes } = measured;
  const change = `${rmsd.toFixed(2)} Å RMSD`;
  const elsewhere = `it lies in ${flexible ? `loops and tails (${flexible})` : "loops and side chains"}`;
  return [
    domains.length === 1 && rmsd < NOISE &&
    `this is no domain motion: the backbones are nearly the same, at ${change}`,
    domains.length === 1 && rmsd >= NOISE &&
    `this is no domain motion: no rigid parts explain the change of ${change}; ${elsewhere}, whose way is only interpolated`,
    domains.length > 1 && explained < LIMITS.explained &&
    `this is mostly no domain motion: the domains explain only ${
      Math.round(100 * explained)
    }% of the change of ${change}`,
    ...domains.map(({ name, rmsd }) =>
      rmsd > LIMITS.domainRmsd && `${name} is not rigid: a fit leaves ${rmsd.toFixed(2)} Å RMSD`
    ),
    !proved.holds &&
    "no free path was found for the cores, so nothing is proved; try a longer --time-limit or another --seed",
    worstBond && worstBond.error > LIMITS.bond &&
    `a bond is ${worstBond.error.toFixed(2)} Å off in frame ${worstBond.frame}`,
    clashes > 0 &&
    `${clashes} pairs of atoms clash, the worst in frame ${worstClash!.frame}; another --seed may avoid it`,
  ].filter((warning) => typeof warning === "string");
}

export function reportOn(morph: Morph): MorphReport {
  const { molecule, domains, route: { problem, path, method, proved, obstruction } } = morph;
  const owners = ownersOf(molecule, domains);
  const report: Omit<MorphReport, "warnings"> = {
    format: 1,
    domains: describeDomains(morph),
    flexible: formatResidues(molecule, polymerResidues(molecule).filter((residue) => owners[residue] < 0)),
    pairing: morph.chains,
    leftOut: morph.leftOut,
    notes: morph.notes,
    proved: {
      holds: proved,
      method,
      obstruction,
      coreAtoms: morph.cores.flat().length,
      radiusScale: morph.radiusScale,
      clearance: problem.clearance / 2,
      tethers: problem.tethers?.length ?? 0,
      edges: path.length - 1,
    },
    measured: {
      atoms: molecule.atoms.length,
      ...measureFrames(molecule, morph.frames),
      coreDeviation: coreDeviation(morph),
      ...explainChange(morph),
    },
  };
  return { ...report, warnings: warningsOf(report) };
}

export function formatReport(report: MorphReport): string {
  return `${JSON.stringify(report, (_, value) => typeof value === "number" ? round(value, 3) : value, 2)}\n`;
}
