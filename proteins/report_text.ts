import type { Pairing } from "./pairing/pair.ts";
import { describeChain } from "./reading/model.ts";
import type { DomainReport, MorphReport } from "./report.ts";

/** A list in a line of text is cut here. The JSON report has it whole. */
const LONGEST_LIST = 160;

function abridge(list: string): string {
  const cut = list.lastIndexOf(",", LONGEST_LIST);
  return list.length <= LONGEST_LIST || cut < 0
    ? list
    : `${list.slice(0, cut)} and ${list.slice(cut).split(",").length - 1} more`;
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

function length(value: number): string {
  return `${value.toFixed(2)} Å`;
}

export function describePairing({ chains, leftOut, notes }: Omit<Pairing, "molecule">): string[] {
  const pairs = chains.map(({ start, end, residues, identity }) =>
    `${describeChain(start)} with ${describeChain(end)} (${count(residues, "residue")}${
      identity < 1 ? `, ${Math.floor(100 * identity)}% identical` : ""
    })`
  );
  const omissions = [...Map.groupBy(leftOut, ({ file, why }) => `${file}\n${why}`).values()].map((entries) =>
    `left out of ${entries[0].file}, ${entries[0].why}: ${
      entries.map(({ what, atoms }) => `${abridge(what)} (${count(atoms, "atom")})`).join("; ")
    }`
  );
  return [
    ...notes.map(abridge),
    ...pairs.length > 0 ? [`chains pair: ${pairs.join(", ")}`] : [],
    ...omissions,
  ];
}

function describeDomain({ name, residues, angle, rmsd, size, screw, hinges }: DomainReport): string {
  const motion = screw
    ? `turns by ${angle.toFixed(1)}° and slides by ${length(Math.abs(screw.slide))}`
    : "stays still";
  const hinge = screw && hinges.length > 0
    ? `; hinges at ${hinges.map(({ residues }) => residues).join(" and ")}`
    : "";
  return `${name} ${motion}: ${abridge(residues)} (${count(size, "residue")}, RMSD ${length(rmsd)})${hinge}`;
}

function describeProof({ proved, measured, domains }: MorphReport): string {
  const { holds, method, obstruction, coreAtoms, radiusScale, tethers } = proved;
  if (!holds) return `proved: nothing; on the direct screw motion, ${obstruction}`;
  if (domains.length === 1) return "proved: nothing, since one domain has no other to collide with";
  const way = method === "screw"
    ? "the direct screw motion"
    : `a path planned by ${method}, since the direct screw motion is blocked`;
  return `proved: the cores (${coreAtoms} of ${measured.atoms} atoms, at ${radiusScale} of their radii) never collide` +
    `${tethers > 0 ? `, and keep within ${count(tethers, "tether")},` : ""} along ${way}`;
}

function describeMeasurements(
  { atoms, frames, worstBond, worstClash, largestStep, coreDeviation }: MorphReport["measured"],
): string[] {
  const where = ({ atoms, frame }: { atoms: string[]; frame: number }): string =>
    `(${atoms.join(" and ")}, frame ${frame})`;
  return [
    `measured, on all ${atoms} atoms in ${frames} frames:`,
    ...worstBond ? [`  bonds are off by at most ${length(worstBond.error)} ${where(worstBond)}`] : [],
    ...worstClash
      ? [`  unbonded atoms come no nearer than ${length(worstClash.distance)} ${where(worstClash)}`]
      : [],
    `  no atom moves more than ${length(largestStep)} a frame, or lies more than ${
      length(coreDeviation)
    } from its core's path`,
  ];
}

export function describeReport(report: MorphReport): string[] {
  return [
    ...describePairing({ ...report, chains: report.pairing }),
    ...report.domains.map(describeDomain),
    ...report.flexible ? [`flexible, in no domain: ${abridge(report.flexible)}`] : [],
    describeProof(report),
    ...describeMeasurements(report.measured),
    ...report.warnings.map((warning) => `warning: ${warning}`),
  ];
}
