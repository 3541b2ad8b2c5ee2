// The collision kernel's entry points, and the broad phase over a whole fleet.
//
// A frame holds one joint motion: a Motion for each robot, then their lanes. Lanes are f32 copies of the
// bounding spheres' motions, four bodies to a block, centred and scaled to the unit cube. They only rule
// pairs out, with a margin far above their rounding; f64 decides the rest.

import { advance, keep, selectPair, setMargins, tooCloseAt } from "./advance";
import { HULL_WORKSPACE_BYTES, setHullWorkspace } from "./hulls";
import { Body, isStill, Motion, Pending } from "./records";

export { setMargins };

const BLOCK: usize = 7 * 16;
const LANE_MARGIN: f64 = 1e-5;
const MAX_PENDING = 128;
const NONE = -1;
/** Spheres that come this close, as a squared share of their radii, are tried without waiting for deeper ones. */
const DEEP: f64 = 0.3;

let robots: i32, obstacles: i32, bodies: usize, obstacleFrame: usize;
let centreX: f64, centreY: f64, centreZ: f64, scale: f64;
let pending: usize, pendingCount: i32;
/** Whether the query wants the first contact, or just any. */
let tracing: bool;
/** Robots before this one all move. */
let firstStill: i32;
/** The earliest contact so far, and the other body in it. */
let contactTime: f64, contactBody: i32;

export function workspaceBytes(): usize {
  return HULL_WORKSPACE_BYTES + MAX_PENDING * offsetof<Pending>();
}

export function setScene(workspace: usize, table: usize, moving: i32, fixed: i32, fixedFrame: usize): void {
  setHullWorkspace(workspace);
  pending = workspace + HULL_WORKSPACE_BYTES;
  bodies = table;
  robots = moving;
  obstacles = fixed;
  obstacleFrame = fixedFrame;
}

export function setLaneUnits(x: f64, y: f64, z: f64, size: f64): void {
  centreX = x;
  centreY = y;
  centreZ = z;
  scale = 1 / size;
}

function bodyAt(index: i32): Body {
  return changetype<Body>(bodies + <usize> index * offsetof<Body>());
}

function motionAt(frame: usize, index: i32): Motion {
  return changetype<Motion>(frame + <usize> index * offsetof<Motion>());
}

function pendingAt(index: i32): Pending {
  return changetype<Pending>(pending + <usize> index * offsetof<Pending>());
}

/** Refreshes the lanes of motions `from` to `until` of a frame of `count`, whose first body is `firstBody`. */
export function fillLanes(frame: usize, count: i32, firstBody: i32, from: i32, until: i32): void {
  const lanes = changetype<usize>(motionAt(frame, count));
  for (let i = from; i < until; i++) {
    const m = motionAt(frame, i), lane = lanes + <usize> (i >> 2) * BLOCK + <usize> (i & 3) * 4;
    store<f32>(lane, <f32> ((m.px - centreX) * scale));
    store<f32>(lane, <f32> ((m.py - centreY) * scale), 16);
    store<f32>(lane, <f32> ((m.pz - centreZ) * scale), 32);
    store<f32>(lane, <f32> (m.vx * scale), 48);
    store<f32>(lane, <f32> (m.vy * scale), 64);
    store<f32>(lane, <f32> (m.vz * scale), 80);
    store<f32>(lane, <f32> (bodyAt(firstBody + i).radius * scale), 96);
  }
}

function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

function settled(): bool {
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
function provePending(): void {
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
function examine(body: i32, a: Motion, other: i32, b: Motion): void {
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

/** Examines the frame's bodies that come near a robot. Moving ones before `covered` have had their turn. */
function scan(robot: i32, m: Motion, frame: usize, count: i32, firstBody: i32, covered: i32): void {
  const px = f32x4.splat(<f32> ((m.px - centreX) * scale));
  const py = f32x4.splat(<f32> ((m.py - centreY) * scale));
  const pz = f32x4.splat(<f32> ((m.pz - centreZ) * scale));
  const wx = f32x4.splat(<f32> (m.vx * scale));
  const wy = f32x4.splat(<f32> (m.vy * scale));
  const wz = f32x4.splat(<f32> (m.vz * scale));
  const radius = f32x4.splat(<f32> ((bodyAt(robot).radius + keep) * scale + LANE_MARGIN));
  const zero = f32x4.splat(0), one = f32x4.splat(1), tiny = f32x4.splat(1e-20);
  const skipped = min(covered, firstStill) >> 2;
  let block = changetype<usize>(motionAt(frame, count)) + <usize> skipped * BLOCK;
  for (let first = skipped << 2; first < count; first += 4, block += BLOCK) {
    const dx = f32x4.sub(v128.load(block), px);
    const dy = f32x4.sub(v128.load(block, 16), py);
    const dz = f32x4.sub(v128.load(block, 32), pz);
    const vx = f32x4.sub(wx, v128.load(block, 48));
    const vy = f32x4.sub(wy, v128.load(block, 64));
    const vz = f32x4.sub(wz, v128.load(block, 80));
    const middle = f32x4.div(dot(dx, dy, dz, vx, vy, vz), f32x4.add(dot(vx, vy, vz, vx, vy, vz), tiny));
    const time = f32x4.pmin(f32x4.pmax(middle, zero), one);
    const mx = f32x4.sub(dx, f32x4.mul(time, vx));
    const my = f32x4.sub(dy, f32x4.mul(time, vy));
    const mz = f32x4.sub(dz, f32x4.mul(time, vz));
    const radii = f32x4.add(radius, v128.load(block, 96));
    let near = i32x4.bitmask(f32x4.le(dot(mx, my, mz, mx, my, mz), f32x4.mul(radii, radii)));
    for (; near; near &= near - 1) {
      const index = first + ctz(near);
      if (index >= count || firstBody + index == robot) continue;
      const other = motionAt(frame, index);
      if (index < covered && !isStill(other)) continue;
      examine(robot, m, firstBody + index, other);
      if (settled()) return;
    }
  }
}

function begin(trace: bool): void {
  tracing = trace;
  pendingCount = 0;
  contactTime = Infinity;
  contactBody = NONE;
}

function scanFrame(frame: usize, trace: bool): void {
  begin(trace);
  fillLanes(frame, robots, 0, 0, robots);
  firstStill = robots;
  for (let robot = 0; robot < robots && !settled(); robot++) {
    const motion = motionAt(frame, robot);
    if (isStill(motion)) {
      firstStill = min(firstStill, robot);
      continue;
    }
    scan(robot, motion, frame, robots, 0, robot);
    if (obstacles && !settled()) scan(robot, motion, obstacleFrame, obstacles, robots, 0);
  }
  provePending();
}

/** Whether the frame's motion is free. Pairs in which neither body moves are taken as free. */
export function frameFree(frame: usize): bool {
  scanFrame(frame, false);
  return contactBody == NONE;
}

/** The time up to which the frame's motion is proved free, at most 1. */
export function firstContact(frame: usize): f64 {
  scanFrame(frame, true);
  return min(contactTime, 1);
}

/** A body that stops one robot from taking this motion in place of its own in the frame, or -1. */
export function blocker(frame: usize, robot: i32, motion: Motion): i32 {
  begin(false);
  scan(robot, motion, frame, robots, 0, 0);
  if (obstacles && !settled()) scan(robot, motion, obstacleFrame, obstacles, robots, 0);
  provePending();
  return contactBody;
}
