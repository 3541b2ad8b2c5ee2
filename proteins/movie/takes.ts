import { vec3 } from "../../libraries/gl_matrix.ts";
import type { Random } from "../../planner/sampling/random.ts";
import type { Molecule } from "../pairing/molecule.ts";
import type { Detours } from "./guide.ts";
import { DIRECT, type Limb, PLAIN_TURN, type Turn } from "./limbs.ts";
import { backboneJoints } from "./tails.ts";
import type { Take } from "./tracker.ts";

/** The chance that a residue's torsions get a new course, if it is in the tangle and if it is only near. */
const CHANCE = { tangled: 0.7, near: 0.4 };
/** At their boldest: in radians, and as a share of the pivot's drift. */
const SWING = { sideChain: 1.5, tail: 0.15 };
const BULGE = 0.5;

/**
 * Other ways for the limbs at and around a tangle. Neighbours in a chain bulge and hurry together. `urgency`,
 * from 0 to 1, is how readily those only near it are disturbed.
 */
export function drawTake(
  molecule: Molecule,
  tangle: Set<number>,
  limbs: Limb[],
  kept: Detours,
  random: Random,
  urgency: number,
): Take {
  const detours = new Map(kept), boldness = random.uniform();
  const within = (size: number): number => boldness * size * (2 * random.uniform() - 1);
  // The nearer a turn is to a half turn, the less the short way has to be said for it.
  const goesLongWay = (angle: number, power: number): boolean =>
    random.uniform() < (Math.abs(angle) / Math.PI) ** power / 2;
  let haste = 0, side = [0, 0, 0];
  limbs.forEach((limb, k) => {
    const { residues, spin, twists, first, pulls } = limb, old = kept.get(limb) ?? DIRECT;
    if (limbs[k - 1]?.residues.at(-1) !== residues[0] - 1 || molecule.residues[residues[0]].steps === 0) {
      [haste, side] = [within(1), side.map(() => within(BULGE))];
    }
    const drawn = new Set(
      residues.filter((residue) =>
        random.uniform() < (tangle.has(residue) ? CHANCE.tangled : urgency * CHANCE.near)
      ),
    );
    const backbone = backboneJoints(molecule, limb), isTail = residues.length > 1;
    const twisted = twists.map(({ angle, from }, index): Turn | undefined => {
      const turn = old.turns[index + 1];
      if (!drawn.has(molecule.residueOf[first + from])) return turn;
      if (backbone.includes(index + 1)) {
        return { ...turn ?? PLAIN_TURN, swing: (turn?.swing ?? 0) + within(SWING.tail) };
      }
      return { longWay: goesLongWay(angle, 1.5), swing: within(SWING.sideChain), sway: 0 };
    });
    const spun = drawn.size > 0 && !isTail
      ? { ...PLAIN_TURN, longWay: goesLongWay(spin.angle, 4) }
      : old.turns[0];
    const drift = Math.min(...pulls.map(({ drift }) => vec3.length(drift)));
    detours.set(limb, {
      haste: isTail ? 0 : haste,
      turns: [spun, ...twisted],
      bulge: side.map((value) => value * drift),
    });
  });
  return {
    detours,
    backward: random.uniform() < 0.5,
    strictness: random.uniform() < 0.5 ? "full" : "tight",
  };
}
