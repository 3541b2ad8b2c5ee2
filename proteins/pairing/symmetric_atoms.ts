// Which of an aspartate's oxygens is OD1 is a matter of chance. Taken at their word, such names make a ring
// or a carboxylate turn over for nothing, and a leucine or a phosphate turn inside out.
import { pointAt, shortestTurn, signedVolume, torsion } from "../geometry/points.ts";
import { least, sumOf } from "../geometry/lists.ts";
import type { Molecule } from "./molecule.ts";

/** Of a tetrahedral centre's bonds, about 2.5 Å³; of a flat one's, 0. */
export const LEAST_CHIRAL_VOLUME = 1;

function orders<Item>(items: Item[]): Item[][] {
  if (items.length <= 1) return [items];
  return items.flatMap((item, k) => orders(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));
}

/**
 * Each of the like branches on a centre, as its atoms in one order: end atoms, or the sides of a benzene
 * ring.
 */
function likeBranches({ atoms, bonds, residueOf }: Molecule, centre: number): number[][][] {
  const heavy = (atom: number): number[] => bonds[atom].filter((other) => atoms[other].element !== "H");
  const withHydrogens = (
    atom: number,
  ): number[] => [atom, ...bonds[atom].filter((other) => atoms[other].element === "H")];
  const ends = bonds[centre].filter((atom) =>
    residueOf[atom] === residueOf[centre] && heavy(atom).length === 1
  )
    // The backbone's O keeps its place, so that the last frame's backbone is the second file's, name for
    // name.
    .filter((atom) => !/^(O|OXT|OT[12]|OC[12])$/.test(atoms[atom].name)).map(withHydrogens);
  const sides = heavy(centre).flatMap((ortho) => {
    const meta = heavy(ortho).find((atom) => atom !== centre);
    if (meta === undefined || heavy(ortho).length !== 2 || heavy(meta).length !== 2) return [];
    return [{
      branch: [ortho, meta].flatMap(withHydrogens),
      para: heavy(meta).find((atom) => atom !== ortho),
    }];
  });
  const rings = [...Map.groupBy(sides, ({ para }) => para).values()].map((ring) =>
    ring.map(({ branch }) => branch)
  );
  return [ends, ...rings].flatMap((
    branches,
  ) => [...Map.groupBy(branches, (branch) => branch.map((atom) => atoms[atom].element).join()).values()])
    .filter((alike) => alike.length === 2 || alike.length === 3);
}

/**
 * Lets like atoms trade places in the second conformation wherever that keeps handedness and lessens a turn.
 */
export function matchSymmetricAtoms(molecule: Molecule): void {
  const { start, end, bonds, atoms } = molecule;
  const settled = new Set<number>();
  for (let centre = 0; centre < atoms.length; centre++) {
    if (bonds[centre].length < 3) continue;
    for (const branches of likeBranches(molecule, centre)) {
      const heads = branches.map(([head]) => head);
      if (branches.flat().some((atom) => settled.has(atom))) continue;
      const stem = bonds[centre].find((atom) => !heads.includes(atom) && bonds[atom].length > 1);
      if (stem === undefined) continue;
      const root = bonds[stem].find((atom) => atom !== centre)!;
      // Four atoms around a centre tell its handedness even where a poor model has flattened it.
      const apex = bonds[centre].find((atom) => atom !== stem && !heads.includes(atom)) ?? centre;
      const before = signedVolume(start, apex, stem, heads[0], heads[1]);
      const order = least(orders(branches), (order) => {
        const after = signedVolume(end, apex, stem, order[0][0], order[1][0]);
        const inverts = before * after < -(LEAST_CHIRAL_VOLUME ** 2) / 4;
        return 100 * Number(inverts) +
          sumOf(
            heads.entries(),
            ([k, head]) =>
              shortestTurn(
                torsion(end, root, stem, centre, order[k][0]) - torsion(start, root, stem, centre, head),
              ) ** 2,
          );
      })!;
      const places = order.flat().map((atom) => pointAt(end, atom));
      branches.flat().forEach((atom, k) => {
        end.set(places[k], 3 * atom);
        // A ring is met again from its far side.
        if (branches[0].length > 1 && atoms[atom].element !== "H") settled.add(atom);
      });
    }
  }
}
