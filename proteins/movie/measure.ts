import { nearPairs } from "../geometry/near_pairs.ts";
import { distance, indicesFrom, largestShift, type Points } from "../geometry/points.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { describeAtom } from "../reading/model.ts";
import { CLASH } from "./restraints.ts";

/** Frames are counted from 1, as models are. */
interface Place {
  atoms: string[];
  frame: number;
}

export interface Measurements {
  frames: number;
  /** The farthest that an atom moves from one frame to the next. */
  largestStep: number;
  /** The bond that lies farthest outside the range of its two lengths in the files, and how far. */
  worstBond: Place & { error: number } | null;
  /**
   * The nearest heavy atoms that neither file has under 2 Å apart, and that are not bonded or bonded to one
   * atom.
   */
  worstClash: Place & { distance: number } | null;
  /** The pairs of heavy atoms that come under 2 Å in some frame, and in neither file. */
  clashes: number;
}

/** A pair farther apart than this is not worth a mention. */
const NOTABLE = 3;

export function measureFrames({ atoms, bonds, start, end }: Molecule, frames: Points[]): Measurements {
  const heavy = indicesFrom(0, atoms.length).filter((atom) => atoms[atom].element !== "H");
  const ranges = bonds.flatMap((others, i) =>
    others.filter((j) => j > i).map((j) => {
      const lengths = [distance(start, i, j), distance(end, i, j)];
      return { i, j, low: Math.min(...lengths), high: Math.max(...lengths) };
    })
  );
  const clashing = new Set<number>();
  const found: Measurements = {
    frames: frames.length,
    largestStep: 0,
    worstBond: null,
    worstClash: null,
    clashes: 0,
  };
  frames.forEach((points, index) => {
    const place = (i: number, j: number): Place => ({
      atoms: [atoms[i], atoms[j]].map(describeAtom),
      frame: index + 1,
    });
    if (index > 0) found.largestStep = Math.max(found.largestStep, largestShift(frames[index - 1], points));
    for (const { i, j, low, high } of ranges) {
      const length = distance(points, i, j), error = Math.max(0, low - length, length - high);
      if (error > (found.worstBond?.error ?? -1)) found.worstBond = { error, ...place(i, j) };
    }
    const pairs = nearPairs(points, heavy, Math.max(CLASH, found.worstClash?.distance ?? NOTABLE));
    for (let at = 0; at < pairs.length; at += 2) {
      const i = pairs[at], j = pairs[at + 1], apart = distance(points, i, j);
      if (distance(start, i, j) < CLASH || distance(end, i, j) < CLASH) continue;
      if (apart < CLASH) clashing.add(i * atoms.length + j);
      else if (bonds[i].some((other) => other === j || bonds[other].includes(j))) continue;
      if (apart < (found.worstClash?.distance ?? Infinity)) {
        found.worstClash = { distance: apart, ...place(i, j) };
      }
    }
  });
  return { ...found, clashes: clashing.size };
}
