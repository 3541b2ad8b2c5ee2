// The pairs of one query that the broad phase could not rule out, and the order in which they are proved.

import { advance, selectPair, tooCloseAt } from "./advance";
import { Body, isStill, Motion, Pending } from "./records";
import { keep } from "./pair.ts";

export const MAX_PENDING = 128;
export const NONE = -1;
/** Spheres that come this close, as a squared share of their radii, are tried without waiting for deeper ones. */
const DEEP: f64 = 0.3;

let robots: i32, bodies: usize;
let pending: usize, pendingCount: i32;
/** Whether the query wants the first contact, or just any. */
let tracing: bool;
/** The earliest contact so far, and the other body in it. */
export let contactTime: f64, contactBody: i32;

export function setPairs(workspace: usize, table: usize, moving: i32): void {
  pending = workspace;
  bodies = table;
  robots = moving;
}

export function begin(trace: bool): void {
  tracing = trace;
  pendingCount = 0;
  contactTime = Infinity;
  contactBody = NONE;
}

export function bodyAt(index: i32): Body {
  return changetype<Body>(bodies + <usize> index * offsetof<Body>());
}

export function motionAt(frame: usize, index: i32): Motion {
  return changetype<Motion>(frame + <usize> index * offsetof<Motion>());
}

function pendingAt(index: i32): Pending {
  return changetype<Pending>(pending + <usize> index * offsetof<Pending>());
}

export function settled(): bool {
  return !tracing && contactBody != NONE;
}

function recordContact(time: f64, body: i32): void {
  if (time >= contactTime) return;
  contactTime = time;
  contactBody = body;
}

function selectPending(pair: Pending): void {
  selectPair(bodyAt(pair.body), pair.motion, bodyAt(pair.other), pair.otherMotion);
}

/** Moves the most urgent of the pairs from `first` on to `first`. Most queries end long before a sort would. */
function bringForward(first: i32): Pending {
  const front = pendingAt(first);
  let chosen = front;
  for (let i = first + 1; i < pendingCount; i++) {
    if (pendingAt(i).rank < chosen.rank) chosen = pendingAt(i);
  }
  for (let at: usize = 0; at < offsetof<Pending>(); at += 16) {
    const held = v128.load(changetype<usize>(front) + at);
    v128.store(changetype<usize>(front) + at, v128.load(changetype<usize>(chosen) + at));
    v128.store(changetype<usize>(chosen) + at, held);
  }
  return front;
}

/** Most motions fail, so every pair's likeliest moment is tried before any pair is proved. */
export function provePending(): void {
  for (let i = 0; !tracing && i < pendingCount && !settled(); i++) {
    const pair = bringForward(i);
    if (pair.likeliest <= 0) continue;
    selectPending(pair);
    if (tooCloseAt(pair.likeliest)) recordContact(pair.likeliest, pair.other);
  }
  for (let i = 0; i < pendingCount && !settled(); i++) {
    const pair = tracing ? bringForward(i) : pendingAt(i);
    if (pair.enters >= contactTime) break;
    selectPending(pair);
    recordContact(advance(pair.enters, min(pair.leaves, contactTime), tracing), pair.other);
  }
  pendingCount = 0;
}

/** Queues the pair for the time in which its bounding spheres overlap, if there is any. */
export function examine(body: i32, a: Motion, other: i32, b: Motion): void {
  const dx = a.px - b.px, dy = a.py - b.py, dz = a.pz - b.pz;
  const vx = a.vx - b.vx, vy = a.vy - b.vy, vz = a.vz - b.vz;
  const speedSquared = vx * vx + vy * vy + vz * vz;
  const middle = speedSquared > 0 ? -(dx * vx + dy * vy + dz * vz) / speedSquared : 0.5;
  const mx = dx + middle * vx, my = dy + middle * vy, mz = dz + middle * vz;
  const missSquared = mx * mx + my * my + mz * mz;
  const radii = bodyAt(body).radius + bodyAt(other).radius + keep;
  if (missSquared >= radii * radii) return;
  const span = sqrt((radii * radii - missSquared) / speedSquared);
  const from = max(middle - span, 0), until = min(middle + span, 1);
  if (from >= until || from >= contactTime) return;

  const closest = min(max(middle, 0), 1), cores = bodyAt(body).core + bodyAt(other).core + keep;
  const closestSquared = missSquared + speedSquared * (middle - closest) * (middle - closest);
  if (!tracing && cores > 0 && closestSquared < cores * cores) return recordContact(closest, other);

  const pair = pendingAt(pendingCount++);
  pair.enters = from;
  pair.leaves = until;
  // An obstacle's centre says little about where its surface is.
  pair.likeliest = other < robots ? closest : until;
  pair.rank = tracing ? from : closestSquared / (radii * radii);
  pair.motion = a;
  pair.otherMotion = b;
  pair.body = body;
  pair.other = other;
  if (!tracing && other < robots && pair.rank < DEEP && closest > 0) {
    selectPending(pair);
    if (tooCloseAt(closest)) return recordContact(closest, other);
    pair.likeliest = 0;
  }
  if (pendingCount == MAX_PENDING) provePending();
}

/** Examines a robot of the frame that came near. Moving ones before `covered` have had their turn. */

export function examineRobot(robot: i32, m: Motion, frame: usize, index: i32, covered: i32): void {
  const other = motionAt(frame, index);
  if (index != robot && (index >= covered || isStill(other))) examine(robot, m, index, other);
}
