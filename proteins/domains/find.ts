// Finds the parts of a molecule that move as rigid bodies. Domains are added one at a time: each small patch
// proposes its own motion, and the proposal that explains most is kept if all domains then stand out from
// each other.
import type { Pose } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";
import { vec3 } from "../../libraries/gl_matrix.ts";
import { pointAt } from "../geometry/points.ts";
import { least, sumOf } from "../geometry/lists.ts";
import { squaredMiss, superpose } from "../geometry/superposition.ts";
import type { Molecule } from "../pairing/molecule.ts";
import { loss, membersOf, type Partition, partitionFrom, refit } from "./partition.ts";
import { type Trace, traceOf } from "./trace.ts";

const MOST_DOMAINS = 64;
const MOST_PATCHES = 60;
/** How many of the best proposals get a full trial. */
const TRIALS = 6;

/** A residue that misses its domain's motion by more does not count toward the domain's size. */
const WELL_FITTED = 3;
/**
 * Two domains' motions must differ by this share of the largest difference, within these limits in angstroms.
 */
const LEAST_SHIFT = { share: 0.1, least: 1, most: 3 };
/** And by this many times their own deviation. */
const LEAST_RATIO = 2;
/**
 * The least size times ratio squared: a few residues fit some motion of their own by chance, and many do not.
 */
const LEAST_EVIDENCE = 500;

/** DynDom's 20 residues, or a quarter of a small molecule. */
export function leastDomainSize(residues: number): number {
  return Math.min(20, Math.max(8, Math.floor(residues / 4)));
}

/** Whole chains, and neighbourhoods that cover the trace from its worst fitted residue on. */
function patches(trace: Trace, losses: number[]): number[][] {
  const covered = new Set<number>(), found: number[][] = [];
  for (const centre of trace.all.toSorted((a, b) => losses[b] - losses[a])) {
    if (covered.has(centre) || trace.contacts[centre].length < 3) continue;
    const patch = [centre, ...trace.contacts[centre]];
    for (const k of patch) covered.add(k);
    if (found.push(patch) === MOST_PATCHES) break;
  }
  return [...found, ...trace.chains];
}

/** Motions that some residues would rather follow, the most wanted first. */
function proposals(trace: Trace, { poses, labels }: Partition): Pose[] {
  const { start, end, all } = trace, weights = new Float64Array(all.length);
  const misses = all.map((k) => squaredMiss(poses[labels[k]], start, end, k)), losses = misses.map(loss);
  const grown = patches(trace, losses).map((patch) => {
    let pose = superpose(start, end, patch), members = patch;
    for (let round = 0; round < 4; round++) {
      members = all.filter((k) => squaredMiss(pose, start, end, k) < misses[k]);
      if (members.length >= 3) pose = refit(trace, members, pose, weights);
    }
    return { pose, members, gain: sumOf(members, (k) => losses[k] - loss(squaredMiss(pose, start, end, k))) };
  }).filter(({ gain }) => gain > 0).sort((a, b) => b.gain - a.gain);

  const distinct: Set<number>[] = [];
  return grown.filter(({ members }) =>
    distinct.length < TRIALS &&
    distinct.every((other) =>
      members.filter((k) => other.has(k)).length < 0.8 * Math.max(other.size, members.length)
    ) &&
    distinct.push(new Set(members))
  ).map(({ pose }) => pose);
}

interface Body {
  pose: Pose;
  fitted: number[];
  /** The mean square by which the pose misses its residues, each miss counted up to `WELL_FITTED`. */
  variance: number;
}

/**
 * The partition's domains, the smallest first, or undefined if one is too small. A whole chain may be any
 * size.
 */
