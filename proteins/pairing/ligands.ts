import { vec3 } from "../../libraries/gl_matrix.ts";
import { centroid, placePoint } from "../../planner/geometry/poses.ts";
import { indicesFrom, pointAt } from "../geometry/points.ts";
import { superpose } from "../geometry/superposition.ts";
import { type Residue, type Structure, traceAtom } from "../reading/model.ts";
import type { ChainPair } from "./chain_pair.ts";

/** A site is the paired residues whose trace atoms are this near to a ligand's middle. */
const SITE_RADIUS = 12;
/** Ligands of one name are the same one if they are this near, once their sites are superposed. */
const SAME_SITE = 5;

interface Ligand {
  residue: Residue;
  chain: string;
  middle: number[];
}

function ligandsOf({ chains }: Structure): Ligand[] {
  return chains.flatMap(({ name, residues }) =>
    residues.filter(({ inPolymer }) => !inPolymer)
      .map((residue) => ({
        residue,
        chain: name,
        middle: centroid(residue.atoms.map(({ position }) => position)),
      }))
  );
}

/**
 * Pairs ligands of one name by the site that they sit in, and those left by chain and number. `excluded`
 * holds the chains of the first file that are not wanted.
 */
export function pairLigands(
  start: Structure,
  end: Structure,
  chains: ChainPair[],
  excluded: Set<string>,
): [Residue, Residue][] {
  const paired = chains.flatMap(({ residues }) => residues);
  const [from, to] = [0, 1].map((side) =>
    Float64Array.from(paired.flatMap((both) => traceAtom(both[side]).position))
  );
  const namesakes = Map.groupBy(ligandsOf(end), ({ residue }) => residue.name);
  const partnerChains = new Map(chains.map(({ start, end }) => [start.name, end.name]));

  const offers = ligandsOf(start).filter(({ chain, residue }) =>
    !excluded.has(chain) && namesakes.has(residue.name)
  ).flatMap((ligand) => {
    const site = indicesFrom(0, paired.length).filter((k) =>
      vec3.distance(pointAt(from, k), ligand.middle) < SITE_RADIUS
    );
    const expected = site.length >= 3 ? placePoint(superpose(from, to, site), ligand.middle) : undefined;
    return namesakes.get(ligand.residue.name)!.flatMap((other) => {
      const miss = expected ? vec3.distance(expected, other.middle) : Infinity;
      const hasSameLabel = other.chain === (partnerChains.get(ligand.chain) ?? ligand.chain) &&
        other.residue.number === ligand.residue.number &&
        other.residue.insertion === ligand.residue.insertion;
      return miss < SAME_SITE || hasSameLabel
        ? [{ first: ligand.residue, second: other.residue, miss: Math.min(miss, SAME_SITE) }]
        : [];
    });
  }).sort((a, b) => a.miss - b.miss);
  const firsts = new Set<Residue>(), seconds = new Set<Residue>();
  return offers.filter(({ first, second }) =>
    !firsts.has(first) && !seconds.has(second) && firsts.add(first) && seconds.add(second)
  )
    .map(({ first, second }) => [first, second]);
}
