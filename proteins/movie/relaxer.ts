import { copyPoints, distance, type Points, shift, signedVolume } from "../geometry/points.ts";
import { type ContactFinder, SKIN } from "./contacts.ts";
import { type Leeway, Projector } from "./projector.ts";
import { CLASH, type Restraints, type Terms, termsAmong } from "./restraints.ts";

/**
 * An atom that did not arrive, a bond or contact that is broken, or an angle that is bent. The size is in
 * angstroms.
 */
export interface Flaw {
  atoms: [number, number];
  size: number;
  kind: "late" | "broken" | "bent";
}

/** No atom moves farther between two frames. */
export const LONGEST_STEP = 0.99;
export const LEASH = LONGEST_STEP - 0.05;

/** How closely angles and volumes are held, and the most by which two atoms are held apart. */
interface Phase {
  rounds: number;
  angle: number;
  volume: number;
  thickness: number;
}

/** Where not all restraints can be met, they give way in turn, until only bonds and clashes count. */
const PHASES: Phase[] = [
  { rounds: 40, angle: 0.04, volume: 0.25, thickness: Infinity },
  { rounds: 50, angle: 0.15, volume: 0.75, thickness: CLASH + 0.2 },
  { rounds: 30, angle: 0.28, volume: 1.4, thickness: CLASH + 0.15 },
];

/**
 * The phases that a run goes through: all, those that let atoms squeeze by, or one in which angles do not
 * count.
 */
export const STRICTNESS = {
  full: PHASES,
  tight: [{ ...PHASES[0], thickness: PHASES[1].thickness }, ...PHASES.slice(1)],
  limp: [{ rounds: 100, angle: Infinity, volume: Infinity, thickness: PHASES[1].thickness }],
};

const BOND: Leeway = { below: 0.02, above: 0.02, ceiling: Infinity };
const GAP: Leeway = { below: Infinity, above: 0.02, ceiling: Infinity };
/** Errors that make a flaw. */
const FLAWED = { bond: 0.09, angle: 0.3, contact: 0.05, volume: 1.5 };
/**
 * Listing an atom's contacts takes about as long as this many rounds on it, so the list is checked no
 * oftener.
 */
const LISTING_ROUNDS = 10;

/** Brings some atoms of a frame into line with the restraints. */
export class Relaxer {
  readonly points: Points;
  /** Atoms that stay as they are, but share a restraint with one that moves. */
  readonly held: number[];
  /** Done so far, in rounds on one atom. */
  work = 0;
  readonly #restraints: Restraints;
  readonly #projector: Projector;
  /** The contacts, and the points when they were listed. */
  #contacts?: Terms;
  readonly #listed: Points;

  /** `atoms` are those whose mobility is above 0. */
  constructor(
    readonly atoms: Int32Array,
    readonly mobility: Float64Array,
    { bonds, angles, gaps, volumes }: Restraints,
    readonly finder: ContactFinder,
  ) {
    const among = (terms: Terms): Terms => termsAmong(terms, mobility);
    this.#restraints = {
      bonds: among(bonds),
      angles: among(angles),
      gaps: among(gaps),
      volumes: among(volumes),
    };
    const restrained = Object.values(this.#restraints).flatMap(({ atoms }: Terms) => [...atoms]);
    this.held = [...new Set(restrained)].filter((atom) => mobility[atom] === 0);
    this.points = new Float64Array(3 * mobility.length);
    this.#listed = new Float64Array(3 * mobility.length);
    this.#projector = new Projector(this.points, mobility);
  }

  /** Draws the atoms back to within a step of the previous frame. */
  rein(previous: Points): void {
    this.#projector.wake(this.atoms);
    this.#projector.round(() => this.#projector.leash(this.atoms, previous, LEASH));
  }

  /**
   * Relaxes the points at a share of the movie, among the atoms `around`, and adds what is still wrong to
   * `flaws`.
   */
  relax(previous: Points, share: number, around: ArrayLike<number>, phases: Phase[], flaws: Flaw[]): void {
    this.#projector.share = share;
    this.#contacts = undefined;
    this.#relist(around);
    const met = phases.find((phase) => this.#settle(previous, around, phase));
    if (met && met.angle < FLAWED.angle) return;
    this.#relist(around);
    this.#findFlaws(flaws);
  }

  /** Says whether all restraints came to be met. */
  #settle(previous: Points, around: ArrayLike<number>, { rounds, angle, volume, thickness }: Phase): boolean {
    const projector = this.#projector, { bonds, angles, gaps, volumes } = this.#restraints;
    const bend = { below: angle, above: angle, ceiling: Infinity };
    const press = { below: 0.03, above: Infinity, ceiling: thickness };
    for (let round = 1; round <= rounds; round++) {
      this.work += this.atoms.length;
      const moved = projector.round(() => {
        projector.volumes(volumes, volume);
        projector.lengths(angles, bend);
        projector.lengths(this.#contacts!, press);
        projector.lengths(gaps, GAP);
        projector.lengths(bonds, BOND);
        projector.leash(this.atoms, previous, LEASH);
      });
      const isRelisted = (!moved || round % LISTING_ROUNDS === 0) && this.#relist(around);
      if (!moved && !isRelisted) return true;
    }
    return false;
  }

  /** Lists the contacts anew if an atom has moved too far for the list to hold, and says whether it did. */
  #relist(around: ArrayLike<number>): boolean {
    const { atoms, points } = this;
    if (this.#contacts && atoms.every((atom) => shift(this.#listed, points, atom) < SKIN / 2)) return false;
    copyPoints(points, this.#listed, atoms);
    this.#contacts = this.finder.find(points, around, this.mobility);
    this.#projector.wake(atoms);
    this.work += LISTING_ROUNDS * around.length;
    return true;
  }

  #findFlaws(flaws: Flaw[]): void {
    const { points } = this, { share } = this.#projector, { bonds, angles, gaps, volumes } = this.#restraints;
    const check = (
      kind: Flaw["kind"],
      { arity, atoms, values }: Terms,
      excess: (actual: number, wanted: number) => number,
    ): void => {
      for (let term = 0, at = 0; at < atoms.length; term += 2, at += arity) {
        const actual = arity === 2
          ? distance(points, atoms[at], atoms[at + 1])
          : signedVolume(points, atoms[at], atoms[at + 1], atoms[at + 2], atoms[at + 3]);
        const size = excess(actual, values[term] + share * (values[term + 1] - values[term]));
        if (size > 0) flaws.push({ atoms: [atoms[at], atoms[at + arity - 1]], size, kind });
      }
    };
    check("broken", bonds, (actual, wanted) => Math.abs(actual - wanted) - FLAWED.bond);
    check("broken", gaps, (actual, most) => actual - most - FLAWED.bond);
    check("bent", angles, (actual, wanted) => Math.abs(actual - wanted) - FLAWED.angle);
    check(
      "broken",
      this.#contacts!,
      (actual, least) => Math.min(least - FLAWED.contact, CLASH + FLAWED.contact) - actual,
    );
    // An atom that moves by 1 Å changes a volume by a few Å³.
    check("bent", volumes, (actual, wanted) => (Math.abs(actual - wanted) - FLAWED.volume) / 10);
  }
}
