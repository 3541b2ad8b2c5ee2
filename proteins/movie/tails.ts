// A tail whose torsions all turn evenly lashes through the protein and through itself. So a way is first
// sought for its trace alone, by changing the course of one torsion at a time and keeping each change that
// helps.
import type { Random } from "../../planner/sampling/random.ts";
import { distance, indicesFrom, largestShift, pickPoints, type Points } from "../geometry/points.ts";
import { least } from "../geometry/lists.ts";
import { longestStep } from "../pairing/alignment.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { isMainChain } from "../reading/names.ts";
import { type Detours, type Guide, placeGuide } from "./guide.ts";
import { type Detour, DIRECT, type Limb, placeLimb, PLAIN_TURN } from "./limbs.ts";

const SAMPLES = 32;
/** Trace atoms this near leave too little room for their side chains. */
const ROOM = 5;
/** Two chains that cross bring trace atoms this near, which costs more than all else. */
const CROSSING = { distance: 2.8, cost: 5000 };
/** Each tail gets the least number of turns, and more, some from scratch, while it crosses anything. */
const LAPS = { least: 2, most: 5 };
/** The weight of the cube of the fastest step between samples. Overlaps count by their fourth power. */
const HURRY_COST = 0.15;
const TRIES_A_TORSION = 10;
/** For all tails in a lap, in residues squared times tries. */
const MOST_WORK = 6e5;

/** Some points at one sample and at the next. */
type Sweep = [Points, Points];

/** The overlaps of a point with others from an index on, each at its nearest approach if all go straight. */
function crowding([was, is]: Sweep, point: number, [othersWere, othersAre]: Sweep, from: number): number {
  const x0 = was[3 * point], y0 = was[3 * point + 1], z0 = was[3 * point + 2];
  const x1 = is[3 * point], y1 = is[3 * point + 1], z1 = is[3 * point + 2];
  let sum = 0;
  for (let at = 3 * from; at < othersAre.length; at += 3) {
    const x = othersWere[at] - x0, endX = othersAre[at] - x1;
    if ((x > ROOM && endX > ROOM) || (x < -ROOM && endX < -ROOM)) continue;
    const y = othersWere[at + 1] - y0, z = othersWere[at + 2] - z0;
    const dx = endX - x, dy = othersAre[at + 1] - y1 - y, dz = othersAre[at + 2] - z1 - z;
    const closing = -(x * dx + y * dy + z * dz), speed = dx * dx + dy * dy + dz * dz;
    const time = closing <= 0 ? 0 : closing >= speed ? 1 : closing / speed;
    const squared = x * x + y * y + z * z + time * (time * speed - 2 * closing);
    if (squared < ROOM * ROOM) {
      const apart = Math.sqrt(Math.abs(squared));
      sum += (ROOM - apart) ** 4 + (apart < CROSSING.distance ? CROSSING.cost : 0);
    }
  }
  return sum;
}

/** A tail's cost for any detour, among the other residues where `scenes` has them. */
function costOf(molecule: Molecule, guide: Guide, tail: Limb, scenes: Points[]): (detour: Detour) => number {
  const { atoms, residues } = molecule, own = tail.residues.map((residue) => residues[residue].pivot);
  const isMain = (member: number): boolean => isMainChain(atoms[tail.first + member].name);
  const twists = tail.twists.map((twist) => ({ ...twist, moved: twist.moved.filter(isMain) }));
  const bare = { ...tail, members: tail.members.filter(isMain), twists };
  const reach = own.length * longestStep(atoms[own[0]].name) + ROOM;
  const isInReach = (atom: number): boolean =>
    scenes.some((scene) => distance(scene, atom, tail.pivot) < reach);
  const others = residues.map(({ pivot }) => pivot).filter((atom) => !own.includes(atom) && isInReach(atom));
  const obstacles = scenes.map((scene) => pickPoints(scene, others));
  const motions = scenes.map((_, sample) => guide.motionsAt(sample / SAMPLES));
  const points = new Float64Array(molecule.start.length);
  return (detour) => {
    const traces = motions.map((motion, sample) => {
      placeLimb(points, bare, sample / SAMPLES, motion, detour);
      return pickPoints(points, own);
    });
    let cost = 0;
    for (let sample = 1; sample <= SAMPLES; sample++) {
      const sweep: Sweep = [traces[sample - 1], traces[sample]];
      const around: Sweep = [obstacles[sample - 1], obstacles[sample]];
      for (let k = 0; k < own.length; k++) {
        cost += crowding(sweep, k, around, 0) + crowding(sweep, k, sweep, k + 3);
      }
      cost += HURRY_COST * largestShift(...sweep) ** 3;
    }
    return cost;
  };
}

/** The joints that swing other residues, as indices into a detour's turns. */
export function backboneJoints({ residueOf }: Molecule, { twists, first }: Limb): number[] {
  return twists.flatMap(({ from, moved }, k) =>
    residueOf[first + moved.at(-1)!] !== residueOf[first + from] ? [k + 1] : []
  );
}

function improve(
  detour: Detour,
  tail: Limb,
  joints: number[],
  tries: number,
  cost: (detour: Detour) => number,
  random: Random,
): Detour {
  let best = detour, lowest = cost(detour);
  for (let tried = 0; tried < tries; tried++) {
    const turns = [...best.turns], boldness = random.logUniform(0.15, 1.5);
    // Neighbours change together too, since a peptide flips by torsions that undo each other.
    const place = random.below(joints.length);
    for (const joint of joints.slice(place, place + 1 + 2 * random.below(2))) {
      const { longWay, swing, sway } = turns[joint] ?? PLAIN_TURN;
      const flips = random.uniform() < 0.5 * (Math.abs(tail.twists[joint - 1].angle) / Math.PI) ** 2;
      turns[joint] = flips
        ? { longWay: !longWay, swing, sway }
        : { longWay, swing: swing + boldness * random.normal(), sway: sway + boldness * random.normal() / 2 };
    }
    const trial = { ...best, turns }, value = cost(trial);
    if (value < lowest) [best, lowest] = [trial, value];
  }
  return best;
}

/** A detour for each tail. They take turns, so that each can mind the others. */
export function routeTails(molecule: Molecule, guide: Guide, random: Random): Detours {
  const tails = guide.limbs.filter(({ residues }) => residues.length > 1), detours: Detours = new Map();
  if (tails.length === 0) return detours;
  const scenes = indicesFrom(0, SAMPLES + 1).map(() => new Float64Array(molecule.start.length));
  const show = (limbs: Limb[]): void =>
    scenes.forEach((scene, k) => placeGuide(scene, { ...guide, limbs }, k / SAMPLES, detours));
  show(guide.limbs);
  const costs = new Map<Limb, number>();
  for (let lap = 0; lap < LAPS.most; lap++) {
    const isFreshStart = lap >= LAPS.least && lap % 2 === 0;
    for (const tail of tails.filter((tail) => lap < LAPS.least || costs.get(tail)! >= CROSSING.cost)) {
      const joints = backboneJoints(molecule, tail);
      const cost = costOf(molecule, guide, tail, scenes);
      const old = detours.get(tail) ?? DIRECT;
      const tries = Math.min(
        TRIES_A_TORSION * joints.length,
        MOST_WORK / (tails.length * tail.residues.length ** 2),
      );
      const found = improve(isFreshStart ? DIRECT : old, tail, joints, tries, cost, random);
      detours.set(tail, least([old, found], cost)!);
      costs.set(tail, cost(detours.get(tail)!));
      show([tail]);
    }
  }
  return detours;
}
