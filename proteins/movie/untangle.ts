// Side chains and loops that hook on each other do not come free by being pulled. Each tangle is run again by
// other ways, with the rest of the movie as it is, and the best take is kept.
import type { Random } from "../../planner/sampling/random.ts";
import { allAtoms } from "../domains/domain.ts";
import { components, connect, emptyGraph } from "../geometry/graph.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, indicesFrom, type Points } from "../geometry/points.ts";
import { sumOf } from "../geometry/lists.ts";
import type { Detours } from "./guide.ts";
import type { Limb } from "./limbs.ts";
import type { Flaw } from "./relaxer.ts";
import { drawTake } from "./takes.ts";
import { type Stage, type Take, Tracker } from "./tracker.ts";

/** Residues this near to a tangle may give way to it. */
const ELBOW_ROOM = 3.5;
const TAKES_A_LAP = 4;
/** As a last resort, an atom's jump to its end counts for this many times any other flaw. */
const LATENESS = 1000;
/** A detour is kept only if it leaves no more than this share of the flaws. */
const WORTHWHILE = 0.85;
/** The search ends after this many laps in a row that mend nothing. A bent angle is often the files' own. */
const PATIENCE = { bent: 3, worse: 24 };
/** By this lap a tangle disturbs its neighbours freely. */
const URGENT_LAP = 8;
/** The work allowed, which takes a few seconds for a small protein: this much, and this much an atom. */
const WORK = { base: 8e7, perAtom: 1e4 };

/** The flawed residues, in groups that share a flaw or follow each other. The smallest come first. */
function tanglesOf({ molecule }: Stage, flaws: Flaw[]): number[][] {
  const graph = emptyGraph(molecule.residues.length), flawed = new Set<number>();
  for (const { atoms } of flaws) {
    const [a, b] = atoms.map((atom) => molecule.residueOf[atom]);
    connect(graph, a, b);
    flawed.add(a).add(b);
  }
  for (const residue of flawed) {
    if (molecule.residues[residue].steps > 0) connect(graph, residue - 1, residue);
  }
  return components(graph, flawed).sort((a, b) => a.length - b.length);
}

/**
 * The limbs of a tangle, of its neighbours in the chain, and of what it touches in some frames of the movie.
 */
function widen({ molecule, frames, guide }: Stage, tangle: number[], alongChain: number): Limb[] {
  const { residues, residueOf } = molecule, own = new Set(tangle), wider = new Set(tangle);
  const atoms = allAtoms(molecule, tangle);
  const all = indicesFrom(0, residueOf.length);
  const stride = Math.ceil(frames.length / 8);
  for (const frame of frames.filter((_, index) => index % stride === 1 || index === frames.length - 2)) {
    const reach = ELBOW_ROOM +
      atoms.reduce((most, atom) => Math.max(most, distance(frame, atoms[0], atom)), 0);
    for (
      const [i, j] of eachNearPair(
        frame,
        all.filter((atom) => distance(frame, atoms[0], atom) < reach),
        ELBOW_ROOM,
      )
    ) {
      if (own.has(residueOf[i]) || own.has(residueOf[j])) wider.add(residueOf[i]).add(residueOf[j]);
    }
  }
  for (const residue of tangle) {
    for (let k = residue; k > residue - alongChain && residues[k].steps > 0; k--) wider.add(k - 1);
    for (let k = residue + 1; k <= residue + alongChain && residues[k]?.steps > 0; k++) wider.add(k);
  }
  return guide.limbs.filter((limb) => limb.residues.some((residue) => wider.has(residue)));
}

/** Remembers where some atoms are in all frames, and gives a function that puts them back. */
function remember(frames: Points[], atoms: Int32Array): () => void {
  const saved = new Float64Array(3 * atoms.length * frames.length);
  const each = (visit: (frame: Points, at: number, kept: number) => void): void => {
    let kept = 0;
    for (const frame of frames) {
      for (const atom of atoms) for (let at = 3 * atom; at < 3 * atom + 3; at++) visit(frame, at, kept++);
    }
  };
  each((frame, at, kept) => saved[kept] = frame[at]);
  return () => each((frame, at, kept) => frame[at] = saved[kept]);
}

