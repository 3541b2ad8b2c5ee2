import { runsOf, sumOf } from "../geometry/lists.ts";
import {
  atomOf,
  type Chain,
  describeChain,
  describeResidue,
  type PlacedAtom,
  polymerOf,
  type Residue,
  type Structure,
} from "../reading/model.ts";
import { formatRuns } from "./molecule.ts";

export interface LeftOut {
  file: string;
  /** Such as `chain B`, `residues A:1-4` or `ligands AP5 A:215`. */
  what: string;
  atoms: number;
  why: string;
}

/**
 * Names every atom of a structure that is not among `kept`. `reasons` tells why a whole chain is not, if it
 * is known.
 */
export function listLeftOut(
  { label, chains }: Structure,
  kept: Set<PlacedAtom>,
  reasons: Map<Chain, string>,
): LeftOut[] {
  const NO_PARTNER = "for want of a partner";
  const lost = ({ atoms }: Residue): PlacedAtom[] => atoms.filter((atom) => !kept.has(atom));
  const isLost = (residue: Residue): boolean => lost(residue).length === residue.atoms.length;
  const entry = (what: string, residues: Residue[], why: string = NO_PARTNER): LeftOut => ({
    file: label,
    what,
    atoms: sumOf(residues, (residue) => lost(residue).length),
    why,
  });

  const whole = chains.filter((chain) => polymerOf(chain).length > 0 && chain.residues.every(isLost));
  const touched = chains.filter((chain) => !whole.includes(chain)).flatMap(({ name: chain, residues }) =>
    residues.map((residue, index) => ({ chain, residue, index })).filter(({ residue }) =>
      lost(residue).length > 0
    )
  );
  const name = ({ chain, residue }: typeof touched[number]): string =>
    describeResidue(atomOf(chain, residue, residue.atoms[0]));
  const kinds = Map.groupBy(
    touched,
    ({ residue }) => !isLost(residue) ? "atoms" : residue.inPolymer ? "residues" : "ligands",
  );
  return [
    ...whole.map((chain) => entry(`chain ${describeChain(chain.name)}`, chain.residues, reasons.get(chain))),
    ...[...kinds].map(([kind, members]) => {
      const runs = runsOf(members, (a, b) => a.chain === b.chain && a.index === b.index + 1);
      const names = kind === "residues"
        ? formatRuns(runs.map((run) => run.map(({ chain, residue }) => ({ ...residue, chain }))))
        : members.map((member) =>
          (kind === "atoms" ? `${lost(member.residue).map(({ name }) => name).join(" ")} of ` : "") +
          name(member)
        ).join(", ");
      return entry(`${kind} ${names}`, members.map(({ residue }) => residue));
    }),
  ];
}
