import { Random } from "../../planner/sampling/random.ts";
import { atomOf } from "../../proteins/reading/model.ts";
import { parseStructure, type StructureOptions } from "../../proteins/reading/structure.ts";
import { ROOT } from "../support/cli.ts";
import { placePoint } from "../support/shape_distance.ts";

/** A PDB ATOM record. `name` is columns 13-17, and `residue` columns 18-27, as in "GLY A  52B". */
export function record(name: string, residue: string, position: number[], occupancy = 1, element = "") {
  const numbers = position.map((value) => value.toFixed(3).padStart(8)).join("");
  const rest = `${occupancy.toFixed(2).padStart(6)}  0.00${element.padStart(12)}`;
  return `ATOM      1 ${name.padEnd(5)}${residue.padEnd(13)}${numbers}${rest}\n`;
}

const ALANINE = { N: [-1.2, 0.7, 0], CA: [0, 0, 0], C: [1.3, 0.8, 0], O: [1.4, 2, 0.2], CB: [0, -1, 1.2] };

/** The atoms of a lumpy globule about the origin, five to a residue, as densely packed as a protein's. */
function globule(residues: number, random: Random) {
  const steps = Array.from({ length: 13 }, (_, k) => 4.5 * (k - 6));
  const sites = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])))
    .map((site) => ({ site, depth: Math.hypot(...site) + 2 * random.uniform() }))
    .sort((a, b) => a.depth - b.depth);
  return sites.slice(0, residues).flatMap(({ site }, index) => {
    const rotation = new Float64Array(4);
    random.rotation(rotation, 0);
    return Object.entries(ALANINE)
      .map(([name, offset]) => ({
        name,
        number: index + 1,
        position: placePoint(offset, [...site, ...rotation]),
      }));
  });
}

/** PDB text with a globule for each pose, as chains A, B, ..., each coordinate shaken by `noise`. */
export function conformation(poses: number[][], residues: number, noise = 0) {
  const shake = new Random(99);
  return poses.flatMap((pose, chain) =>
    globule(residues, new Random(chain)).map(({ name, number, position }) =>
      record(
        ` ${name}`,
        `ALA ${"ABCD"[chain]}${String(number).padStart(4)}`,
        placePoint(position, pose).map((value) => value + noise * shake.normal()),
      )
    )
  ).join("");
}

/** 5,000 atoms in four touching domains. Each moves to the opposite corner of their square, and turns. */
export function fourDomains() {
  const corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, y]) => [21 * x, 21 * y, 0]);
  const turns = [[0.6, 0, 0, 0.8], [0, 0.8, 0, 0.6], [0, 0, 1, 0], [0.5, 0.5, 0.5, 0.5]];
  return {
    start: conformation(corners.map((corner) => [...corner, 0, 0, 0, 1]), 250),
    end: conformation(turns.map((turn, k) => [...corners[(k + 2) % 4], ...turn]), 250, 0.2),
  };
}

export const hetero = (lines: string) => lines.replaceAll("ATOM  ", "HETATM");

/** A file's atoms in one list. */
export function atomsIn(text: string, options?: StructureOptions) {
  return parseStructure(text, "file", options).chains.flatMap(({ name, residues }) =>
    residues.flatMap((residue) =>
      residue.atoms.map((atom) => ({ atom: atomOf(name, residue, atom), position: atom.position }))
    )
  );
}

export const CASES = `${ROOT}tests/proteins/cases`;

export function structures(start: string, end: string, options?: StructureOptions) {
  return [parseStructure(start, "a.pdb", options), parseStructure(end, "b.pdb", options)] as const;
}

export function caseStructures(name: string, options?: StructureOptions) {
  const [start, end] = ["a", "b"].map((file) => Deno.readTextFileSync(`${CASES}/${name}/${file}.pdb`));
  return structures(start, end, options);
}
