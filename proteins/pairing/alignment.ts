import { vec3 } from "../../libraries/gl_matrix.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { runsOf } from "../geometry/lists.ts";
import { type Residue, traceAtom } from "../reading/model.ts";
import { standardResidue } from "../reading/names.ts";

/** A polymer as alignment sees it. */
export interface Sequence {
  names: string[];
  numbers: string[];
  /** Whether residues may be missing before each one, and after the last. */
  breaks: boolean[];
  /** Equal for sequences that align alike. */
  key: string;
}

export interface Alignment {
  /** Indices into the two sequences. */
  pairs: [number, number][];
  /** The share of the pairs whose residues are the same. */
  identity: number;
}

/** From one trace atom to the next, in a protein and in a nucleic acid. */
export function longestStep(atom: string): number {
  return atom === "CA" ? 3.8 : 7.2;
}

export function sequenceOf(polymer: Residue[]): Sequence {
  const names = polymer.map(({ name }) => standardResidue(name) ?? name);
  const numbers = polymer.map(({ number, insertion }) => number + insertion);
  const trace = polymer.map(traceAtom);
  const breaks = polymer.map(({ number }, k) =>
    k === 0 || number - polymer[k - 1].number > 1 ||
    vec3.distance(trace[k].position, trace[k - 1].position) > 1.2 * longestStep(trace[k].name)
  ).concat(true);
  return { names, numbers, breaks, key: [names, numbers, breaks.map(Number)].join() };
}

function withIdentity(a: Sequence, b: Sequence, pairs: [number, number][]): Alignment {
  return {
    pairs,
    identity: pairs.filter(([i, j]) => a.names[i] === b.names[j]).length / (pairs.length || 1),
  };
}

export function alignByNumber(a: Sequence, b: Sequence): Alignment {
  const places = new Map(b.numbers.map((number, j) => [number, j]));
  return withIdentity(
    a,
    b,
    a.numbers.flatMap((number, i) => places.has(number) ? [[i, places.get(number)!]] : []),
  );
}

/** Equal numbers only settle ties, as within a repeat. */
const SCORE = { match: 5, mismatch: -2, sameNumber: 0.05, gap: -11, gapAtBreak: -1, extension: -0.5 };
const MOST_CELLS = 400e6;

/**
 * Gotoh's global alignment (1982). A gap is free at an end, and nearly so where the chain is broken anyway.
 */
function alignByScore(a: Sequence, b: Sequence): Alignment {
  const rows = a.names.length, columns = b.names.length, width = columns + 1;
  if (rows * columns > MOST_CELLS) {
    throw new InputError(
      `chains of ${rows} and ${columns} residues are too long to align; part them with TER`,
    );
  }
  const [SKIP_A, SKIP_B, RUN_A, RUN_B] = [1, 2, 4, 8];
  const moves = new Uint8Array((rows + 1) * width);
  const best = new Float64Array(width), skipA = new Float64Array(width).fill(-Infinity);
  const opening = ({ breaks }: Sequence, at: number): number =>
    at === breaks.length - 1 ? 0 : breaks[at] ? SCORE.gapAtBreak : SCORE.gap;
  for (let i = 1; i <= rows; i++) {
    let diagonal = 0, skipB = -Infinity;
    for (let j = 1; j <= columns; j++) {
      const paired = diagonal + (a.names[i - 1] === b.names[j - 1] ? SCORE.match : SCORE.mismatch) +
        (a.numbers[i - 1] === b.numbers[j - 1] ? SCORE.sameNumber : 0);
      const openA = best[j] + opening(b, j), runA = skipA[j] + (b.breaks[j] ? 0 : SCORE.extension);
      const openB = best[j - 1] + opening(a, i), runB = skipB + (a.breaks[i] ? 0 : SCORE.extension);
      skipA[j] = Math.max(openA, runA);
      skipB = Math.max(openB, runB);
      diagonal = best[j];
      best[j] = Math.max(paired, skipA[j], skipB);
      moves[i * width + j] = (best[j] === paired ? 0 : best[j] === skipB ? SKIP_B : SKIP_A) |
        (runA > openA ? RUN_A : 0) | (runB > openB ? RUN_B : 0);
    }
  }
  const pairs: [number, number][] = [];
  for (let i = rows, j = columns, skipping = 0; i > 0 && j > 0;) {
    const move = moves[i * width + j], step: number = skipping || move & (SKIP_A | SKIP_B);
    skipping = move & (step === SKIP_A ? RUN_A : RUN_B) ? step : 0;
    if (step === SKIP_A) i--;
    else if (step === SKIP_B) j--;
    else pairs.push([--i, --j]);
  }
  return withIdentity(a, b, withoutChancePairs(a, b, pairs.reverse()));
}

/** A stretch this long does not align by chance. */
export const LEAST_STRETCH = 8;

/**
 * Where each file has lost another part of a loop, the stubs that they have left align for want of anything
 * better.
 */
function withoutChancePairs(a: Sequence, b: Sequence, pairs: [number, number][]): [number, number][] {
  const stretches = runsOf(
    pairs,
    ([i, j], [before, other]) => i === before + 1 && j === other + 1 && !a.breaks[i] && !b.breaks[j],
  );
  if (stretches.every(({ length }) => length < LEAST_STRETCH)) return pairs;
  const keepsNumber = ([i, j]: number[]): boolean => a.numbers[i] === b.numbers[j];
  return stretches.filter((stretch) =>
    stretch.length >= LEAST_STRETCH || stretch.every(keepsNumber) ||
    withIdentity(a, b, stretch).identity > 0.6
  ).flat();
}

/** So few residues left over are not worth a search. */
const FEW = 3;

export function align(a: Sequence, b: Sequence): Alignment {
  const numbered = alignByNumber(a, b), shorter = Math.min(a.names.length, b.names.length);
  const isSettled = numbered.identity === 1 && numbered.pairs.length >= Math.max(shorter - FEW, shorter / 2);
  return isSettled ? numbered : alignByScore(a, b);
}

/** Whether the chains are one molecule, or its homologues. Short sequences reach a third by chance. */
export function areAlike(a: Sequence, b: Sequence, { pairs, identity }: Alignment): boolean {
  const shorter = Math.min(a.names.length, b.names.length);
  if (pairs.length < Math.min(shorter / 2, 40)) return false;
  const isProtein = a.names.some((name) => name.length > 2);
  return identity >= (!isProtein ? 0.7 : pairs.length >= 80 ? 0.3 : 0.5);
}