function bodiesOf(
  { start, end, chains }: Trace,
  partition: Partition,
  leastSize: number,
): Body[] | undefined {
  const bodies: Body[] = [];
  for (const [label, members] of membersOf(partition).entries()) {
    const pose = partition.poses[label], misses = members.map((k) => squaredMiss(pose, start, end, k));
    const fitted = members.filter((_, k) => misses[k] < WELL_FITTED ** 2);
    const holdsChain = chains.some((chain) => chain.every((k) => partition.labels[k] === label));
    if (fitted.length < (holdsChain ? Math.min(leastSize, members.length / 2) : leastSize)) return undefined;
    bodies.push({
      pose,
      fitted,
      variance: sumOf(misses, (miss) => Math.min(miss, WELL_FITTED ** 2)) / members.length,
    });
  }
  return bodies.sort((a, b) => a.fitted.length - b.fitted.length);
}

/**
 * Whether every domain moves against every other by clearly more than the two deform, as `pool` combines
 * that.
 */
function standOut(
  { start }: Trace,
  bodies: Body[] | undefined,
  pool: (a: number, b: number) => number,
): boolean {
  if (!bodies) return false;
  const pairs = bodies.flatMap(({ pose, fitted, variance }, index) =>
    bodies.slice(index + 1).map((larger) => {
      const apart = (k: number): number => {
        const point = pointAt(start, k);
        return vec3.squaredDistance(placePoint(pose, point), placePoint(larger.pose, point));
      };
      const shift = Math.sqrt(sumOf(fitted, apart) / fitted.length);
      return { shift, ratio: shift / Math.sqrt(pool(variance, larger.variance)), size: fitted.length };
    })
  );
  const largest = pairs.reduce((most, { shift }) => Math.max(most, shift), 0);
  const leastShift = Math.min(LEAST_SHIFT.most, Math.max(LEAST_SHIFT.least, LEAST_SHIFT.share * largest));
  return pairs.every(({ shift, ratio, size }) =>
    shift >= leastShift && ratio >= LEAST_RATIO && size * ratio ** 2 >= LEAST_EVIDENCE
  );
}

function oneDomain(trace: Trace, leastSize: number): Partition {
  // Long loose tails can hold a fit of the whole far from that of the folded part.
  const whole = partitionFrom(trace, [superpose(trace.start, trace.end, trace.all)], leastSize);
  return least(
    [whole, ...proposals(trace, whole).slice(0, 1).map((pose) => partitionFrom(trace, [pose], leastSize))],
    ({ poses }) => sumOf(trace.all, (k) => loss(squaredMiss(poses[0], trace.start, trace.end, k))),
  )!;
}

/**
 * Where many parts move, the first to be split off leaves a rest that is still far from rigid. So the search
 * goes on while a domain stands out by its own rigidity alone, and ends on the last partition in which all
 * did by both's.
 */
function finestPartition(trace: Trace, leastSize: number): Partition {
  let partition = oneDomain(trace, leastSize), accepted = partition;
  while (partition.poses.length < MOST_DOMAINS) {
    let promising: Partition | undefined;
    const { poses } = partition;
    for (const pose of proposals(trace, partition)) {
      const trial = partitionFrom(trace, [...poses, pose], leastSize);
      const bodies = bodiesOf(trace, trial, leastSize);
      if (standOut(trace, bodies, (a, b) => (a + b) / 2)) {
        accepted = promising = trial;
        break;
      }
      if (!promising && standOut(trace, bodies, Math.min)) promising = trial;
    }
    if (!promising) break;
    partition = promising;
  }
  return accepted;
}

/** A residue that misses its domain's motion by more is in a loop or a tail that goes its own way. */
const ASTRAY = 6;

/**
 * Parts some residues of polymers into domains, of which there is always one, and says which follow theirs.
 */
export function findDomains(
  molecule: Molecule,
  residues: number[],
): { residues: number[]; following: number[] }[] {
  const trace = traceOf(molecule, residues);
  const partition = finestPartition(trace, leastDomainSize(residues.length));
  return membersOf(partition).map((members, label) => {
    const following = members.filter((k) =>
      squaredMiss(partition.poses[label], trace.start, trace.end, k) < ASTRAY ** 2
    );
    return {
      residues: members.map((k) => residues[k]),
      following: (following.length >= 3 ? following : members).map((k) => residues[k]),
    };
  });
}
