// The pair of bodies under proof, and what every proof shares: its margins, and the chance to give up.

import { BALLS, Body, Motion, resolveArc } from "./records";

export let keep: f64, slack: f64;

export function setMargins(kept: f64, least: f64): void {
  keep = kept;
  slack = least;
}

export let bodyA = changetype<Body>(0), bodyB = changetype<Body>(0);
export let motionA = changetype<Motion>(0), motionB = changetype<Motion>(0);

/**
 * Proofs work in B's frame. So B is the flat-sided body; of two such, the one that turns less; else the
 * larger.
 */
export function orderPair(a: Body, aMotion: Motion, b: Body, bMotion: Motion): void {
  nextLongPoll = work + WORK_BETWEEN_POLLS;
  resolveArc(aMotion);
  resolveArc(bMotion);
  let swap = a.radius > b.radius;
  if ((a.kind == BALLS) != (b.kind == BALLS)) swap = b.kind == BALLS;
  else if (a.kind != BALLS && aMotion.half != bMotion.half) swap = aMotion.half < bMotion.half;
  bodyA = swap ? b : a;
  bodyB = swap ? a : b;
  motionA = swap ? bMotion : aMotion;
  motionB = swap ? aMotion : bMotion;
}

/** The host gives it under the name of this file. */
declare function interrupted(isLong: bool): bool;

/** Work is counted in steps of some 50 ns. */
const WORK_BETWEEN_POLLS: f64 = 20000;
let work: f64 = 0, nextPoll: f64 = WORK_BETWEEN_POLLS;
/** Counted from the start of this pair's proof, so these polls come at the same points in every run. */
let nextLongPoll: f64 = 0;

/** A measure of time that, unlike a clock's, is the same in every run. */
export function workDone(): f64 {
  return work;
}

/**
 * Counts work, and says whether the host wants the proof ended. It then vouches only for what it has proved.
 */
export function mustStop(steps: i32): bool {
  work += steps;
  if (work < nextPoll) return false;
  const isLong = work >= nextLongPoll;
  if (interrupted(isLong)) return true;
  if (isLong) nextLongPoll = work + WORK_BETWEEN_POLLS;
  nextPoll = nextLongPoll;
  return false;
}
