// Makes frames one from the other. Atoms step toward their guide and are then relaxed. Steps are shorter than
// atoms are thick, so nothing passes through anything unnoticed: what is blocked slides round, or falls
// behind.
import { allAtoms } from "../domains/domain.ts";
import { copyPoints, type Points, shift } from "../geometry/points.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { CONTACT_RANGE, type ContactFinder } from "./contacts.ts";
import { type Detours, type Guide, placeGuide } from "./guide.ts";
import type { Limb } from "./limbs.ts";
import { type Flaw, LEASH, LONGEST_STEP, Relaxer, STRICTNESS } from "./relaxer.ts";
import type { Restraints } from "./restraints.ts";

/** A movie in the making. Its first and last frames are the files, and never change. */
export interface Stage {
  molecule: Molecule;
  guide: Guide;
  restraints: Restraints;
  contacts: ContactFinder;
  mobility: Float64Array;
  frames: Points[];
}

/** One way to run through the movie. */
export interface Take {
  detours: Detours;
  backward: boolean;
  strictness: keyof typeof STRICTNESS;
  /** Atoms that nothing stops. */
  ghosts?: Set<number>;
}

/** The share of its lag behind the guide that an atom makes up in a frame, and more in the last few. */
const CATCH_UP = 0.4;

/** Moves some limbs through the whole movie, among the others as the frames have them. */
export class Tracker {
  readonly relaxer: Relaxer;
  readonly #frames: Points[];
  readonly #guide: Guide;

  constructor({ molecule, guide, restraints, contacts, mobility, frames }: Stage, limbs: Limb[]) {
    const atoms = Int32Array.from(allAtoms(molecule, limbs.flatMap(({ residues }) => residues)));
    const own = new Float64Array(mobility.length);
    for (const atom of atoms) own[atom] = mobility[atom];
    this.relaxer = new Relaxer(atoms, own, restraints, contacts);
    this.#frames = frames;
    this.#guide = { ...guide, limbs };
  }

  /** Rewrites the limbs in all inner frames, and gives the flaws that they are part of. */
  run({ detours, backward, strictness, ghosts }: Take, onFrame?: (done: number) => void): Flaw[] {
    const { relaxer } = this, { atoms, points } = relaxer, flaws: Flaw[] = [];
    const frames = backward ? this.#frames.toReversed() : this.#frames, last = frames.length - 1;
    let before = frames[0].slice(), after = new Float64Array(points.length);
    for (let step = 1; step < last; step++) {
      const previous = frames[step - 1], share = backward ? 1 - step / last : step / last;
      const lag = 1 - Math.max(CATCH_UP, 2 / (last - step + 1));
      placeGuide(after, this.#guide, share, detours);
      for (const atom of atoms) {
        for (let at = 3 * atom; at < 3 * atom + 3; at++) {
          points[at] = after[at] + lag * (previous[at] - before[at]);
        }
      }
      relaxer.rein(previous);
      const around = this.#surround(frames[step]);
      const solid = ghosts ? around.filter((atom) => !ghosts.has(atom)) : around;
      relaxer.relax(previous, share, solid, STRICTNESS[strictness], flaws);
      copyPoints(points, frames[step], atoms);
      [before, after] = [after, before];
      onFrame?.(step);
    }
    for (const atom of atoms) {
      const size = shift(frames[last - 1], frames[last], atom);
      if (size > LONGEST_STEP) flaws.push({ atoms: [atom, atom], size, kind: "late" });
    }
    return flaws;
  }

  /** Copies in the frame's other atoms that are within reach, and lists them with the moving ones. */
  #surround(frame: Points): Int32Array {
    const { atoms, points, mobility, held } = this.relaxer;
    if (atoms.length === mobility.length) return atoms;
    const margin = CONTACT_RANGE + LEASH;
    const low = [Infinity, Infinity, Infinity];
    const high = low.map((value) => -value);
    for (const atom of atoms) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], points[3 * atom + axis] - margin);
        high[axis] = Math.max(high[axis], points[3 * atom + axis] + margin);
      }
    }
    const around: number[] = [];
    for (let atom = 0; atom < mobility.length; atom++) {
      const x = frame[3 * atom], y = frame[3 * atom + 1], z = frame[3 * atom + 2];
      const isInside = x > low[0] && x < high[0] && y > low[1] && y < high[1] && z > low[2] && z < high[2];
      if (isInside && mobility[atom] === 0) around.push(atom);
    }
    copyPoints(frame, points, around);
    copyPoints(frame, points, held);
    return Int32Array.from([...around, ...atoms]);
  }
}
