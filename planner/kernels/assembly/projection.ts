// The twist nearest to the wanted one that keeps a set of linear bounds.
//
// A twist is six numbers for each robot: its centroid's shift, then its turn times its size. Each bound reads
// `gap + row · twist >= margin`. The twist is the wanted one plus a force along each row, and the forces solve
// a non-negative least-squares problem, here by Lawson and Hanson's active sets. Unlike sweeps over the rows,
// that is exact in a wedge, where rows all but oppose each other. Every bound yields by SOFTNESS times its
// force, so that bounds which repeat or contradict each other still have one answer.

import { Blocker } from "./blockers";
import { larger, smaller } from "./order";

const SOFTNESS: f64 = 1e-7;
export const MOST_BOUNDS = 96;
const SIX: usize = 48;

/**
 * A robot's record: its centroid in its own frame, then three vectors of six. planner/planners/slide has the
 * offsets too.
 */
export const SCALES: usize = 32, WANTED: usize = SCALES + SIX, TWIST: usize = WANTED + SIX;
export const MOVER: usize = TWIST + SIX;

/** Followed by its row: six numbers for each of its two movers. */
@unmanaged
export class Bound extends Blocker {
  moverA: usize;
  moverB: usize;
  gap: f64;
  /** The margin that it is held to is at most this. */
  mostMargin: f64;
  force: f64;
  /** What the wanted twist lacks, and the force that the active set would give it. */
  lack: f64;
  trial: f64;
  /** Steps since it last bore a force. */
  idle: i32;
  isActive: i32;
}

export const ROW_A: usize = offsetof<Bound>(), ROW_B: usize = ROW_A + SIX, BOUND: usize = ROW_B + SIX;
export const PROJECTION_BYTES: usize = MOST_BOUNDS * (BOUND + 8 + 8 * MOST_BOUNDS);

let bounds: usize, actives: usize, factor: usize;
let activeCount: i32;
/** The rows of the Cholesky factor that still fit the active set. */
let factored: i32;

export function setProjectionMemory(address: usize): void {
  bounds = address;
  actives = bounds + MOST_BOUNDS * BOUND;
  factor = actives + MOST_BOUNDS * 8;
}

export function boundAt(index: i32): Bound {
  return changetype<Bound>(bounds + <usize> index * BOUND);
}

function activeAt(index: i32): Bound {
  return load<Bound>(actives + (<usize> index << 2));
}

function entry(row: i32, column: i32): usize {
  return factor + (<usize> (row * MOST_BOUNDS + column) << 3);
}

function products(a: usize, b: usize): v128 {
  const low = f64x2.add(f64x2.mul(v128.load(a), v128.load(b)), f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
  return f64x2.add(low, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
}

function sumOf(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** How far the present twist opens the bound's gap. */
export function opening(bound: Bound): f64 {
  const at = changetype<usize>(bound);
  return sumOf(
    f64x2.add(products(at + ROW_A, bound.moverA + TWIST), products(at + ROW_B, bound.moverB + TWIST)),
  );
}

function rowProduct(p: Bound, q: Bound): f64 {
  const first = changetype<usize>(p), second = changetype<usize>(q);
  let sum = f64x2.splat(0);
  if (p.moverA == q.moverA) sum = products(first + ROW_A, second + ROW_A);
  if (p.moverA == q.moverB) sum = f64x2.add(sum, products(first + ROW_A, second + ROW_B));
  if (p.moverB == q.moverA) sum = f64x2.add(sum, products(first + ROW_B, second + ROW_A));
  if (p.moverB == q.moverB) sum = f64x2.add(sum, products(first + ROW_B, second + ROW_B));
  return sumOf(sum);
}

function setForce(bound: Bound, force: f64): void {
  const change = f64x2.splat(force - bound.force), row = changetype<usize>(bound);
  bound.force = force;
  for (let at: usize = 0; at < SIX; at += 16) {
    const a = bound.moverA + TWIST + at, b = bound.moverB + TWIST + at;
    v128.store(a, f64x2.add(v128.load(a), f64x2.mul(change, v128.load(row + ROW_A + at))));
    v128.store(b, f64x2.add(v128.load(b), f64x2.mul(change, v128.load(row + ROW_B + at))));
  }
}

/** Sets the trial forces with which every active bound holds exactly. */
function solveActive(): void {
  for (; factored < activeCount; factored++) {
    const i = factored;
    for (let j = 0; j <= i; j++) {
      let sum = rowProduct(activeAt(i), activeAt(j));
      for (let k = 0; k < j; k++) sum -= load<f64>(entry(i, k)) * load<f64>(entry(j, k));
      // The diagonal is kept as its inverse.
      store<f64>(entry(i, j), j < i ? sum * load<f64>(entry(j, j)) : 1 / sqrt(larger(sum, 0) + SOFTNESS));
    }
  }
  for (let i = 0; i < activeCount; i++) {
    let sum = activeAt(i).lack;
    for (let k = 0; k < i; k++) sum -= load<f64>(entry(i, k)) * activeAt(k).trial;
    activeAt(i).trial = sum * load<f64>(entry(i, i));
  }
  for (let i = activeCount - 1; i >= 0; i--) {
    let sum = activeAt(i).trial;
    for (let k = i + 1; k < activeCount; k++) sum -= load<f64>(entry(k, i)) * activeAt(k).trial;
    activeAt(i).trial = sum * load<f64>(entry(i, i));
  }
}

/** Moves the forces toward the trial ones until one reaches zero, and lets that bound go. False if none did. */
function stepForces(): bool {
  let share: f64 = 1, released = -1;
  for (let i = 0; i < activeCount; i++) {
    const bound = activeAt(i), reach = bound.force / (bound.force - bound.trial);
    if (!(bound.trial < 0 && reach < share)) continue;
    share = reach;
    released = i;
  }
  for (let i = 0; i < activeCount; i++) {
    const bound = activeAt(i);
    setForce(bound, i == released ? 0 : larger(bound.force + share * (bound.trial - bound.force), 0));
  }
  if (released < 0) return false;
  activeAt(released).isActive = 0;
  activeCount--;
  for (let i = released; i < activeCount; i++) store<Bound>(actives + (<usize> i << 2), activeAt(i + 1));
  factored = released;
  return true;
}

function resetTwist(mover: usize): void {
  for (let at: usize = 0; at < SIX; at += 16) v128.store(mover + TWIST + at, v128.load(mover + WANTED + at));
}

/** Sets the twist of every mover that the first `count` bounds name. Each then holds to within `tolerance`. */
export function projectTwists(count: i32, margin: f64, tolerance: f64): void {
  activeCount = factored = 0;
  for (let i = 0; i < count; i++) {
    resetTwist(boundAt(i).moverA);
    resetTwist(boundAt(i).moverB);
  }
  for (let i = 0; i < count; i++) {
    const bound = boundAt(i);
    bound.force = 0;
    bound.isActive = 0;
    bound.lack = smaller(margin, bound.mostMargin) - bound.gap - opening(bound);
  }
  for (let round = 0; round < 3 * count; round++) {
    let worst = tolerance, chosen = -1;
    for (let i = 0; i < count; i++) {
      const bound = boundAt(i), lack = smaller(margin, bound.mostMargin) - bound.gap - opening(bound);
      if (bound.isActive || !(lack > worst)) continue;
      worst = lack;
      chosen = i;
    }
    if (chosen < 0) return;
    boundAt(chosen).isActive = 1;
    store<Bound>(actives + (<usize> (activeCount++) << 2), boundAt(chosen));
    do solveActive(); while (stepForces());
  }
}
