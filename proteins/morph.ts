// Two structures in, a movie out: pair them, find the domains, prove their cores' way, let the rest follow.
import { checkBetween } from "../problems/generators/options.ts";
import { chooseDomains, type DomainOptions } from "./domains/choose.ts";
import type { Domain } from "./domains/domain.ts";
import { findSkeleton, type Skeleton } from "./domains/hinges.ts";
import { compose, invert } from "./geometry/poses.ts";
import { type Film, makeFilm, type Script } from "./movie/make.ts";
import { type Pairing, type PairingOptions, pairStructures } from "./pairing/pair.ts";
import type { Molecule } from "./pairing/molecule.ts";
import { matchSymmetricAtoms } from "./pairing/symmetric_atoms.ts";
import { contactsAt, CORE_SCALE, type Cores, endMotions, loosen, PLAY, rigidCores } from "./plan/cores.ts";
import { pacePath } from "./plan/pace.ts";
import { coreProblem, reachesOf } from "./plan/problem.ts";
import { findRoute, type Route, type RouteOptions } from "./plan/route.ts";
import { screwMotions } from "./plan/screw.ts";
import { pairName, type Structure } from "./reading/model.ts";

export interface MorphOptions extends PairingOptions, DomainOptions, RouteOptions {
  /** Multiplies the cores' van der Waals radii. */
  radiusScale?: number;
}

export interface Morph extends Pairing, Script, Film {
  radiusScale: number;
  route: Route;
}

/** The rigid atoms, but for those that a rigid fit presses against another core at either end. */
function freeCores(molecule: Molecule, domains: Domain[], skeleton: Skeleton, scale: number): Cores {
  const cores = rigidCores(molecule, skeleton);
  const contacts = endMotions(domains).flatMap((motions) =>
    contactsAt(molecule, cores, motions, scale, PLAY)
  );
  return loosen(cores, contacts, (atom) => skeleton.misses[atom]);
}

export async function morph(start: Structure, end: Structure, options: MorphOptions = {}): Promise<Morph> {
  const { radiusScale = CORE_SCALE, seed = 1, onProgress } = options;
  checkBetween("radius scale", radiusScale, CORE_SCALE, 1);
  onProgress?.("pairing the structures");
  const pairing = pairStructures(start, end, options), { molecule } = pairing;
  matchSymmetricAtoms(molecule);

  onProgress?.("finding the domains");
  const domains = chooseDomains(molecule, options), skeleton = findSkeleton(molecule, domains);

  onProgress?.("proving the cores' motion");
  const cores = freeCores(molecule, domains, skeleton, radiusScale);
  const problem = coreProblem(pairName(start, end), molecule, {
    domains,
    cores,
    linkers: skeleton.linkers,
    scale: radiusScale,
  });
  const { robots } = problem;
  const direct = screwMotions(domains, skeleton.parents).map((motions) =>
    motions.map((motion, k) => compose(motion, robots[k].start))
  );
  const route = await findRoute(problem, direct, options), paced = pacePath(route.path, reachesOf(robots));

  const script: Script = {
    domains,
    skeleton,
    cores,
    isFree: route.proved,
    motionsAt: (share) => paced.at(share).map((pose, k) => compose(pose, invert(robots[k].start))),
  };
  return { ...pairing, ...script, ...makeFilm(molecule, script, seed, onProgress), radiusScale, route };
}
