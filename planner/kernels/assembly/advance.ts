// Conservative advancement of one pair of bodies. This file has balls against balls or a box, whose sweeps
// have closed forms; oriented.ts has the rest.
//
// Safety: time only advances by steps for which the hierarchies prove a distance of at least `keep`.
// Completeness: at distance d a step is at least (d - keep) / (1.2 speed), the 0.2 being the drift over the
// longest turn. The pair is given up only on a step under `slack` / speed, so only if d < keep + 1.2 slack.

import { noteBlocker } from "./blockers";
import { boundMotion } from "./hull_proof";
import { advanceOriented } from "./oriented";
import { bodyA, bodyB, keep, motionA, motionB, mustStop, orderPair, slack } from "./pair";
import { place } from "./placement";
import { BALLS, Body, MESH, Motion, Node } from "./records";
import { sweepBalls, sweepBallsAndBox, sweepBoxes, sweepSpheres } from "./sweeps";

/** Radians that a body may turn in one step. Beyond this the drift swells the volumes faster than it pays. */
const LONGEST_TURN: f64 = 0.4;

let isOriented: bool;
let leastStep: f64, longestStep: f64, horizon: f64;
/** The least safe time over the pairs of leaves seen so far, and the pair that set it. */
let step: f64;
let leafA = changetype<Node>(0), leafB = changetype<Node>(0);
let leavesTried: i32;

export function selectPair(a: Body, aMotion: Motion, b: Body, bMotion: Motion): void {
  orderPair(a, aMotion, b, bMotion);
  isOriented = bodyA.kind != BALLS || bodyB.kind == MESH;
  if (isOriented) return boundMotion();
  const x = aMotion.vx - bMotion.vx, y = aMotion.vy - bMotion.vy, z = aMotion.vz - bMotion.vz;
  // A bound on how fast any two of their points part or close.
  const speed = sqrt(x * x + y * y + z * z) + 2 * (aMotion.half * a.root.reach + bMotion.half * b.root.reach);
  leastStep = min(slack / speed, 1);
  longestStep = LONGEST_TURN / (2 * max(aMotion.half, bMotion.half));
}

function sweepNodes(a: Node, b: Node): f64 {
  return bodyB.kind == BALLS ? sweepSpheres(a, b, keep, step) : sweepBoxes(a, b, keep, step);
}

function sweepLeaves(a: Node, b: Node, known: f64): void {
  const time = max(
    known,
    bodyB.kind == BALLS ? sweepBalls(a, b, keep, step) : sweepBallsAndBox(a, b, keep, step),
  );
  leavesTried++;
  if (time >= step) return;
  step = time;
  leafA = a;
  leafB = b;
}

/** Lowers `step` to what holds for all under a and b, which are known to be safe for `known`. */
function descend(a: Node, b: Node, known: f64): void {
  if (known >= step || step < leastStep && step < horizon) return;
  if (a.count && b.count) return sweepLeaves(a, b, known);
  const splitA = b.count != 0 || a.count == 0 && a.radius > b.radius;
  const children = splitA ? a.first : b.first;
  const left = changetype<Node>(children), right = changetype<Node>(children + offsetof<Node>());
  const a0 = splitA ? left : a, b0 = splitA ? b : left;
  const a1 = splitA ? right : a, b1 = splitA ? b : right;
  const time0 = sweepNodes(a0, b0), time1 = sweepNodes(a1, b1);
  // The sooner pair goes first: the step that it finds prunes the other.
  if (time0 <= time1) {
    if (time0 < step) descend(a0, b0, time0);
    if (time1 < step) descend(a1, b1, time1);
  } else {
    if (time1 < step) descend(a1, b1, time1);
    if (time0 < step) descend(a0, b0, time0);
  }
}

/**
 * A safe step from `time`, of at most `wanted`. One under `leastStep` means only that the pair is too close.
 */
function safeStep(time: f64, wanted: f64): f64 {
  place(motionA, motionB, time);
  step = horizon = wanted;
  leavesTried = 0;
  descend(bodyA.root, bodyB.root, sweepNodes(bodyA.root, bodyB.root));
  return step;
}

export function tooCloseAt(time: f64): bool {
  if (isOriented) return advanceOriented(time, time, false) < Infinity;
  const wanted = min(leastStep, longestStep);
  return safeStep(time, wanted) < wanted;
}

/**
 * The time up to which the pair is proved apart, from `from` on; infinite if that reaches `until`. Unless
 * `tracing`, any sign of a later contact ends the proof where it is.
 */
export function advance(from: f64, until: f64, tracing: bool): f64 {
  if (isOriented && from < until) return advanceOriented(from, until, tracing);
  for (let time = from; time < until;) {
    const wanted = min(longestStep, until - time), taken = safeStep(time, wanted);
    if (taken >= until - time) break;
    // Written so that NaN refuses the motion.
    if (!(taken >= leastStep || taken >= wanted)) {
      const pieceB = bodyB.kind == BALLS ? changetype<usize>(leafB) : leafB.first;
      if (tracing && leavesTried) noteBlocker(changetype<usize>(leafA), pieceB, time);
      return time;
    }
    if (mustStop(1 + leavesTried)) return time;
    time += taken;
  }
  return Infinity;
}
