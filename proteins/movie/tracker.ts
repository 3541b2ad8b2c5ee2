// Makes frames one from the other. Atoms step toward their guide and are then projected onto the restraints. Steps
// are shorter than atoms are thick, so nothing passes through anything: what is blocked slides round, or falls behind.
import { distance, type Points, shift, signedVolume } from "../geometry/points.ts";
import { allAtoms } from "../domains/domain.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { CONTACT_RANGE, type ContactFinder, SKIN } from "./contacts.ts";
import type { Detour, Guide } from "./guide.ts";
import { type Leeway, Projector } from "./projector.ts";
import { CLASH, type Restraints, type Terms, termsAmong } from "./restraints.ts";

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
  detours: Map<number, Detour>;
  backward: boolean;
  /** No two atoms are held farther apart than this. */
  thickness: number;
}

/** Something wrong in a frame, or an atom that did not arrive. The size is in angstroms. */
export interface Flaw {
  atoms: [number, number];
  size: number;
  isLate?: boolean;
}

/** No atom moves farther between two frames. */
export const LONGEST_STEP = 0.99;
const LEASH = LONGEST_STEP - 0.05;
/** The share of its lag behind the guide that an atom makes up in a frame. */
const CATCH_UP = 0.4;

/** Where not all restraints can be met, bonds and this distance come first. */
export const LEAST_THICKNESS = CLASH + 0.2;
const ROUNDS = { all: 40, essential: 60 };
const BOND: Leeway = { below: 0.02, above: 0.02, ceiling: Infinity };
const ANGLE: Leeway = { below: 0.04, above: 0.04, ceiling: Infinity };
const LOOSE_ANGLE: Leeway = { below: 0.15, above: 0.15, ceiling: Infinity };
const GAP: Leeway = { below: Infinity, above: 0.02, ceiling: Infinity };
const VOLUME_LEEWAY = 0.25;
/** Errors that make a flaw. */
const FLAWED = { bond: 0.09, angle: 0.3, contact: 0.12, volume: 1.5 };

/** Moves some residues through the whole movie, among the others as the frames have them. */
export class Tracker {
  readonly atoms: Int32Array;
  readonly #stage: Stage;
  readonly #residues: number[];
  readonly #restraints: Restraints;
  readonly #projector: Projector;
  /** Atoms that stay as they are, but share a restraint with one that moves. */
  readonly #held: number[];
  /** The guide at the frame before and at this one, and the points when their contacts were listed. */
  readonly #scratch: Points[];

