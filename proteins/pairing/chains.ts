import { InputError } from "../../planner/model/input_error.ts";
import type { Pose } from "../../planner/model/problem.ts";
import { quote } from "../../files/file_error.ts";
import { least, sumOf } from "../geometry/lists.ts";
import { type Chain, describeChain, polymerOf, type Structure } from "../reading/model.ts";
import { align, alignByNumber, type Alignment, areAlike, LEAST_STRETCH, sequenceOf } from "./alignment.ts";
import { type ChainPair, chainPair, fitChains, misfit } from "./chain_pair.ts";

/** Chains whose identity is this near to the best are told apart by geometry alone. */
const IDENTITY_SLACK = 0.05;
/**
 * A chain's own shape says more about which copy it is than its place does, since it is the place that
 * changes.
 */
const SHAPE_WEIGHT = 10;

/** Every pair of chains that could be partners by sequence. */
export function candidatePairs(starts: Chain[], ends: Chain[]): ChainPair[] {
  const [firsts, seconds] = [starts, ends].map((chains) =>
    chains.map((chain) => ({ chain, sequence: sequenceOf(polymerOf(chain)) })).filter(({ sequence }) =>
      sequence.names.length > 0
    )
  );
  const alike: ChainPair[] = [];
  for (const copies of Map.groupBy(firsts, ({ sequence }) => sequence.key).values()) {
    const known = new Map<string, Alignment>(), own = copies[0].sequence;
    for (const { chain, sequence } of seconds) {
      if (!known.has(sequence.key)) known.set(sequence.key, align(own, sequence));
      const alignment = known.get(sequence.key)!;
      if (areAlike(own, sequence, alignment)) {
        alike.push(...copies.map((copy) => chainPair(copy.chain, chain, alignment)));
      }
    }
  }
  const [ofStart, ofEnd] = [Map.groupBy(alike, ({ start }) => start), Map.groupBy(alike, ({ end }) => end)];
  return alike.filter(({ start, end, identity }) =>
    [...ofStart.get(start)!, ...ofEnd.get(end)!].every((rival) => identity >= rival.identity - IDENTITY_SLACK)
  ).sort((a, b) => starts.indexOf(a.start) - starts.indexOf(b.start));
}

/** Takes pairs in order, each unless one of its chains is taken. */
function disjoint(pairs: ChainPair[]): ChainPair[] {
  const starts = new Set<Chain>(), ends = new Set<Chain>();
  return pairs.filter(({ start, end }) =>
    !starts.has(start) && !ends.has(end) && starts.add(start) && ends.add(end)
  );
}

function nearestFirst(candidates: ChainPair[], cost: (pair: ChainPair) => number): ChainPair[] {
  return candidates.map((pair) => ({ pair, cost: cost(pair) })).sort((a, b) => a.cost - b.cost).map((
    { pair },
  ) => pair);
}

/**
 * Chooses among copies. Each partner of one anchor chain gives a superposition, and that a pairing of the
 * rest. Symmetry makes several pairings equally good, so of those near the best the one truest to the names
 * is taken.
 */
function pairByGeometry(candidates: ChainPair[]): ChainPair[] {
  const shapes = new Map(
    candidates.map((pair) => [pair, SHAPE_WEIGHT * misfit(fitChains([pair]), pair) ** 2]),
  );
  const costAt = (pose: Pose) => (pair: ChainPair): number => misfit(pose, pair) ** 2 + shapes.get(pair)!;
  const complete = (given: ChainPair[]): { pairs: ChainPair[]; score: number } => {
    let pairs = given;
    for (let round = 0; round < 2; round++) {
      pairs = disjoint([...given, ...nearestFirst(candidates, costAt(fitChains(pairs)))]);
    }
    return { pairs, score: Math.sqrt(sumOf(pairs, costAt(fitChains(pairs))) / pairs.length) };
  };
  const longest = candidates.reduce((most, { residues }) => Math.max(most, residues.length), 0);
  const anchor = candidates.find(({ residues }) => residues.length >= 0.7 * longest)!;
  const [partners, rivals] = (["start", "end"] as const).map((side) =>
    candidates.filter((pair) => pair[side] === anchor[side])
  );
  const isNamesake = ({ start, end }: ChainPair): boolean => start.name === end.name;
  const anchors = (partners.length >= rivals.length ? partners : rivals).sort((a, b) =>
    Number(isNamesake(b)) - Number(isNamesake(a))
  );
  const namesakes = candidates.filter(isNamesake);
  const pairings = [...namesakes.length > 0 ? [namesakes] : [], ...anchors.map((pair) => [pair])].map(
    complete,
  );
  const { score: best } = least(pairings, ({ score }) => score)!;
  // One chain alone has no arrangement to go by.
  return pairings.find(({ pairs, score }) => pairs.length === 1 || score <= 1.2 * best + 0.5)!.pairs;
}

