// A log of the pieces at which traced proofs stopped, from which sliding learns its contacts.

import { bodyA, bodyB, motionA, motionB } from "./pair";
import { Body, Motion } from "./records";

@unmanaged
export class Blocker {
  time: f64;
  bodyA: Body;
  bodyB: Body;
  motionA: Motion;
  motionB: Motion;
  pieceA: usize;
  pieceB: usize;
}

export const MOST_BLOCKERS = 16;

/** 0 until a thread slides. */
let log: usize = 0;
/** Since the log was cleared. Only the latest are kept, which in a trace are those of the earliest times. */
export let blockersNoted = 0;

export function clearBlockers(address: usize): void {
  log = address;
  blockersNoted = 0;
}

export function blockerAt(index: i32): Blocker {
  return changetype<Blocker>(log + <usize> (index & (MOST_BLOCKERS - 1)) * offsetof<Blocker>());
}

export function noteBlocker(pieceA: usize, pieceB: usize, time: f64): void {
  if (!log) return;
  const blocker = blockerAt(blockersNoted++);
  blocker.time = time;
  blocker.bodyA = bodyA;
  blocker.bodyB = bodyB;
  blocker.motionA = motionA;
  blocker.motionB = motionB;
  blocker.pieceA = pieceA;
  blocker.pieceB = pieceB;
}
