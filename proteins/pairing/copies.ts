// A crystal's file holds whatever its asymmetric unit does: half a molecule, or four of them.
import { vec3 } from "../../libraries/gl_matrix.ts";
import { placePoints, pointAt, type Points } from "../geometry/points.ts";
import { IDENTITY, invert } from "../geometry/poses.ts";
import { least } from "../geometry/lists.ts";
import { assemblyHolding, copyChain, isSound } from "../reading/assembly.ts";
import { type Chain, describeChain, type Operator, type Structure } from "../reading/model.ts";
import { freeChainName } from "../reading/names.ts";
import { applyOperator, composeOperators, isNoOperation, Lattice, shifted } from "../reading/operators.ts";
import { crystalOperators } from "../reading/space_groups.ts";
import { type ChainPair, fitChains, middleOf, misfit, radiusOfGyration } from "./chain_pair.ts";
import { candidatePairs } from "./chains.ts";

/**
 * How far a copy may lie from where the other file has it, in radii of gyration. A file's own word counts for
 * more.
 */
const TOLERANCE = { stated: 2, crystal: 0.6 };

function applyToPoints(operator: Operator, points: Points): Points {
  const moved = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    moved.set(applyOperator(operator, pointAt(points, at / 3)), at);
  }
  return moved;
}

/** A turn of a crystal has order 2, 3, 4 or 6. A screw builds an endless fibre, not a molecule. */
function isClosed(operator: Operator): boolean {
  const sixth = Array.from({ length: 6 }, () => operator).reduce(composeOperators);
  const twelfth = composeOperators(sixth, sixth);
  return vec3.length([twelfth[3], twelfth[7], twelfth[11]]) < 2;
}

/** The operator of `partial` that best copies a chain to `wanted`, if any does well enough. */
function operatorToward(
  partial: Structure,
  { end: chain, to }: ChainPair,
  wanted: Points,
): { operator: Operator; miss: number } | undefined {
  const assembly = assemblyHolding(partial, chain);
  const stated = assembly && isSound(assembly) ? assembly.parts.flatMap(({ operators }) => operators) : [];
  const lattice = partial.cell && new Lattice(partial.cell);
  const mates = !lattice ? [] : crystalOperators(partial.cell!)
    .map((operator) =>
      shifted(operator, lattice.shiftToward(applyOperator(operator, middleOf(to)), middleOf(wanted)))
    )
    .filter(isClosed);
  const tries = [stated, mates].flatMap((operators, kind) =>
    operators.filter((operator) => !isNoOperation(operator))
      .map((operator) => ({
        operator,
        miss: misfit(IDENTITY, { from: applyToPoints(operator, to), to: wanted }),
      }))
      .filter(({ miss }) => miss < radiusOfGyration(to) * (kind === 0 ? TOLERANCE.stated : TOLERANCE.crystal))
  );
  return least(tries, ({ miss }) => miss);
}

/**
 * The structure on side `side` of the pairs, with the symmetry copies of its chains that stand where the
 * other file has more of the same assembly. The operators are its assembly's, or else its space group's.
 */
export function completeAssembly(
  structures: Structure[],
  side: "start" | "end",
  pairs: ChainPair[],
): Structure {
  const [partial, fuller] = side === "start" ? structures : structures.toReversed();
  const paired = pairs.map((pair) => side === "start" ? pair.end : pair.start);
  const home = assemblyHolding(fuller, paired[0]);
  const spare = fuller.chains.filter((chain) =>
    !paired.includes(chain) && assemblyHolding(fuller, chain) === home
  );
  const ofHome = fitChains(pairs.filter((_, k) => assemblyHolding(fuller, paired[k]) === home));
  const toPartial = side === "start" ? invert(ofHome) : ofHome;
  const sources = [...new Set(pairs.map((pair) => pair[side]))];
  const offers = candidatePairs(spare, sources).flatMap((pair) => {
    const found = operatorToward(partial, pair, placePoints(toPartial, pair.from));
    return found ? [{ ...found, wanted: pair.start, source: pair.end }] : [];
  }).sort((a, b) => a.miss - b.miss);

  const taken: typeof offers = [];
  for (const offer of offers) {
    const isSameCopy = ({ source, operator }: typeof offer): boolean =>
      source === offer.source && operator.every((value, at) => Math.abs(value - offer.operator[at]) < 0.1);
    if (!taken.some((other) => other.wanted === offer.wanted || isSameCopy(other))) taken.push(offer);
  }
  if (taken.length === 0) return partial;
  const names = new Set(partial.chains.map(({ name }) => name));
  const copies = taken.sort((a, b) => spare.indexOf(a.wanted) - spare.indexOf(b.wanted)).map(
    ({ source, operator, wanted }) => {
      const name = wanted.name && !names.has(wanted.name) ? wanted.name : freeChainName(names);
      names.add(name);
      return copyChain(source, operator, name);
    },
  );
  const built = copies.map(({ name }, k) => `${name} from ${describeChain(taken[k].source.name)}`).join(", ");
  const note =
    `${partial.label} holds less of the assembly than ${fuller.label}; built by its symmetry: chain ${built}`;
  return { ...partial, chains: [...partial.chains, ...copies], notes: [...partial.notes, note] };
}

/**
 * The pairs that belong to a further copy of the molecule which only the crystal put there: a file says that
 * it is another assembly, and the two files pack it differently. Its way from one packing to the other means
 * nothing.
 */
export function crystalNeighbours(start: Structure, end: Structure, pairs: ChainPair[]): ChainPair[] {
  const isWith = (structure: Structure, a: Chain, b: Chain): boolean => {
    const [first, second] = [a, b].map((chain) => assemblyHolding(structure, chain));
    return !first || !second || first === second;
  };
  const own = pairs.filter((pair) =>
    isWith(start, pair.start, pairs[0].start) && isWith(end, pair.end, pairs[0].end)
  );
  const others = pairs.filter((pair) => !own.includes(pair));
  const copies = new Set(
    candidatePairs(others.map(({ start }) => start), own.map(({ start }) => start)).map(({ start }) => start),
  );
  const pose = fitChains(own);
  return others.filter((pair) =>
    copies.has(pair.start) &&
    misfit(pose, pair) > misfit(fitChains([pair]), pair) + TOLERANCE.crystal * radiusOfGyration(pair.from)
  );
}
