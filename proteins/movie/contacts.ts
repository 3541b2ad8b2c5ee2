import { nearPairs } from "../geometry/near_pairs.ts";
import { distance, type Points } from "../geometry/points.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { vanDerWaalsRadius } from "../reading/elements.ts";
import { CLASH, endLengths, type Terms } from "./restraints.ts";

/**
 * Atoms keep this share of their van der Waals distance: 2.8 Å between carbons, and 2.5 Å between oxygens.
 */
const CONTACT_SCALE = 0.82;
/** Atoms three bonds apart come nearer whenever the bond between them twists. */
const NEIGHBOUR_SCALE = 0.9;
/** An ion is smaller than its element's radius says. */
const LARGEST_RADIUS = 1.7;
/** A list of contacts holds until some atom has moved half of this. */
export const SKIN = 0.9;
export const CONTACT_RANGE = 2 * CONTACT_SCALE * LARGEST_RADIUS + SKIN;

/** Lists the atoms that must keep their distance in a frame. */
export class ContactFinder {
  readonly #molecule: Molecule;
  readonly #radii: Float64Array;
  /**
   * For each atom, from `#starts[atom]` on: later atoms one or two bonds away, and the complements of those
   * three away.
   */
  readonly #relatives: Int32Array;
  readonly #starts: Int32Array;

  constructor(molecule: Molecule) {
    const { atoms, bonds } = molecule, relatives: number[] = [];
    this.#molecule = molecule;
    this.#radii = Float64Array.from(
      atoms,
      ({ element }) => CONTACT_SCALE * Math.min(LARGEST_RADIUS, vanDerWaalsRadius(element)),
    );
    this.#starts = new Int32Array(atoms.length + 1);
    bonds.forEach((first, atom) => {
      const second = first.flatMap((other) => bonds[other]), near = new Set([...first, ...second]);
      for (const other of new Set([...near, ...second.flatMap((other) => bonds[other])])) {
        if (other > atom) relatives.push(near.has(other) ? other : ~other);
      }
      this.#starts[atom + 1] = relatives.length;
    });
    this.#relatives = Int32Array.from(relatives);
  }

  /**
   * The least distance of each near pair that can move. Where a file has the pair nearer, that is its least
   * there.
   */
  find(points: Points, members: ArrayLike<number>, mobility: Float64Array): Terms {
    const radii = this.#radii;
    const relatives = this.#relatives;
    const starts = this.#starts;
    const atoms = nearPairs(points, members, CONTACT_RANGE), values = new Float64Array(atoms.length);
    let size = 0;
    for (let at = 0; at < atoms.length; at += 2) {
      const i = atoms[at], j = atoms[at + 1];
      if (mobility[i] + mobility[j] === 0) continue;
      let least = radii[i] + radii[j];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (relatives[k] === j) least = this.#isNearLimit(i, j) ? CLASH : 0;
        else if (relatives[k] === ~j) least *= NEIGHBOUR_SCALE;
      }
      if (least === 0 || distance(points, i, j) > least + SKIN) continue;
      values.set(endLengths(this.#molecule, i, j, least), size);
      atoms[size++] = i;
      atoms[size++] = j;
    }
    return { arity: 2, atoms: atoms.subarray(0, size), values };
  }

  /** Whether a pair that a bond or an angle holds could come to clash within that restraint's leeway. */
  #isNearLimit(i: number, j: number): boolean {
    const nearer = Math.min(distance(this.#molecule.start, i, j), distance(this.#molecule.end, i, j));
    return nearer >= CLASH && nearer < CLASH + 0.2;
  }
}
