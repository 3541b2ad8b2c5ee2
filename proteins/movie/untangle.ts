// Side chains and loops that hook on each other do not come free by being pulled. Each tangle is run again by other
// ways, with the rest of the movie as it is, and the best take is kept.
import { Random } from "../../planner/sampling/random.ts";
import { allAtoms } from "../domains/domain.ts";
import { components, connect, emptyGraph } from "../geometry/graph.ts";
import { eachNearPair } from "../geometry/near_pairs.ts";
import { distance, indicesFrom, pickPoints, pointAt } from "../geometry/points.ts";
import { sumOf } from "../geometry/ranking.ts";
import type { Detour } from "./guide.ts";
import { type Flaw, LEAST_THICKNESS, type Stage, type Take, Tracker } from "./tracker.ts";

/** Residues this near to a tangle may give way to it. */
const ELBOW_ROOM = 3.5;
const TAKES_A_LAP = 4;
const MOST_LAPS = 40;
/** The work allowed, in atoms times frames: this much, and this many times the first run's. */
const WORK = { base: 3e6, runs: 3 };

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

/** A tangle, its neighbours in the chain, and what it touches in some frames of the movie. */
function widen({ molecule, frames }: Stage, tangle: number[], alongChain: number): number[] {
  const { residues, residueOf } = molecule, own = new Set(tangle), wider = new Set(tangle);
  const atoms = allAtoms(molecule, tangle), stride = Math.ceil(frames.length / 8);
  for (const frame of frames.filter((_, index) => index % stride === 1 || index === frames.length - 2)) {
    const reach = ELBOW_ROOM + Math.max(...atoms.map((atom) => distance(frame, atoms[0], atom)));
    const near = indicesFrom(0, residueOf.length).filter((atom) => distance(frame, atoms[0], atom) < reach);
    for (const [i, j] of eachNearPair(frame, near, ELBOW_ROOM)) {
      if (own.has(residueOf[i]) || own.has(residueOf[j])) wider.add(residueOf[i]).add(residueOf[j]);
    }
  }
  for (const residue of tangle) {
    for (let k = residue; k > residue - alongChain && residues[k].steps > 0; k--) wider.add(k - 1);
    for (let k = residue + 1; k <= residue + alongChain && residues[k]?.steps > 0; k++) wider.add(k);
  }
  return [...wider].sort((a, b) => a - b);
}

/** The tangle's residues, and a few around it, go other ways. Neighbours in a chain bulge and hurry together. */
function drawTake(
  { guide, molecule }: Stage,
  tangle: Set<number>,
  residues: number[],
  kept: Take["detours"],
  random: Random,
): Take {
  const detours = new Map(kept), between = (size: number): number => size * (2 * random.uniform() - 1);
  const boldness = random.uniform();
  let haste = 0, side = [0, 0, 0];
  residues.forEach((residue, k) => {
    if (residues[k - 1] !== residue - 1 || molecule.residues[residue].steps === 0) {
      [haste, side] = [between(boldness), side.map(() => between(0.5 * boldness))];
    }
    const { spin, twists } = guide.joints[residue], drift = guide.drift(residue);
    const isDrawn = random.uniform() < (tangle.has(residue) ? 0.7 : 0.2);
    const turns: Detour["turns"] = [spin, ...twists].map(({ angle }, joint) => ({
      longWay: random.uniform() < 0.5 * (Math.abs(angle) / Math.PI) ** (joint === 0 ? 4 : 1.5),
      swing: joint === 0 ? 0 : between(1.5 * boldness),
    }));
    detours.set(residue, {
      haste,
      turns: isDrawn ? turns : kept.get(residue)?.turns ?? [],
      bulge: side.map((value) => value * drift),
    });
  });
  return {
    detours,
    backward: random.uniform() < 0.5,
    thickness: random.uniform() < 0.5 ? Infinity : LEAST_THICKNESS,
  };
}

class Untangler {
  #detours: Take["detours"] = new Map();
  work = 0;

  constructor(readonly stage: Stage, public flaws: Flaw[]) {}

  /** Tries takes on some residues until they are flawless, and keeps each that is better by the measure. */
  retake(
    residues: number[],
    takes: number,
    draw: (kept: Take["detours"]) => Take,
    measure: (flaw: Flaw) => number,
  ): void {
    const { frames } = this.stage,
      tracker = new Tracker(this.stage, residues),
      atoms = [...tracker.atoms],
      moving = new Set(atoms);
    const isOwn = (flaw: Flaw): boolean => flaw.atoms.some((atom) => moving.has(atom));
    for (let tried = 0; tried < takes && this.flaws.some(isOwn); tried++) {
      const before = frames.map((frame) => pickPoints(frame, atoms));
      const take = draw(this.#detours), flaws = tracker.run(take);
      this.work += atoms.length * frames.length;
      if (sumOf(flaws, measure) < sumOf(this.flaws.filter(isOwn), measure)) {
        this.flaws = this.flaws.filter((flaw) => !isOwn(flaw)).concat(flaws);
        this.#detours = take.detours;
      } else {frames.forEach((frame, index) =>
          atoms.forEach((atom, k) => frame.set(pointAt(before[index], k), 3 * atom))
        );}
    }
  }
}

/** Mends the flaws of a first run, as far as a fixed amount of work can. */
export function untangle(
  stage: Stage,
  flaws: Flaw[],
  seed: number,
  onProgress?: (tangles: number) => void,
): void {
  const random = new Random(seed), untangler = new Untangler(stage, flaws);
  const allowed = WORK.base + WORK.runs * stage.frames.length * stage.mobility.length;
  for (let lap = 0; lap < MOST_LAPS && untangler.flaws.length > 0; lap++) {
    const tangles = tanglesOf(stage, untangler.flaws);
    for (const [index, tangle] of tangles.entries()) {
      if (untangler.work > allowed) break;
      onProgress?.(tangles.length - index);
      const residues = widen(stage, tangle, 1 + lap % 4), own = new Set(tangle);
      untangler.retake(
        residues,
        TAKES_A_LAP,
        (kept) => drawTake(stage, own, residues, kept, random),
        ({ size }) => size,
      );
    }
    if (Deno.env.get("DBG")) {
      console.log(
        "lap",
        lap,
        tangles.length,
        untangler.flaws.length,
        untangler.flaws.filter((f) => f.isLate).length,
        sumOf(untangler.flaws, (f) => f.size).toFixed(2),
        untangler.work,
        tangles.slice(-4).map((t) =>
          t.slice(0, 6).map((r) => {
            const a = stage.molecule.atoms[stage.molecule.residues[r].pivot];
            return a.residue + a.chain + a.number;
          }).join() + "(" + t.length + ")"
        ).join(" "),
      );
    }
    if (untangler.work > allowed) break;
  }
  // What is still hooked passes through what holds it, with its bonds whole. The report names the clash.
  for (const tangle of tanglesOf(stage, untangler.flaws.filter(({ isLate }) => isLate))) {
    const ghostly = (detours: Take["detours"]): Take => ({ detours, backward: false, thickness: 0 });
    untangler.retake(widen(stage, tangle, 2), 1, ghostly, ({ isLate, size }) => isLate ? size : 0);
  }
}
