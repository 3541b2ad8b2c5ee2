import { basename } from "node:path";
import { InputError } from "../planner/model/input_error.ts";
import {
  type Atom,
  type Box,
  centroid,
  placePoint,
  type Pose,
  type Problem,
} from "../planner/model/problem.ts";
import { quote } from "../files/file_error.ts";
import { checkCount, LIMITS } from "../problems/limits.ts";
import { vanDerWaalsRadius } from "./elements.ts";
import { matchAtoms } from "./matching.ts";
import { describeAtom } from "./records.ts";
import { type Domain, selectDomains } from "./selection.ts";
import type { Structure } from "./structure.ts";
import { superpose } from "./superposition.ts";
import { type Contact, tightestContact } from "./tightest_contact.ts";
import { checkBetween, checkWhole, round } from "../problems/generators/options.ts";

export interface DomainsOptions {
  /** Definitions such as `lid=A:122-159`. With none, each chain is a domain. */
  domains?: string[];
  /** Multiplies every radius. `auto` is the largest value, up to 1, that frees the start and the goal. */
  radiusScale?: number | "auto";
  /** The name of a domain on which the second conformation is first superposed, as a whole. */
  align?: string;
  /** Told of each fit's RMSD, of the atoms left out and of the radius scale. */
  onReport?: (line: string) => void;
}

interface RigidDomain {
  name: string;
  atoms: Atom[];
  /** Of the first conformation, about its centroid. */
  centres: number[][];
  start: Pose;
  goal: Pose;
  rmsd: number;
}

/** In angstroms, like all lengths here. */
const CLEARANCE = 0.1;
const LEAST_SCALE = 0.01;

function alignment(domains: Domain[], name: string | undefined): Pose {
  if (name === undefined) return [0, 0, 0, 0, 0, 0, 1];
  const atoms = domains.find((domain) => domain.name === name)?.atoms;
  if (atoms) return superpose(atoms.map(({ end }) => end), atoms.map(({ start }) => start)).pose;
  const names = domains.map((domain) => domain.name).join(", ");
  throw new InputError(`align: no domain is named ${quote(name)}; the domains are ${names}`);
}

function fitDomain({ name, atoms }: Domain, endFrame: Pose): RigidDomain {
  const origin = centroid(atoms.map(({ start }) => start)).map((value) => round(value, 3));
  const centres = atoms.map(({ start }) => start.map((value, axis) => round(value - origin[axis], 3)));
  const { pose, rmsd } = superpose(centres, atoms.map(({ end }) => placePoint(endFrame, end)));
  const goal = pose.map((value) => round(value, 9));
  return { name, atoms: atoms.map(({ atom }) => atom), centres, start: [...origin, 0, 0, 0, 1], goal, rmsd };
}

function contactAt(end: "start" | "goal", domains: RigidDomain[], ceiling: number): Contact | undefined {
  const balls = domains.flatMap((domain) =>
    domain.atoms.map((atom, index) => ({
      atom,
      domain: domain.name,
      centre: placePoint(domain[end], domain.centres[index]),
      radius: vanDerWaalsRadius(atom.element),
    }))
  );
  return tightestContact(balls, 1.01 * CLEARANCE, ceiling);
}

function chooseScale(domains: RigidDomain[], asked: number | "auto", report: (line: string) => void): number {
  const ceiling = asked === "auto" ? 1 : Math.max(1, asked);
  let free = ceiling;
  for (const end of ["start", "goal"] as const) {
    const contact = contactAt(end, domains, ceiling);
    if (!contact) continue;
    const [a, b] = contact.pair.map(({ atom, domain }) => `${describeAtom(atom)} in domain ${domain}`);
    report(`tightest contact at the ${end}: ${a} and ${b}, ${contact.distance.toFixed(2)} Å apart`);
    free = Math.min(free, contact.scale);
  }
  const advised = Math.floor(100 * free) / 100;
  if (advised < LEAST_SCALE) {
    throw new InputError("no radius scale frees the domains; leave the residues that clash out of them");
  }
  if (asked !== "auto" && asked > free) {
    throw new InputError(
      `the domains collide at radius scale ${asked}; --radius-scale ${advised} frees the start and the goal`,
    );
  }
  const scale = asked === "auto" ? advised : asked;
  report(`radius scale ${scale}; the start and the goal are free at ${advised}`);
  return scale;
}

/** Room for any domain to go round any other. */
function boundsAround(domains: RigidDomain[]): Box {
  const reach = domains.flatMap(({ centres }) => centres)
    .reduce((most, centre) => Math.max(most, Math.hypot(...centre)), 0);
  const margin = 2 * reach + 10;
  const axes = [0, 1, 2].map((axis) => domains.flatMap(({ start, goal }) => [start[axis], goal[axis]]));
  return {
    min: axes.map((values) => Math.floor(Math.min(...values) - margin)),
    max: axes.map((values) => Math.ceil(Math.max(...values) + margin)),
  };
}

/** Rigid domains of van der Waals balls that must move from one conformation to another. */
export function generateDomains(start: Structure, end: Structure, options: DomainsOptions = {}): Problem {
  const { radiusScale = 1, onReport: report = () => {} } = options;
  if (radiusScale !== "auto") checkBetween("radius scale", radiusScale, LEAST_SCALE, 2);
  const atoms = matchAtoms(start, end, report);
  const selected = selectDomains(atoms, options.domains ?? []);
  const used = selected.reduce((sum, domain) => sum + domain.atoms.length, 0);
  checkWhole("domains", selected.length, 1, LIMITS.robots);
  checkCount("balls", used);
  if (used < atoms.length) report(`atoms left out as in no domain: ${atoms.length - used}`);

  const endFrame = alignment(selected, options.align);
  const domains = selected.map((domain) => fitDomain(domain, endFrame));
  for (const { name, atoms, rmsd } of domains) {
    report(`domain ${name}: ${atoms.length} atoms, RMSD ${rmsd.toFixed(3)} Å`);
  }
  const scale = chooseScale(domains, radiusScale, report);
  const stem = ({ label }: Structure): string =>
    basename(label).replace(/(\.\w+)?(\.gz)?$/i, "").slice(0, 90);
  return {
    format: 1,
    name: `${stem(start)}-to-${stem(end)}`,
    space: "se3",
    bounds: boundsAround(domains),
    clearance: CLEARANCE,
    robots: domains.map(({ name, atoms, centres, start, goal }) => {
      const balls = atoms.map((
        { element },
        k,
      ) => [...centres[k], round(scale * vanDerWaalsRadius(element), 4)]);
      return { name, shape: { balls }, start, goal, atoms };
    }),
    obstacles: [],
  };
}