export class Untangler {
  #flaws: Flaw[];
  #workLeft: number;

  /** `flaws` are those of a first run with these detours. */
  constructor(readonly stage: Stage, public detours: Detours, flaws: Flaw[]) {
    this.#flaws = flaws;
    this.#workLeft = WORK.base + WORK.perAtom * stage.mobility.length;
  }

  /** Mends what a fixed amount of work can, so that a seed gives one movie on any machine. */
  mend(random: Random, onProgress?: (tangles: number) => void): void {
    const { stage } = this, sizeOf = ({ size }: Flaw): number => size;
    const patience = (): number =>
      this.#flaws.every(({ kind }) => kind === "bent") ? PATIENCE.bent : PATIENCE.worse;
    for (let lap = 0, idle = 0; idle < patience() && this.#workLeft > 0; lap++) {
      const tangles = tanglesOf(stage, this.#flaws), before = sumOf(this.#flaws, sizeOf);
      for (const [index, tangle] of tangles.entries()) {
        if (this.#workLeft <= 0) break;
        onProgress?.(tangles.length - index);
        const limbs = widen(stage, tangle, 1 + lap % 4), own = new Set(tangle);
        this.#retake(
          limbs,
          TAKES_A_LAP,
          () => drawTake(stage.molecule, own, limbs, this.detours, random, Math.min(1, lap / URGENT_LAP)),
          sizeOf,
        );
      }
      idle = sumOf(this.#flaws, sizeOf) < before ? 0 : idle + 1;
    }
  }

  /**
   * What is still hooked passes through what holds it, and a centre that the files have inverted turns inside
   * out, both with their bonds whole. The report names any clash.
   */
  letThrough(): void {
    const { molecule, guide } = this.stage;
    for (const strictness of ["tight", "limp"] as const) {
      const late = new Set(
        this.#flaws.filter(({ kind }) => kind === "late").map(({ atoms }) => molecule.residueOf[atoms[0]]),
      );
      if (late.size === 0) return;
      const limbs = guide.limbs.filter(({ residues }) => residues.some((residue) => late.has(residue)));
      const ghosts = strictness === "limp" ? undefined : new Set(allAtoms(molecule, [...late]));
      // With nothing in the way, only a tail still needs its detour.
      const detours = new Map([...this.detours].filter(([{ residues }]) => residues.length > 1));
      const take = { detours, backward: false, strictness, ghosts };
      this.#retake(limbs, 1, () => take, ({ kind, size }) => kind === "late" ? LATENESS * size : size);
    }
  }

  /** Tries takes on some limbs until they are flawless, and keeps each that is better by the measure. */
  #retake(limbs: Limb[], takes: number, draw: () => Take, measure: (flaw: Flaw) => number): void {
    const tracker = new Tracker(this.stage, limbs), { relaxer } = tracker, moving = new Set(relaxer.atoms);
    const isOwn = ({ atoms }: Flaw): boolean => moving.has(atoms[0]) || moving.has(atoms[1]);
    for (let tried = 0; tried < takes && this.#flaws.some(isOwn); tried++) {
      const undo = remember(this.stage.frames, relaxer.atoms), take = draw();
      const flaws = tracker.run(take);
      if (sumOf(flaws, measure) < WORTHWHILE * sumOf(this.#flaws.filter(isOwn), measure)) {
        this.#flaws = this.#flaws.filter((flaw) => !isOwn(flaw)).concat(flaws);
        this.detours = take.detours;
      } else undo();
      if (relaxer.work > this.#workLeft) break;
    }
    this.#workLeft -= relaxer.work;
  }
}
