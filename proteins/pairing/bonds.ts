import { connect, emptyGraph } from "../geometry/graph.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, indicesFrom } from "../geometry/points.ts";
import { covalentRadius } from "../reading/elements.ts";
import { BACKBONE_LINKS } from "../reading/names.ts";
import type { Molecule } from "./molecule.ts";

/** A bond may be this much longer than the sum of its atoms' covalent radii. */
const BOND_SLACK = 0.42;
const LONGEST_COORDINATION = 2.8;

/**
 * Bonds by distance, so that ligands need no dictionary. Within a residue and along the backbone one file's word is
 * enough, since the other may be badly modelled there. Elsewhere both must agree, or it is a clash or a reaction.
 */
export function findBonds(
  { atoms, start, end, residueOf }: Pick<Molecule, "atoms" | "start" | "end" | "residueOf">,
): Pick<Molecule, "bonds" | "coordination"> {
  const bonds = emptyGraph(atoms.length), coordination: [number, number][] = [];
  const radii = atoms.map(({ element }) => covalentRadius(element));
  const isLink = (i: number, j: number): boolean =>
    residueOf[j] === residueOf[i] + 1 &&
    BACKBONE_LINKS.some(([tail, head]) => atoms[i].name === tail && atoms[j].name === head);
  for (const points of [start, end]) {
    for (const [i, j] of eachNearPair(points, indicesFrom(0, atoms.length), LONGEST_COORDINATION)) {
      const [a, b] = [radii[i], radii[j]], longer = Math.max(distance(start, i, j), distance(end, i, j));
      if (a === undefined || b === undefined) {
        const isHeld = longer < LONGEST_COORDINATION && atoms[i].element !== "H" && atoms[j].element !== "H";
        if (isHeld && points === start) coordination.push([i, j]);
      } else if (distance(points, i, j) < a + b + BOND_SLACK) {
        const isLocal = residueOf[i] === residueOf[j] || isLink(i, j);
        // Atoms that are two bonds apart or more in one file merely clash in the other.
        if (longer < a + b + BOND_SLACK + (isLocal ? 0.3 : 0) || isLink(i, j)) connect(bonds, i, j);
      }
    }
  }
  return { bonds, coordination };
}
