import { connect, emptyGraph } from "../geometry/graph.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, indicesFrom, type Points } from "../geometry/points.ts";
import { sumOf } from "../geometry/lists.ts";
import { covalentRadius } from "../reading/elements.ts";
import { BACKBONE_LINKS } from "../reading/names.ts";
import type { Molecule } from "./molecule.ts";

/** A bond may be this much longer than the sum of its atoms' covalent radii. */
const BOND_SLACK = 0.42;
/** And this much in the poorer of two models. Atoms that part by more only clash in the other. */
const POOR_BOND_SLACK = 0.9;
const LONGEST_COORDINATION = 2.8;

/**
 * Bonds by distance, so that ligands need no dictionary. Where the files disagree within a residue, the one
 * whose lengths are more like bonds' is believed. Between residues both must agree, or it is a clash or a
 * reaction; only along the backbone is one enough.
 */
export function findBonds(
  { atoms, start, end, residueOf }: Pick<Molecule, "atoms" | "start" | "end" | "residueOf">,
): Pick<Molecule, "bonds" | "coordination"> {
  const bonds = emptyGraph(atoms.length), radii = atoms.map(({ element }) => covalentRadius(element) ?? NaN);
  const stretch = (points: Points, [i, j]: number[]): number => distance(points, i, j) - radii[i] - radii[j];
  const isLink = ([i, j]: number[]): boolean =>
    residueOf[j] === residueOf[i] + 1 &&
    BACKBONE_LINKS.some(([tail, head]) => atoms[i].name === tail && atoms[j].name === head);
  const near = [start, end].map((
    points,
  ) => [...eachNearPair(points, indicesFrom(0, atoms.length), LONGEST_COORDINATION)]);

  const claims = [start, end].flatMap((points, side) =>
    near[side].filter((pair) => stretch(points, pair) < BOND_SLACK).map((pair) => ({ pair, points }))
  );
  for (
    const [residue, own] of Map.groupBy(
      claims,
      ({ pair: [i, j] }) => residueOf[i] === residueOf[j] ? residueOf[i] : -1,
    )
  ) {
    const oddness = (points: Points): number =>
      sumOf(
        own,
        (claim) => claim.points === points ? stretch(points, claim.pair) ** 2 - BOND_SLACK ** 2 / 2 : 0,
      );
    const believed = residue < 0 ? undefined : oddness(start) <= oddness(end) ? start : end;
    for (const { pair, points } of own) {
      const slack = points === believed ? POOR_BOND_SLACK : BOND_SLACK;
      if (stretch(points === start ? end : start, pair) < slack || isLink(pair)) connect(bonds, ...pair);
    }
  }

  const coordination = near[0].filter(([i, j]) =>
    Number.isNaN(radii[i] + radii[j]) && atoms[i].element !== "H" && atoms[j].element !== "H" &&
    distance(end, i, j) < LONGEST_COORDINATION
  );
  return { bonds, coordination };
}
