import type { Pose } from "../../planner/model/problem.ts";
import { indicesFrom, type Points } from "../geometry/points.ts";
import { sumOf } from "../geometry/lists.ts";
import { centreOf, rmsdAfter, superpose } from "../geometry/superposition.ts";
import { type Chain, polymerOf, type Residue, traceAtom } from "../reading/model.ts";
import type { Alignment } from "./alignment.ts";

/** A polymer of the first file and one of the second, aligned. */
export interface ChainPair {
  start: Chain;
  end: Chain;
  residues: [Residue, Residue][];
  identity: number;
  /** Some of their trace atoms, enough to tell where each chain lies and how it is turned. */
  from: Points;
  to: Points;
}

const LANDMARKS = 40;

export function chainPair(start: Chain, end: Chain, { pairs, identity }: Alignment): ChainPair {
  const [first, second] = [start, end].map(polymerOf);
  const residues = pairs.map(([i, j]): [Residue, Residue] => [first[i], second[j]]);
  const sample = residues.filter((_, k) => k % Math.ceil(residues.length / LANDMARKS) === 0);
  const [from, to] = [0, 1].map((side) =>
    Float64Array.from(sample.flatMap((both) => traceAtom(both[side]).position))
  );
  return { start, end, residues, identity, from, to };
}

function everyPoint(points: Points): number[] {
  return indicesFrom(0, points.length / 3);
}

/** The motion that best brings these chains of the first file onto their partners. */
export function fitChains(pairs: ChainPair[]): Pose {
  const from = Float64Array.from(pairs.flatMap(({ from }) => [...from]));
  return superpose(from, Float64Array.from(pairs.flatMap(({ to }) => [...to])), everyPoint(from));
}

/** The RMSD by which a motion of the first chain misses the second. */
export function misfit(pose: Pose, { from, to }: Pick<ChainPair, "from" | "to">): number {
  return rmsdAfter(pose, from, to, everyPoint(from));
}

export function middleOf(points: Points): number[] {
  return centreOf(points, everyPoint(points));
}

export function radiusOfGyration(points: Points): number {
  const middle = middleOf(points);
  return Math.sqrt(
    sumOf(points.entries(), ([at, value]) => (value - middle[at % 3]) ** 2) / (points.length / 3),
  );
}
