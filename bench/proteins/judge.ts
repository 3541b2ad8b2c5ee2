import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import type { MorphReport } from "../../proteins/report.ts";
import { bestFit } from "./movie_check.ts";
import { expandResidues, type Pair } from "./pairs.ts";
import { type Models, readModels } from "./pdb_models.ts";

export function entryPath(folder: string, entry: string): string {
  const path = [".pdb.gz", ".pdb"].map((extension) => join(folder, entry + extension)).find((path) =>
    existsSync(path)
  );
  if (path) return path;
  throw new InputError(`${folder} has neither ${entry}.pdb nor ${entry}.pdb.gz`);
}

function placesOf(frame: Float64Array, atoms: number[]): number[][] {
  return atoms.map((atom) => [...frame.subarray(3 * atom, 3 * atom + 3)]);
}

function backboneOf({ keys }: Models, names: RegExp): number[] {
  return [...keys.keys()].filter((atom) => names.test(keys[atom].split(" ")[1]));
}

/**
 * The larger of the RMSDs between the backbones of the movie's ends and of the files, whose numbers must
 * agree.
 */
export function endsRmsd(
  movie: Models,
  { files, endModel = 1 }: Pair,
  folder: string,
  { pairing }: MorphReport,
): number {
  const partners = new Map(pairing.map(({ start, end }) => [start, end]));
  return Math.max(...files.map((entry, side) => {
    const { keys, frames } = readModels(entryPath(folder, entry));
    const places = new Map(keys.map((key, atom) => [key, atom]));
    const twin = (atom: number): number | undefined =>
      places.get(
        movie.keys[atom].replace(/^\w*/, (chain) => side === 0 ? chain : partners.get(chain) ?? chain),
      );
    const atoms = backboneOf(movie, /^(N|CA|C|O)$/).filter((atom) => twin(atom) !== undefined);
    const inFile = placesOf(frames[side === 0 ? 0 : endModel - 1], atoms.map((atom) => twin(atom)!));
    return bestFit(placesOf(movie.frames.at(-side)!, atoms), inFile).rmsd;
  }));
}

/** In degrees, between the movie's first frame and its last, for each domain against the first. */
export function domainAngles(movie: Models, { domains }: MorphReport): number[] {
  const rotations = domains.map(({ residues }) => {
    const members = new Set(expandResidues(residues));
    const atoms = backboneOf(movie, /^(N|CA|C)$/).filter((atom) =>
      members.has(movie.keys[atom].split(" ")[0])
    );
    return bestFit(placesOf(movie.frames[0], atoms), placesOf(movie.frames.at(-1)!, atoms)).rotation;
  });
  const cosine = (rotation: number[]): number =>
    Math.abs(rotation.reduce((sum, value, k) => sum + value * rotations[0][k], 0));
  return rotations.map((rotation) => Math.acos(Math.min(1, cosine(rotation))) * 360 / Math.PI);
}

/** The moving domain that holds most of these residues, and what share of them. */
export function matchDomain({ domains }: MorphReport, residues: string): { domain: number; share: number } {
  const wanted = expandResidues(residues);
  const shares = domains.map((domain, index) =>
    index === 0
      ? 0
      : new Set(expandResidues(domain.residues)).intersection(new Set(wanted)).size / wanted.length
  );
  return { domain: shares.indexOf(Math.max(...shares)), share: Math.max(...shares) };
}