  constructor(stage: Stage, residues: number[]) {
    const size = stage.mobility.length, mobility = new Float64Array(size);
    this.atoms = Int32Array.from(allAtoms(stage.molecule, residues));
    for (const atom of this.atoms) mobility[atom] = stage.mobility[atom];
    const { bonds, angles, gaps, volumes } = stage.restraints;
    const among = (terms: Terms): Terms => termsAmong(terms, mobility);
    this.#restraints = {
      bonds: among(bonds),
      angles: among(angles),
      gaps: among(gaps),
      volumes: among(volumes),
    };
    this.#held = [
      ...new Set(
        Object.values(this.#restraints).flatMap((
          { atoms }: Terms,
        ) => [...atoms.filter((atom) => mobility[atom] === 0)]),
      ),
    ];
    this.#projector = new Projector(new Float64Array(3 * size), mobility);
    this.#scratch = [0, 1, 2].map(() => new Float64Array(3 * size));
    this.#stage = stage;
    this.#residues = residues;
  }

  /** Rewrites the residues in all inner frames, and gives the flaws that they are part of. */
  run({ detours, backward, thickness }: Take, onFrame?: (done: number) => void): Flaw[] {
    const { frames, guide } = this.#stage,
      last = frames.length - 1,
      projector = this.#projector,
      flaws: Flaw[] = [];
    const indexAt = (step: number): number => backward ? last - step : step;
    let [before, after] = this.#scratch;
    guide.place(after, this.#residues, indexAt(0) / last, detours);
    for (let step = 1; step < last; step++) {
      const previous = frames[indexAt(step - 1)], frame = frames[indexAt(step)];
      [before, after] = [after, before];
      projector.share = indexAt(step) / last;
      guide.place(after, this.#residues, projector.share, detours);
      this.#advance(previous, before, after, Math.max(CATCH_UP, 2 / (last - step + 1)));
      const contacts = this.#relax(previous, this.#surround(frame), thickness);
      copyAtoms(projector.points, frame, this.atoms);
      this.#findFlaws(contacts, flaws);
      onFrame?.(step);
    }
    for (const atom of this.atoms) {
      const size = shift(frames[indexAt(last - 1)], frames[indexAt(last)], atom) - LONGEST_STEP;
      if (size > 0) flaws.push({ atoms: [atom, atom], size: size + 1, isLate: true });
    }
    return flaws;
  }

  #advance(previous: Points, before: Points, after: Points, catchUp: number): void {
    const { points } = this.#projector;
    for (const atom of this.atoms) {
      for (let at = 3 * atom; at < 3 * atom + 3; at++) {
        points[at] = after[at] + (1 - catchUp) * (previous[at] - before[at]);
      }
    }
    this.#projector.wake(this.atoms);
    this.#projector.round(() => this.#projector.leash(this.atoms, previous, LEASH));
  }

  /** Copies in the frame's other atoms that are within reach, and lists them with the moving ones. */
  #surround(frame: Points): ArrayLike<number> {
    const { points, mobility } = this.#projector;
    if (this.atoms.length === mobility.length) return this.atoms;
    const margin = CONTACT_RANGE + LEASH,
      low = [Infinity, Infinity, Infinity],
      high = low.map((value) => -value);
    for (const atom of this.atoms) {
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
    copyAtoms(frame, points, around);
    copyAtoms(frame, points, this.#held);
    for (const atom of this.atoms) around.push(atom);
    return around;
  }

  /** Gives the contacts of the relaxed frame. */
  #relax(previous: Points, members: ArrayLike<number>, thickness: number): Terms {
    const projector = this.#projector, { points, mobility } = projector, listed = this.#scratch[2];
    const { bonds, angles, gaps, volumes } = this.#restraints;
    let contacts: Terms | undefined;
    const currentContacts = (): Terms => {
      if (contacts && this.atoms.every((atom) => shift(listed, points, atom) < SKIN / 2)) return contacts;
      copyAtoms(points, listed, this.atoms);
      projector.wake(this.atoms);
      return contacts = this.#stage.contacts.find(points, members, mobility);
    };
    for (let round = 0, near = currentContacts(); round < ROUNDS.all + ROUNDS.essential; round++) {
      if (round % 10 === 9) near = currentContacts();
      const isEssential = round >= ROUNDS.all;
      const moved = projector.round(() => {
        projector.volumes(volumes, isEssential ? 3 * VOLUME_LEEWAY : VOLUME_LEEWAY);
        projector.lengths(angles, isEssential ? LOOSE_ANGLE : ANGLE);
        projector.lengths(near, {
          below: 0.03,
          above: Infinity,
          ceiling: Math.min(thickness, isEssential ? LEAST_THICKNESS : Infinity),
        });
        projector.lengths(gaps, GAP);
        projector.lengths(bonds, BOND);
        projector.leash(this.atoms, previous, LEASH);
      });
      if (!moved && near === (near = currentContacts())) break;
    }
    return currentContacts();
  }

  #findFlaws(contacts: Terms, flaws: Flaw[]): void {
    const { points, share } = this.#projector, { bonds, angles, volumes } = this.#restraints;
    const check = ({ arity, atoms, values }: Terms, excess: (at: number, value: number) => number): void => {
      for (let term = 0, at = 0; at < atoms.length; term += 2, at += arity) {
        const size = excess(at, values[term] + share * (values[term + 1] - values[term]));
        if (size > 0) flaws.push({ atoms: [atoms[at], atoms[at + arity - 1]], size });
      }
    };
    const length = ({ atoms }: Terms, at: number): number => distance(points, atoms[at], atoms[at + 1]);
    check(bonds, (at, value) => Math.abs(length(bonds, at) - value) - FLAWED.bond);
    check(angles, (at, value) => Math.abs(length(angles, at) - value) - FLAWED.angle);
    check(contacts, (at, value) => Math.min(value, LEAST_THICKNESS) - length(contacts, at) - FLAWED.contact);
    const corners = volumes.atoms;
    check(
      volumes,
      (at, value) =>
        (Math.abs(
          signedVolume(points, corners[at], corners[at + 1], corners[at + 2], corners[at + 3]) - value,
        ) - FLAWED.volume) / 10,
    );
  }
}

export function copyAtoms(from: Points, to: Points, atoms: Iterable<number>): void {
  for (const atom of atoms) {
    to[3 * atom] = from[3 * atom];
    to[3 * atom + 1] = from[3 * atom + 1];
    to[3 * atom + 2] = from[3 * atom + 2];
  }
}
