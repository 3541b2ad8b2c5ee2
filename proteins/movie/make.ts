import { InputError } from "../../planner/model/input_error.ts";
import type { Pose } from "../../planner/model/problem.ts";
import { Random } from "../../planner/sampling/random.ts";
import type { Domain } from "../domains/domain.ts";
import type { Skeleton } from "../domains/hinges.ts";
import { indicesFrom, largestShift, type Points } from "../geometry/points.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { ContactFinder } from "./contacts.ts";
import { type Detours, type Guide, placeGuide } from "./guide.ts";
import { limbsOf } from "./limbs.ts";
import { LONGEST_STEP } from "./relaxer.ts";
import { restraintsOf } from "./restraints.ts";
import { routeTails } from "./tails.ts";
import { type Stage, type Take, Tracker } from "./tracker.ts";
import { Untangler } from "./untangle.ts";

/** The plan that a movie follows. */
export interface Script {
  domains: Domain[];
  skeleton: Skeleton;
  cores: number[][];
  /** Whether the cores are known to miss each other. */
  isFree: boolean;
  /** Each domain's motion after a share of the way. */
  motionsAt: (share: number) => Pose[];
}

/** The guide's fastest atom moves this far in a frame, which leaves it room to step aside and to catch up. */
const GUIDE_STEP = 0.65;
/** A side chain needs about this many frames to find its way round another. */
const LEAST_STEPS = 40;
/** At this many atoms times frames the movie takes a gigabyte of memory. */
const MOST_POSITIONS = 40e6;
const MOST_STEPS = 5000;
/** The guide's speed is measured at this many places. */
const SAMPLES = 20;
/** Flexible atoms give way to the cores, which so stay near their proved path. */
const CORE_MOBILITY = 0.3;

function countSteps(guide: Guide, detours: Detours, { start, atoms }: Molecule): number {
  let previous = start, fastest = 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    const points = new Float64Array(start.length);
    placeGuide(points, guide, sample / SAMPLES, detours);
    fastest = Math.max(fastest, SAMPLES * largestShift(previous, points));
    previous = points;
  }
  const steps = Math.max(LEAST_STEPS, Math.ceil(fastest / GUIDE_STEP));
  if (steps <= MOST_STEPS && steps * atoms.length <= MOST_POSITIONS) return steps;
  throw new InputError(
    `an atom travels ${Math.round(fastest)} Å, which takes too many frames for ${atoms.length} atoms; ` +
      "leave some out with --chains or --no-ligands",
  );
}

export interface Film {
  frames: Points[];
  /** How far along the plan each frame is. */
  shares: number[];
}

/** Where an atom could not arrive in time, straight steps make up the rest. */
function bridgeJumps(frames: Points[]): Film {
  const film: Film = { frames: [frames[0]], shares: [0] };
  frames.slice(1).forEach((to, index) => {
    const from = frames[index], steps = Math.ceil(largestShift(from, to) / LONGEST_STEP) || 1;
    for (let step = 1; step <= steps; step++) {
      film.frames.push(
        step === steps ? to : from.map((value, at) => value + (to[at] - value) * step / steps),
      );
      film.shares.push((index + step / steps) / (frames.length - 1));
    }
  });
  return film;
}

/** All atoms along the plan, from the first conformation exactly to the second. */
export function makeFilm(
  molecule: Molecule,
  script: Script,
  seed: number,
  onProgress?: (text: string) => void,
): Film {
  onProgress?.("laying out side chains and tails");
  const guide = { limbs: limbsOf(molecule, script.domains, script.skeleton), motionsAt: script.motionsAt };
  const random = new Random(seed), detours = routeTails(molecule, guide, random);
  const steps = countSteps(guide, detours, molecule);
  const mobility = new Float64Array(molecule.atoms.length).fill(1);
  for (const atom of script.cores.flat()) mobility[atom] = CORE_MOBILITY;
  const stage: Stage = {
    molecule,
    guide,
    restraints: restraintsOf(molecule),
    contacts: new ContactFinder(molecule),
    mobility,
    frames: [
      molecule.start,
      ...indicesFrom(1, steps).map(() => new Float64Array(molecule.start.length)),
      molecule.end,
    ],
  };
  const take: Take = { detours, backward: false, strictness: "full" };
  const flaws = new Tracker(stage, guide.limbs).run(
    take,
    (done) => onProgress?.(`frame ${done} of ${steps}`),
  );
  const untangler = new Untangler(stage, detours, flaws);
  // No detour of a side chain mends cores that run through each other.
  if (script.isFree) {
    untangler.mend(random, (tangles) => onProgress?.(`untangling side chains and loops: ${tangles} to go`));
  }
  untangler.letThrough();
  return bridgeJumps(stage.frames);
}