/**
 * Where one file has in several chains what the other has in one, pairs those left over with what that one
 * has left.
 */
function pairRemainders(start: Structure, end: Structure, pairs: ChainPair[]): ChainPair[] {
  const used = [0, 1].map((side) =>
    new Set(pairs.flatMap(({ residues }) => residues.map((both) => both[side])))
  );
  const wholes = new Map<Chain, Chain>();
  const [starts, ends] = [start, end].map(({ chains }, side) =>
    chains.flatMap((chain) => {
      const rest = { ...chain, residues: polymerOf(chain).filter((residue) => !used[side].has(residue)) };
      wholes.set(rest, chain);
      return rest.residues.length >= LEAST_STRETCH ? [rest] : [];
    })
  );
  const candidates = candidatePairs(starts, ends).filter(({ start, end, residues, identity }) =>
    identity >= 0.9 &&
    [start, end].some((rest) => residues.length >= 0.7 * polymerOf(wholes.get(rest)!).length)
  );
  const pose = fitChains(pairs);
  const more = disjoint(nearestFirst(candidates, (pair) => misfit(pose, pair)))
    .map((pair) => ({ ...pair, start: wholes.get(pair.start)!, end: wholes.get(pair.end)! }));
  return more.length === 0 ? pairs : pairRemainders(start, end, [...pairs, ...more]);
}

/** Pairs polymers by sequence, and copies of one sequence by geometry. In the order of the first file. */
export function pairChains(start: Structure, end: Structure): ChainPair[] {
  const candidates = candidatePairs(start.chains, end.chains);
  if (candidates.length === 0) return [];
  return pairRemainders(start, end, pairByGeometry(candidates))
    .sort((a, b) => start.chains.indexOf(a.start) - start.chains.indexOf(b.start));
}

export function listChains({ chains }: Structure): string {
  return chains.map(({ name }) => describeChain(name)).join(", ");
}

/** Pairs as a list such as `A=B,C` says, where C alone is C=C and a blank chain's name is empty. */
export function pairChainsAsGiven(start: Structure, end: Structure, list: string): ChainPair[] {
  const refuse = (cause: string): never => {
    throw new InputError(`--chains ${quote(list)}: ${cause}`);
  };
  const pairs = list.split(",").map((item) => {
    const names = item.split(/[=:]/).map((name) => name.trim());
    if (names.length > 2) refuse(`expected pairs such as A=B, got ${quote(item)}`);
    const [first, second] = [start, end].map((structure, side) => {
      const name = names[side] ?? names[0];
      return structure.chains.find((chain) => chain.name === name) ??
        refuse(`${structure.label} has no chain ${quote(name)}, only ${listChains(structure)}`);
    });
    const [a, b] = [first, second].map((chain) => sequenceOf(polymerOf(chain)));
    // A model with no sequence, such as poly-alanine, has only its numbers to go by.
    const bySequence = align(a, b), alignment = areAlike(a, b, bySequence) ? bySequence : alignByNumber(a, b);
    if (alignment.pairs.length === 0) {
      refuse(`the chains of ${quote(item)} share neither a sequence nor residue numbers`);
    }
    return chainPair(first, second, alignment);
  });
  return disjoint(pairs).length === pairs.length ? pairs : refuse("a chain is named twice");
}
