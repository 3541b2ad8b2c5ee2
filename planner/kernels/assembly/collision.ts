// The collision kernel's entry points, and the broad phase over a whole fleet.
//
// A frame holds one joint motion: a Motion for each robot, then their lanes.

import { buildGrid, gridBytes, moveInGrid, scanGrid, setGrid } from "./broad_grid";
import { BLOCK, fillLane, laneAt, nearLanes, selectSphere, setLaneUnits } from "./broad_lanes";
import { scanObstacleTree, setObstacleTree } from "./broad_obstacles";
import {
  begin,
  bodyAt,
  contactBody,
  contactTime,
  examine,
  examineRobot,
  MAX_PENDING,
  motionAt,
  NONE,
  provePending,
  setPairs,
  settled,
} from "./broad_pairs";
import { keep, setMargins } from "./pair";
import { isStill, Motion, Pending } from "./records";
import { shiftX, shiftY, shiftZ, sphereRadius, sphereX, sphereY, sphereZ } from "./broad_lanes.ts";
import { NARROW_WORKSPACE_BYTES, setNarrowWorkspace } from "./workspace.ts";

export { setLaneUnits, setMargins };

/** A smaller fleet is scanned whole as fast as the grid is walked. */
const FEWEST_FOR_GRID = 600;
/** Building the grid costs about this many whole scans, so it waits until that many have been spent. */
const SCANS_A_GRID = 16;

let robots: i32, obstacles: i32, obstacleFrame: usize, hasTree: bool;
/** Robots before this one all move. */
let firstStill: i32;
/** The frame that the grid holds, or 0; and the frame last scanned whole, with how often in a row. */
let gridFrame: usize, scannedFrame: usize, scans: i32;

export function workspaceBytes(moving: i32): usize {
  return NARROW_WORKSPACE_BYTES + MAX_PENDING * offsetof<Pending>() +
    (moving < FEWEST_FOR_GRID ? 0 : gridBytes(moving));
}

export function setScene(
  workspace: usize,
  table: usize,
  moving: i32,
  fixed: i32,
  fixedFrame: usize,
  tree: usize,
): void {
  setNarrowWorkspace(workspace + MAX_PENDING * offsetof<Pending>());
  setPairs(workspace, table, moving);
  setGrid(workspace + workspaceBytes(0), moving);
  setObstacleTree(tree, fixedFrame, moving);
  robots = moving;
  obstacles = fixed;
  obstacleFrame = fixedFrame;
  hasTree = tree != 0;
}

function lanesOf(frame: usize, count: i32): usize {
  return changetype<usize>(motionAt(frame, count));
}

/** Refreshes the lanes of motions `from` to `until` of a frame of `count`, whose first body is `firstBody`. */
export function fillLanes(frame: usize, count: i32, firstBody: i32, from: i32, until: i32): void {
  const lanes = lanesOf(frame, count), isOne = until - from == 1;
  for (let i = from; i < until; i++) {
    fillLane(laneAt(lanes, i), motionAt(frame, i), bodyAt(firstBody + i).radius);
  }
  if (!isOne) scans = 0;
  if (frame == gridFrame && !(isOne && moveInGrid(lanes, from))) gridFrame = 0;
}

function hasGrid(frame: usize): bool {
  if (frame == gridFrame) return true;
  scans = frame == scannedFrame ? scans + 1 : 1;
  scannedFrame = frame;
  if (scans < SCANS_A_GRID) return false;
  scans = 0;
  buildGrid(lanesOf(gridFrame = frame, robots));
  return true;
}

/** Examines those of a frame's bodies, from the block of `first` on, that come near the selected sphere. */
function scanLanes(robot: i32, m: Motion, frame: usize, first: i32, count: i32, covered: i32): void {
  const px = f32x4.splat(sphereX), py = f32x4.splat(sphereY), pz = f32x4.splat(sphereZ);
  const wx = f32x4.splat(shiftX),
    wy = f32x4.splat(shiftY),
    wz = f32x4.splat(shiftZ),
    reach = f32x4.splat(sphereRadius);
  const one = f32x4.splat(1), tiny = f32x4.splat(1e-20);
  first &= ~3;
  for (let block = laneAt(lanesOf(frame, count), first); first < count; first += 4, block += BLOCK) {
    for (let near = nearLanes(block, px, py, pz, wx, wy, wz, reach, one, tiny); near; near &= near - 1) {
      const index = first + ctz(near);
      if (index >= count) break;
      if (frame == obstacleFrame) examine(robot, m, robots + index, motionAt(frame, index));
      else examineRobot(robot, m, frame, index, covered);
      if (settled()) return;
    }
  }
}

function scanObstacles(robot: i32, m: Motion): void {
  if (hasTree) scanObstacleTree(robot, m);
  else scanLanes(robot, m, obstacleFrame, 0, obstacles, 0);
}

/** Examines the bodies that come near a robot. Moving robots before `covered` have had their turn. */
function scan(robot: i32, m: Motion, frame: usize, covered: i32): void {
  selectSphere(m, bodyAt(robot).radius + keep);
  if (robots >= FEWEST_FOR_GRID && hasGrid(frame)) scanGrid(robot, m, frame, covered);
  else scanLanes(robot, m, frame, min(covered, firstStill), robots, covered);
  if (obstacles && !settled()) scanObstacles(robot, m);
}

function scanFrame(frame: usize, trace: bool): void {
  begin(trace);
  fillLanes(frame, robots, 0, 0, robots);
  firstStill = robots;
  for (let robot = 0; robot < robots && !settled(); robot++) {
    const motion = motionAt(frame, robot);
    if (isStill(motion)) firstStill = min(firstStill, robot);
    else scan(robot, motion, frame, robot);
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
  scan(robot, motion, frame, 0);
  provePending();
  return contactBody;
}

/** An obstacle that stops a robot from taking this motion, or -1. */
export function obstacleBlocker(robot: i32, motion: Motion): i32 {
  begin(false);
  selectSphere(motion, bodyAt(robot).radius + keep);
  scanObstacles(robot, motion);
  provePending();
  return contactBody;
}

/** Whether two robots keep apart in these motions. */
export function pairFree(robot: i32, motion: Motion, other: i32, otherMotion: Motion): bool {
  begin(false);
  examine(robot, motion, other, otherMotion);
  provePending();
  return contactBody == NONE;
}
