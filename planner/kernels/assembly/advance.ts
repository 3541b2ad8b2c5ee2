// Conservative advancement of one pair of bodies.
//
// Safety: time only advances by steps for which the hierarchies prove a distance of at least `keep`.
// Completeness: at distance d a step is at least (d - keep) / (1.2 speed), the 0.2 being the drift over the
// longest turn. The pair is given up only on a step under `slack` / speed, so only if d < keep + 1.2 slack.

import { BALLS, Body, BOX, MESH, Motion, Node, resolveArc } from "./records";
import { pointAt, setCorner, sweepCornerAndBox, sweepHulls } from "./hulls";
import { armX, armY, armZ, drift, place, tx, ty, tz } from "./placement";
import { COLUMN, sweepBalls, sweepBoxes, sweepSpheres } from "./sweeps";

/** Radians that a body may turn in one step. Beyond this the drift swells the volumes faster than it pays. */
const LONGEST_TURN: f64 = 0.4;
/** Against a mesh, in radii of the other body: the first step, and how far past a short step to probe. */
const FIRST_STRIDE: f64 = 0.5, LOOK_AHEAD: f64 = 0.4;

export let keep: f64;
let slack: f64;

export function setMargins(kept: f64, least: f64): void {
  keep = kept;
  slack = least;
}

let bodyA = changetype<Body>(0), bodyB = changetype<Body>(0);
let motionA = changetype<Motion>(0), motionB = changetype<Motion>(0);
/** A bound on how fast any two of their points part or close. */
let speed: f64;
let leastStep: f64, longestStep: f64, horizon: f64;
/** The least safe time over the pairs of leaves seen so far. */
let step: f64;

export function selectPair(a: Body, aMotion: Motion, b: Body, bMotion: Motion): void {
  // Boxes are compared in B's frame, so B is the flat-sided body, or else the larger.
  const swap = (a.kind == BALLS) == (b.kind == BALLS) ? a.radius > b.radius : b.kind == BALLS;
  bodyA = swap ? b : a;
  bodyB = swap ? a : b;
  motionA = swap ? bMotion : aMotion;
  motionB = swap ? aMotion : bMotion;
  resolveArc(aMotion);
  resolveArc(bMotion);
  const x = aMotion.vx - bMotion.vx, y = aMotion.vy - bMotion.vy, z = aMotion.vz - bMotion.vz;
  speed = sqrt(x * x + y * y + z * z) + 2 * (aMotion.half * a.root.reach + bMotion.half * b.root.reach);
  leastStep = min(slack / speed, 1);
  longestStep = LONGEST_TURN / (2 * max(aMotion.half, bMotion.half));
}

function sweepNodes(a: Node, b: Node): f64 {
  return bodyB.kind == BALLS ? sweepSpheres(a, b, keep, step) : sweepBoxes(a, b, keep, step);
}

function placeCorner(index: i32, x: f64, y: f64, z: f64): void {
  setCorner(index, armX(x, y, z) + tx, armY(x, y, z) + ty, armZ(x, y, z) + tz);
}

function sweepBallsAndHull(a: Node, b: Node): f64 {
  let earliest = step;
  for (let i = a.first, end = i + (<usize> a.count << 3); i < end; i += 8) {
    placeCorner(0, load<f64>(i), load<f64>(i, COLUMN), load<f64>(i, 2 * COLUMN));
    const radius = load<f64>(i, 3 * COLUMN) + keep,
      growth = drift(load<f64>(i, 4 * COLUMN), b.reach, earliest);
    const time = bodyB.kind == BOX
      ? sweepCornerAndBox(b, radius, growth)
      : sweepHulls(1, b, radius, growth, earliest);
    earliest = min(earliest, time);
  }
  return earliest;
}

function sweepLeaves(a: Node, b: Node): f64 {
  if (bodyB.kind == BALLS) return sweepBalls(a, b, keep, step);
  if (bodyA.kind == BALLS) return sweepBallsAndHull(a, b);
  for (let i = 0; i < a.count; i++) {
    const p = pointAt(a.first, i);
    placeCorner(i, p.x, p.y, p.z);
  }
  return sweepHulls(a.count, b, keep, drift(a.reach, b.reach, step), step);
}

/** Lowers `step` to what holds for all under a and b, which are known to be safe for `known`. */
function descend(a: Node, b: Node, known: f64): void {
  if (known >= step || step < leastStep && step < horizon) return;
  if (a.count && b.count) {
    step = min(step, max(known, sweepLeaves(a, b)));
    return;
  }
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

/** A safe step from `time`, of at most `wanted`. One under `leastStep` means only that the pair is too close. */
function safeStep(time: f64, wanted: f64): f64 {
  place(motionA, motionB, time);
  step = horizon = wanted;
  descend(bodyA.root, bodyB.root, sweepNodes(bodyA.root, bodyB.root));
  return step;
}

export function tooCloseAt(time: f64): bool {
  const wanted = min(leastStep, longestStep);
  return safeStep(time, wanted) < wanted;
}

/**
 * The time up to which the pair is proved apart, from `from` on; infinite if that reaches `until`. Unless
 * `tracing`, any sign of a later contact ends the proof where it is.
 */
export function advance(from: f64, until: f64, tracing: bool): f64 {
  // A long sweep through a mesh meets many triangles, so there the steps start short and double.
  const radiusTime = bodyB.kind == MESH ? (bodyA.root.radius + keep) / speed : Infinity;
  let time = from, probed = from, stride = FIRST_STRIDE * radiusTime;
  while (time < until) {
    const wanted = min(min(stride, longestStep), until - time), taken = safeStep(time, wanted);
    if (taken >= until - time) break;
    // Written so that NaN refuses the motion.
    if (!(taken >= leastStep || taken >= wanted)) return time;
    time += taken;
    if (bodyB.kind != MESH) continue;
    stride = 2 * taken;
    // Creeping up to a wall takes many steps; being found inside it takes one.
    if (!tracing && taken < wanted && time >= probed) {
      probed = time + LOOK_AHEAD * radiusTime;
      if (probed < until && tooCloseAt(probed)) return time;
    }
  }
  return Infinity;
}
