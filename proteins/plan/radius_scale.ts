import { InputError } from "../../planner/model/input_error.ts";
import type { Pose } from "../../planner/model/problem.ts";
import { allAtoms, type Domain } from "../domains/domain.ts";
import type { Skeleton } from "../domains/hinges.ts";
import { formatResidues, type Molecule } from "../pairing/molecule.ts";
import { describeAtom } from "../reading/model.ts";
import {
  CLEARANCE,
  type Contact,
  contactsAt,
  CORE_SCALE,
  type Cores,
  endMotions,
  loosen,
  PLAY,
  rigidCores,
} from "./cores.ts";
import { screwMotions } from "./screw.ts";

interface ScaledCores {
  cores: Cores;
  scale: number;
}

/** A little more than the clearance, since a problem file rounds its numbers. */
const GAP = 1.01 * CLEARANCE;

/** The largest scale, up to `ceiling`, at which the cores are free at both ends. */
function freeScale(
  molecule: Molecule,
  domains: Domain[],
  cores: Cores,
  ceiling: number,
  gap: number = GAP,
): number {
  const scales = endMotions(domains).map((motions) =>
    contactsAt(molecule, cores, motions, ceiling, gap)[0]?.scale ?? ceiling
  );
  return Math.min(...scales);
}

function hundredths(scale: number): number {
  return Math.floor(100 * scale) / 100;
}

/**
 * Leaves out the flexible atoms that clash, at the ends or on the direct way, and the rigid ones that force a
 * scale below 0.7.
 */
function loosenClashes(
  molecule: Molecule,
  domains: Domain[],
  skeleton: Skeleton,
  whole: Cores,
  asked: number | "auto",
): ScaledCores {
  const rigid = rigidCores(molecule, skeleton), isRigid = new Set(rigid.flat());
  const scale = asked === "auto"
    ? Math.max(CORE_SCALE, hundredths(freeScale(molecule, domains, rigid, 1, PLAY)))
    : asked;
  const contactsIn = (waypoints: Pose[][], scale: number): Contact[] =>
    waypoints.flatMap((motions) => contactsAt(molecule, whole, motions, scale, PLAY));
  const contacts = [
    ...contactsIn([...endMotions(domains), ...screwMotions(domains, skeleton.parents)], scale).filter((
      { atoms },
    ) => !atoms.every((atom) => isRigid.has(atom))),
    ...contactsIn(endMotions(domains), Math.min(scale, CORE_SCALE)),
  ];
  const pivots = new Set(molecule.residues.map(({ pivot }) => pivot));
  const looseness = (atom: number): number =>
    pivots.has(atom) ? 0 : isRigid.has(atom) ? 1 : 2 + skeleton.misses[atom];
  return { cores: loosen(whole, contacts, looseness), scale };
}

/** Every atom of the domains if that is free at the scale asked for, and otherwise as few less as may be. */
export function chooseCores(
  molecule: Molecule,
  domains: Domain[],
  skeleton: Skeleton,
  asked: number | "auto",
  report: (line: string) => void,
): ScaledCores {
  const whole = domains.map(({ residues }) => allAtoms(molecule, residues));
  const ceiling = asked === "auto" ? 1 : Math.max(1, asked);
  const freeWhole = freeScale(molecule, domains, whole, ceiling);
  const { cores, scale } = freeWhole >= (asked === "auto" ? CORE_SCALE : asked)
    ? { cores: whole, scale: asked === "auto" ? hundredths(freeWhole) : asked }
    : loosenClashes(molecule, domains, skeleton, whole, asked);
  const kept = new Set(cores.flat()), loose = whole.flat().filter((atom) => !kept.has(atom));
  if (loose.length > 0) {
    const residues = formatResidues(molecule, new Set(loose.map((atom) => molecule.residueOf[atom])));
    report(`left out as flexible, and in the way: ${loose.length} atoms of ${residues}`);
  }
  endMotions(domains).forEach((motions, side) => {
    const [contact] = contactsAt(molecule, cores, motions, ceiling, GAP);
    if (!contact) return;
    const [a, b] = contact.atoms.map((atom, k) =>
      `${describeAtom(molecule.atoms[atom])} in domain ${domains[contact.cores[k]].name}`
    );
    report(
      `tightest contact at the ${side === 0 ? "start" : "goal"}: ${a} and ${b}, ${
        contact.distance.toFixed(2)
      } Å apart`,
    );
  });
  const free = freeScale(molecule, domains, cores, ceiling);
  if (scale > free) {
    throw new InputError(
      `the domains collide at radius scale ${scale}; --radius-scale ${
        hundredths(free)
      } frees the start and the goal`,
    );
  }
  report(`radius scale ${scale}; the start and the goal are free at ${hundredths(free)}`);
  return { cores, scale };
}
