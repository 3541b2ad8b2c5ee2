// Peptides with true bond lengths and angles, built from their torsions.
import { vec3 } from "../../libraries/gl_matrix.ts";
import { placePoint } from "../support/shape_distance.ts";
import { record } from "./molecules.ts";

export interface Shape {
  name: keyof typeof SIDE_CHAINS;
  phi: number;
  psi: number;
  chi: number[];
}

/**
 * An atom, the three that place it (the nearest last), its bond length and angle, and its torsion from the χ
 * angles.
 */
type Placing = [string, string, number, number, (chi: number[]) => number];

const SIDE_CHAINS = {
  ALA: [],
  SER: [["OG", "N CA CB", 1.42, 111, ([a]) => a]],
  VAL: [["CG1", "N CA CB", 1.52, 111, ([a]) => a], ["CG2", "N CA CB", 1.52, 111, ([a]) => a + 122]],
  ASP: [
    ["CG", "N CA CB", 1.52, 113, ([a]) => a],
    ["OD1", "CA CB CG", 1.25, 118, ([, b]) => b],
    ["OD2", "CA CB CG", 1.25, 118, ([, b]) => b + 180],
  ],
  LYS: [
    ["CG", "N CA CB", 1.52, 114, ([a]) => a],
    ["CD", "CA CB CG", 1.52, 111, ([, b]) => b],
    ["CE", "CB CG CD", 1.52, 111, ([, , c = 180]) => c],
    ["NZ", "CG CD CE", 1.49, 112, ([, , , d = 180]) => d],
  ],
  PHE: [
    ["CG", "N CA CB", 1.5, 114, ([a]) => a],
    ["CD1", "CA CB CG", 1.39, 120, ([, b]) => b],
    ["CD2", "CA CB CG", 1.39, 120, ([, b]) => b + 180],
    ["CE1", "CB CG CD1", 1.39, 120, () => 180],
    ["CE2", "CB CG CD2", 1.39, 120, () => 180],
    ["CZ", "CG CD1 CE1", 1.39, 120, () => 0],
  ],
} satisfies Record<string, Placing[]>;

function place([a, b, c]: number[][], length: number, angle: number, torsion: number) {
  const unit = (vector: vec3) => vec3.normalize([], vector);
  const [bend, twist] = [angle, torsion].map((degrees) => degrees * Math.PI / 180);
  const along = unit(vec3.subtract([], c, b));
  const normal = unit(vec3.cross([], vec3.subtract([], b, a), along));
  const inPlane = vec3.cross([], normal, along);
  return c.map((value, k) =>
    value +
    length *
      (Math.sin(bend) * (Math.cos(twist) * inPlane[k] + Math.sin(twist) * normal[k]) -
        Math.cos(bend) * along[k])
  );
}

const STILL = [0, 0, 0, 0, 0, 0, 1];

/** PDB text of one chain, numbered from `first`. */
export function peptide(shapes: Shape[], { chain = "A", first = 1, pose = STILL } = {}) {
  let backbone = [[0, 0, 0], [1.46, 0, 0], [2.01, 1.42, 0]];
  return shapes.map(({ name, psi, chi }, index) => {
    const [N, CA, C] = backbone;
    const atoms: Record<string, number[]> = {
      N,
      CA,
      C,
      O: place(backbone, 1.23, 121, psi + 180),
      CB: place([C, N, CA], 1.53, 110, -122),
    };
    for (const [atom, from, length, angle, torsion] of SIDE_CHAINS[name] as Placing[]) {
      atoms[atom] = place(from.split(" ").map((other) => atoms[other]), length, angle, torsion(chi));
    }
    const nextN = place(backbone, 1.33, 116, psi), nextCA = place([CA, C, nextN], 1.46, 122, 180);
    backbone = [nextN, nextCA, place([C, nextN, nextCA], 1.52, 111, shapes[index + 1]?.phi ?? 0)];
    const residue = `${name} ${chain}${String(first + index).padStart(4)}`;
    return Object.entries(atoms).map(([atom, point]) =>
      record(` ${atom}`, residue, placePoint(point, pose), 1, atom[0])
    ).join("");
  }).join("") + "TER\n";
}

const NAMES = Object.keys(SIDE_CHAINS) as Shape["name"][];

/** An α-helix whose sequence does not repeat, and differs with `variant`. */
export function helix(length: number, variant = 0): Shape[] {
  return Array.from({ length }, (_, k) => {
    const name = NAMES[Math.floor(1e4 * Math.abs(Math.sin(k + 1 + 100 * variant))) % NAMES.length];
    return {
      name,
      phi: -60,
      psi: -45,
      chi: { ALA: [], SER: [-60], VAL: [170], ASP: [-70, -15], LYS: [180, 180], PHE: [180, 80] }[name],
    };
  });
}

/** Helices of 30 and 22 residues on a strand of three, whose middle one has its ψ turned by `angle`. */
export function hingedShapes(angle: number): Shape[] {
  const strand = [0, angle, 0].map((turn): Shape => ({ name: "ALA", phi: -120, psi: 130 + turn, chi: [] }));
  return [...helix(30), ...strand, ...helix(22, 1)];
}

export function hinged(angle: number, pose = STILL) {
  return peptide(hingedShapes(angle), { pose });
}
