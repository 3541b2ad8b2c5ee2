import { InputError } from "../../planner/model/input_error.ts";
import { atomOf, type Chain, describeResidue, polymerOf, type Structure } from "../reading/model.ts";
import { standardResidue } from "../reading/names.ts";
import type { ChainPair } from "./chain_pair.ts";
import { listChains, pairChains, pairChainsAsGiven } from "./chains.ts";
import { completeAssembly, crystalNeighbours } from "./copies.ts";
import { type LeftOut, listLeftOut } from "./left_out.ts";
import { pairLigands } from "./ligands.ts";
import type { Molecule } from "./molecule.ts";
import { shareAtoms } from "./shared_atoms.ts";

export interface PairingOptions {
  /** Such as `A=B,B=A`: these chains pair so, and no others pair. */
  chains?: string;
  /** Keeps further copies of the molecule that the two crystals pack differently. */
  keepCopies?: boolean;
}

export interface PairedChains {
  start: string;
  end: string;
  residues: number;
  identity: number;
}

export interface Pairing {
  molecule: Molecule;
  chains: PairedChains[];
  leftOut: LeftOut[];
  /** What was done to the files to pair them. */
  notes: string[];
}

function pairWholeAssemblies(files: Structure[]): { structures: Structure[]; pairs: ChainPair[] } {
  const pairs = pairChains(files[0], files[1]);
  if (pairs.length === 0) return { structures: files, pairs };
  const structures = [completeAssembly(files, "start", pairs), completeAssembly(files, "end", pairs)];
  const isBuilt = structures.some((structure, side) => structure !== files[side]);
  return { structures, pairs: isBuilt ? pairChains(structures[0], structures[1]) : pairs };
}

function noteMutations(pairs: ChainPair[]): string[] {
  const mutations = pairs.flatMap(({ start, residues }) =>
    residues.filter((both) => new Set(both.map(({ name }) => standardResidue(name) ?? name)).size > 1)
      .map(([first, second]) =>
        `${describeResidue(atomOf(start.name, first, first.atoms[0]))} is then ${second.name}`
      )
  );
  return mutations.length > 0 ? [`residues that differ: ${mutations.join(", ")}`] : [];
}

/** Finds what two structures share, whatever they call it, and names what they do not. */
export function pairStructures(first: Structure, second: Structure, options: PairingOptions = {}): Pairing {
  const isGiven = options.chains !== undefined;
  const { structures, pairs: found } = isGiven
    ? { structures: [first, second], pairs: pairChainsAsGiven(first, second, options.chains!) }
    : pairWholeAssemblies([first, second]);
  const [start, end] = structures;
  const neighbours = isGiven || options.keepCopies || found.length < 2
    ? []
    : crystalNeighbours(start, end, found);
  const pairs = found.filter((pair) => !neighbours.includes(pair));

  const unpaired = start.chains.filter((chain) =>
    polymerOf(chain).length > 0 && !pairs.some((pair) => pair.start === chain)
  );
  const ligands = pairLigands(start, end, pairs, new Set(unpaired.map(({ name }) => name)));
  const { molecule, kept } = shareAtoms(
    start,
    new Map([...pairs.flatMap(({ residues }) => residues), ...ligands]),
  );
  if (molecule.atoms.length === 0 || (pairs.length === 0 && unpaired.length > 0)) {
    throw new InputError(
      `${start.label} and ${end.label} have no sequence in common (the chains are ${
        listChains(start)
      } in the first ` +
        `and ${listChains(end)} in the second); --chains A=B pairs two chains by residue number instead`,
    );
  }

  const reasons = new Map<Chain, string>(
    neighbours.flatMap(({ start, end }) => [start, end]).map((
      chain,
    ) => [
      chain,
      "as another copy of the molecule that the two crystals pack differently (see --keep-copies)",
    ]),
  );
  if (isGiven) {
    for (const chain of [...start.chains, ...end.chains]) reasons.set(chain, "as not in --chains");
  }
  return {
    molecule,
    chains: pairs.map(({ start, end, residues, identity }) => ({
      start: start.name,
      end: end.name,
      residues: residues.length,
      identity,
    })),
    leftOut: structures.flatMap((structure, side) => listLeftOut(structure, kept[side], reasons)),
    notes: [...start.notes, ...end.notes, ...noteMutations(pairs)],
  };
}
