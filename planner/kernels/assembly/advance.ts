// Conservative advancement of one pair of bodies.
//
// Safety: time only advances by steps for which the hierarchies prove a distance of at least `keep`.
// Completeness: at distance d a step is at least (d - keep) / speed. The pair is given up only when a step
// falls under `slack` / speed, so only where d < keep + slack.

import { BALLS, Body, BOX, Motion, Node, resolveArc } from "./records";
import { pointAt, setCorner, sweepHulls } from "./hulls";
import { place, placedX, placedY, placedZ, spinA, spinB } from "./placement";
import { COLUMN, sweepBallAndBox, sweepBalls, sweepBoxes, sweepSpheres } from "./sweeps";

export let keep: f64;
let slack: f64;

export function setMargins(kept: f64, least: f64): void {
  keep = kept;
  slack = least;
}

let bodyA = changetype<Body>(0), bodyB = changetype<Body>(0);
let motionA = changetype<Motion>(0), motionB = changetype<Motion>(0);
let leastStep: f64;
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
  const speed = sqrt(x * x + y * y + z * z) + 2 * (aMotion.half * a.root.reach + bMotion.half * b.root.reach);
  leastStep = min(slack / speed, 1);
}

function sweepNodes(a: Node, b: Node): f64 {
  return bodyB.kind == BALLS ? sweepSpheres(a, b, keep) : sweepBoxes(a, b, keep);
}

function sweepBallsAndHull(a: Node, b: Node): f64 {
  let earliest = step;
  for (let i = a.first, end = i + (<usize> a.count << 3); i < end; i += 8) {
    const x = load<f64>(i), y = load<f64>(i, COLUMN), z = load<f64>(i, 2 * COLUMN);
    const cx = placedX(x, y, z), cy = placedY(x, y, z), cz = placedZ(x, y, z);
    const radius = load<f64>(i, 3 * COLUMN) + keep;
    const growth = spinA * load<f64>(i, 4 * COLUMN) + spinB * b.reach;
    if (bodyB.kind == BOX) {
      earliest = min(earliest, sweepBallAndBox(cx, cy, cz, radius, growth, b));
    } else {
      setCorner(0, cx, cy, cz);
      earliest = min(earliest, sweepHulls(1, b, radius, growth, earliest));
    }
  }
  return earliest;
}

function sweepLeaves(a: Node, b: Node): f64 {
  if (bodyB.kind == BALLS) return sweepBalls(a, b, keep);
  if (bodyA.kind == BALLS) return sweepBallsAndHull(a, b);
  for (let i = 0; i < a.count; i++) {
    const p = pointAt(a.first, i);
    setCorner(i, placedX(p.x, p.y, p.z), placedY(p.x, p.y, p.z), placedZ(p.x, p.y, p.z));
  }
  return sweepHulls(a.count, b, keep, spinA * a.reach + spinB * b.reach, step);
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

let horizon: f64;

/** A safe step from `time`, of at most `wanted`. One under `leastStep` means only that the pair is too close. */
function safeStep(time: f64, wanted: f64): f64 {
  place(motionA, motionB, time);
  step = horizon = wanted;
  descend(bodyA.root, bodyB.root, sweepNodes(bodyA.root, bodyB.root));
  return step;
}

export function tooCloseAt(time: f64): bool {
  return safeStep(time, leastStep) < leastStep;
}

/** The time up to which the pair is proved apart, from `from` on; infinite if that reaches `until`. */
export function advance(from: f64, until: f64): f64 {
  let time = from;
  while (time < until) {
    const taken = safeStep(time, until - time);
    if (taken >= until - time) break;
    // Written so that NaN refuses the motion.
    if (!(taken >= leastStep)) return time;
    time += taken;
  }
  return Infinity;
}
