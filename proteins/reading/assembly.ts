import { vec3 } from "../../libraries/gl_matrix.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { centroid } from "../../planner/geometry/poses.ts";
import { quote } from "../../files/file_error.ts";
import { checkCount } from "../../problems/limits.ts";
import { sumOf } from "../geometry/lists.ts";
import { type Assembly, type Chain, type Operator, type Structure, traceAtom } from "./model.ts";
import { freeChainName } from "./names.ts";
import { applyOperator, isNoOperation, NO_OPERATION } from "./operators.ts";

export function copyChain(chain: Chain, operator: Operator, name: string): Chain {
  const residues = chain.residues.map((residue) => ({
    ...residue,
    atoms: residue.atoms.map((atom) => ({ ...atom, position: applyOperator(operator, atom.position) })),
  }));
  return name === chain.name ? { ...chain, residues } : { name, letter: name, segment: "", residues };
}

export function isSound({ parts }: Assembly): boolean {
  const isWhole = (operator: Operator): boolean =>
    operator.length === NO_OPERATION.length && operator.every(Number.isFinite);
  return parts.length > 0 && parts.every(({ operators }) => operators.length > 0 && operators.every(isWhole));
}

/** The first assembly that holds a chain, which is the one that its authors put first. */
export function assemblyHolding({ assemblies }: Structure, chain: Chain): Assembly | undefined {
  const { unit } = chain.residues.find(({ inPolymer }) => inPolymer) ?? chain.residues[0];
  return assemblies.find(({ parts }) => parts.some(({ units }) => units.includes(unit)));
}

/**
 * The structure as one of its biological assemblies, the first by default. Copies of a chain get free names.
 */
export function buildAssembly(structure: Structure, id?: string): Structure {
  const { label, assemblies, chains, notes } = structure;
  if (assemblies.length === 0) {
    return { ...structure, notes: [...notes, `${label} describes no assembly, and is taken as it is`] };
  }
  const assembly = assemblies.find((assembly) => assembly.id === (id ?? assembly.id));
  if (!assembly) {
    throw new InputError(
      `${label}: has no assembly ${quote(id)}, only ${assemblies.map(({ id }) => id).join(", ")}`,
    );
  }
  const copies = assembly.parts.flatMap(({ units, operators }) => {
    const members = chains.map((chain) => ({
      ...chain,
      residues: chain.residues.filter(({ unit }) => units.includes(unit)),
    }))
      .filter(({ residues }) => residues.length > 0);
    return operators.flatMap((operator) => members.map((chain) => ({ chain, operator })));
  });
  if (!isSound(assembly) || copies.length === 0) {
    throw new InputError(
      `${label}: the description of assembly ${assembly.id} is damaged, or names none of its chains`,
    );
  }
  checkCount(
    "balls",
    sumOf(copies, ({ chain }) => sumOf(chain.residues, ({ atoms }) => atoms.length)),
    `atoms in the assembly of ${label}`,
  );

  const unused = new Set(chains.map(({ name }) => name)), taken = new Set(unused);
  const built = copies.sort((a, b) => Number(isNoOperation(b.operator)) - Number(isNoOperation(a.operator)))
    .map(({ chain, operator }) => {
      const name = unused.delete(chain.name) ? chain.name : freeChainName(taken);
      taken.add(name);
      return copyChain(chain, operator, name);
    });
  const without = unused.size > 0 ? `, without the file's ${[...unused].join(", ")}` : "";
  const note = `${label}: built assembly ${assembly.id} as chains ${
    built.map(({ name }) => name).join(", ")
  }${without}`;
  return { ...structure, chains: built, assemblies: [], cell: undefined, notes: [...notes, note] };
}

/** Two chains whose middles are nearer than this are one chain in two states. */
const SAME_PLACE = 8;

/**
 * Whether a chain and its twin in the next model are two bodies of an assembly, and not two members of an
 * ensemble.
 */
export function lieApart(chain: Chain, twin?: Chain): boolean {
  const middle = ({ residues }: Chain): number[] =>
    centroid(residues.map((residue) => traceAtom(residue).position));
  return twin !== undefined && vec3.distance(middle(chain), middle(twin)) > SAME_PLACE;
}
