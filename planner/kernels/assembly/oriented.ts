// The proof of a pair in which a mesh takes part, or of two boxes. The motion is cut into windows of time,
// and in each the two hierarchies are walked once, down to the pieces that could meet. Boxes swell with a
// window's turn, so among many pieces a long window prunes little: one that takes too much work is dropped
// for a shorter one.

import { noteBlocker } from "./blockers";
import { provePieces } from "./hull_proof";
import { bodyA, bodyB, motionA, motionB, mustStop, workDone } from "./pair";
import { clearQuad, LEAF, linkOf, meetingTimes, openWindow, radiusOf, writeBox } from "./quads";
import { BALLS, Node } from "./records";
import { QUAD, QUADS, workspace } from "./workspace";

/** Radians that the two bodies may turn in one window. */
const LONGEST_TURN: f64 = 0.4;
/** A window may take this much work divided by the square of its turn. */
const ALLOWANCE: f64 = 8;

let tracing: bool, from: f64, until: f64;
/** The earliest time at which some pieces were given up. */
let contact: f64;
/** Boxes that meet no sooner than this, in the window's own time, cannot change the answer. */
let horizon: f32;
/** The count of work at which the window is dropped. */
let workLimit: f64, isDropped: bool;

function visitPieces(a: usize, b: usize): void {
  const time = provePieces(a, b, from, min(until, contact), tracing);
  if (time >= contact) return;
  contact = time;
  horizon = tracing && time > from ? <f32> ((time - from) / (until - from) - 0.5) : -Infinity;
  if (tracing) noteBlocker(a, b, time);
}

/**
 * Balls keep a plain binary hierarchy, which is smaller and quicker to build; it is read as quads on the way.
 */
function quadOfBalls(node: Node, quad: usize): usize {
  clearQuad(quad);
  writeBox(quad, changetype<Node>(node.first), true);
  writeBox(quad + 4, changetype<Node>(node.first + offsetof<Node>()), true);
  return quad;
}

/** Looks under two boxes that may meet. Quads from `spare` on are free to use. */
function visit(a: usize, b: usize, spare: usize): void {
  const linkA = linkOf(a), linkB = linkOf(b);
  if (mustStop(linkA & linkB & LEAF ? 3 : 1)) {
    contact = from;
    horizon = -Infinity;
    return;
  }
  if (workDone() > workLimit) {
    horizon = -Infinity;
    isDropped = true;
    return;
  }
  if (linkA & linkB & LEAF) return visitPieces(linkA - LEAF, linkB - LEAF);
  const splitsA = (linkB & LEAF) != 0 || !(linkA & LEAF) && radiusOf(a) > radiusOf(b);
  let quad = splitsA ? linkA : linkB;
  if (splitsA && bodyA.kind == BALLS) {
    quad = quadOfBalls(changetype<Node>(linkA), spare);
    spare += QUAD;
  }
  // The soonest goes first: a contact under it prunes the others.
  for (let times = meetingTimes(splitsA ? b : a, quad, splitsA);;) {
    const pairs = f32x4.pmin(times, v128.shuffle<f32>(times, times, 1, 0, 3, 2));
    const soonest = f32x4.pmin(pairs, v128.shuffle<f32>(pairs, pairs, 2, 3, 0, 1));
    if (!(f32x4.extract_lane(soonest, 0) <= horizon)) return;
    const lane = ctz(i32x4.bitmask(f32x4.eq(times, soonest))), box = quad + 4 * <usize> lane;
    times = v128.bitselect(f32x4.splat(Infinity), times, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane)));
    visit(splitsA ? box : a, splitsA ? b : box, spare);
  }
}

/**
 * As `advance`, for the pair that was ordered and bounded. With `first` equal to `last` it tests that
 * instant.
 */
export function advanceOriented(first: f64, last: f64, trace: bool): f64 {
  const rootA = workspace + QUADS, rootB = rootA + QUAD;
  clearQuad(rootA);
  clearQuad(rootB);
  writeBox(rootA, bodyA.root, bodyA.kind == BALLS);
  writeBox(rootB, bodyB.root, false);
  tracing = trace;
  contact = Infinity;
  const spin = 2 * (motionA.half + motionB.half);
  let length = LONGEST_TURN / spin;
  from = first;
  while (true) {
    until = from + 1.2 * length >= last ? last : from + length;
    // Written so that NaN refuses the motion.
    if (!(until > from || until == last)) return from;
    const turn = spin * (until - from), allowed = ALLOWANCE / (turn * turn), before = workDone();
    workLimit = before + allowed;
    isDropped = false;
    horizon = 0.5;
    openWindow(from, until);
    if (f32x4.extract_lane(meetingTimes(rootA, rootB, false), 0) <= horizon) {
      visit(rootA, rootB, rootB + QUAD);
    }
    if (isDropped) {
      // A contact that was found still stands, but an earlier one may have been missed.
      last = min(last, contact);
      length = min(until - from, last - from) / 3;
    } else if (contact <= until || until == last) {
      return contact;
    } else {
      if (8 * (workDone() - before) < allowed) length = min(2 * length, LONGEST_TURN / spin);
      from = until;
    }
  }
}
