// A simulation writes each atom, or each molecule, in the image that lies inside its box.
import { vec3 } from "../../libraries/gl_matrix.ts";
import { centroid } from "../../planner/geometry/poses.ts";
import { least } from "../geometry/lists.ts";
import { describeChain, type PlacedAtom, polymerOf, type Structure } from "./model.ts";
import { applyOperator, Lattice } from "./operators.ts";

/** Atoms that follow each other in a whole molecule's records are seldom farther apart than this. */
const NEIGHBOURLY = 4.5;
/** Molecules this near touch. */
const TOUCHING = 5;
/** How many of a molecule's atoms are tried for a contact. */
const MOST_PROBES = 300;

const AROUND = [0, -1, 1].flatMap((x) => [0, -1, 1].flatMap((y) => [0, -1, 1].map((z) => [x, y, z])));

function add(point: number[], offset: number[]): number[] {
  return point.map((value, axis) => value + offset[axis]);
}

/** Puts each atom in the image beside the one before, if the box cuts a bond. Says whether it does. */
function makeWhole(atoms: PlacedAtom[], lattice: Lattice): boolean {
  const beside = (index: number): number[] =>
    add(atoms[index].position, lattice.shiftToward(atoms[index].position, atoms[index - 1].position));
  const isCut = atoms.some(({ position }, index) => {
    const previous = atoms[index - 1]?.position;
    return previous && vec3.distance(position, previous) > 2 * NEIGHBOURLY &&
      vec3.distance(beside(index), previous) < NEIGHBOURLY;
  });
  for (let index = 1; isCut && index < atoms.length; index++) atoms[index].position = beside(index);
  return isCut;
}

/** The places that molecules take up, as cubes of the touching distance and those around them. */
class Footprint {
  readonly #cubes = new Set<string>();

  add(atoms: PlacedAtom[]): void {
    const cubes = new Map(atoms.map(({ position }) => cubeOf(position)).map((cube) => [cube.join(), cube]));
    for (const cube of cubes.values()) for (const step of AROUND) this.#cubes.add(add(cube, step).join());
  }

  /** How many of some of the atoms lie in it, after a shift. */
  contacts(atoms: PlacedAtom[], offset: number[]): number {
    const stride = Math.ceil(atoms.length / MOST_PROBES);
    return atoms.filter(({ position }, k) =>
      k % stride === 0 && this.#cubes.has(cubeOf(add(position, offset)).join())
    ).length;
  }
}

function cubeOf(position: number[]): number[] {
  return position.map((value) => Math.floor(value / TOUCHING));
}

/**
 * Moves a molecule that touches none of the others to the image that touches them most. Says whether it did.
 */
function gather(atoms: PlacedAtom[], others: Footprint, middle: number[], lattice: Lattice): boolean {
  if (others.contacts(atoms, [0, 0, 0]) > 0) return false;
  const nearest = lattice.shiftToward(centroid(atoms.map(({ position }) => position)), middle);
  const offsets = AROUND.map((cells) => add(nearest, applyOperator(lattice.toCartesian, cells)));
  const offset = least(offsets, (offset) => -others.contacts(atoms, offset))!;
  if (others.contacts(atoms, offset) === 0) return false;
  for (const atom of atoms) atom.position = add(atom.position, offset);
  return true;
}

/** Undoes what a periodic box did to a structure, in place, and notes it. */
export function undoPeriodicBox({ cell, chains, assemblies, label, notes }: Structure): void {
  if (!cell || !/^P ?1$/i.test(cell.spaceGroup)) return;
  const lattice = new Lattice(cell);
  const polymers = chains.map((chain) => ({
    name: `chain ${describeChain(chain.name)}`,
    atoms: polymerOf(chain).flatMap(({ atoms }) => atoms),
  }))
    .filter(({ atoms }) => atoms.length > 0);
  const ligands = chains.flatMap(({ residues }) => residues).filter(({ inPolymer }) => !inPolymer);
  const mended = [...polymers, ...ligands].filter(({ atoms }) => makeWhole(atoms, lattice));

  // A crystal's molecules are where its authors meant them to be.
  if (assemblies.length === 0 && polymers.length > 0 && polymers.length + ligands.length > 1) {
    const footprint = new Footprint(), middle = centroid(polymers[0].atoms.map(({ position }) => position));
    footprint.add(polymers[0].atoms);
    for (const waiting = new Set(polymers.slice(1)); waiting.size > 0;) {
      const [next] = [
        ...[...waiting].filter(({ atoms }) => footprint.contacts(atoms, [0, 0, 0]) > 0),
        ...waiting,
      ];
      if (gather(next.atoms, footprint, middle, lattice)) mended.push(next);
      footprint.add(next.atoms);
      waiting.delete(next);
    }
    for (const ligand of ligands) if (gather(ligand.atoms, footprint, middle, lattice)) mended.push(ligand);
  }
  const names = [...new Set(mended.map(({ name }) => name))];
  if (names.length > 0) notes.push(`${label}: made whole across the periodic box: ${names.join(", ")}`);
}
