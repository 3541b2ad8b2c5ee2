// A large fleet's lanes, sorted into nested loose grids over the two axes along which it is widest.
//
// A motion goes into the cell that holds its middle, in the finest grid whose cells are as wide as its sweep.
// Each grid knows how far its sweeps reach from their middles, so a query that visits every cell within that
// reach of its own sweep meets every lane that a full scan would have found near.

import { BLOCK, LANE_MARGIN, laneAt, nearLanes, RADIUS, VELOCITY } from "./broad_lanes";
import { examineRobot, settled } from "./broad_pairs";
import { Motion } from "./records";
import { shiftX, shiftY, shiftZ, sphereRadius, sphereX, sphereY, sphereZ } from "./broad_lanes.ts";

/** A cell is a list of chunks: a block of lanes, then their robots, the next chunk, and how many are used. */
const ROBOTS: usize = BLOCK, NEXT: usize = BLOCK + 16, USED: usize = BLOCK + 20, CHUNK: usize = BLOCK + 32;
const ROBOTS_A_CELL = 4;
const MOST_LEVELS = 16;

let robots: i32, finest: i32;
/** Each level's reach; each cell's first chunk; each robot's lane; then the chunks. */
let reaches: usize, heads: usize, places: usize, chunks: usize, nextChunk: usize, chunksEnd: usize;
/** The axes, and the square that the grids cover. What lies outside counts to the nearest cell. */
let axisU: i32, axisV: i32, lowU: f32, lowV: f32, side: f32;

function finestLevel(count: i32): i32 {
  let level = 0;
  while (ROBOTS_A_CELL << 2 * (level + 1) <= count) level++;
  return level;
}

function cellsBefore(level: i32): i32 {
  return ((1 << 2 * level) - 1) / 3;
}

function aligned(bytes: i32): usize {
  return <usize> (bytes + 15 & ~15);
}

/** Room for a part-filled chunk in every cell, and for each robot to move three times. */
function chunkCount(count: i32): i32 {
  return cellsBefore(finestLevel(count) + 1) + count;
}

export function gridBytes(count: i32): usize {
  return 4 * MOST_LEVELS + aligned(4 * cellsBefore(finestLevel(count) + 1)) + aligned(4 * count) +
    <usize> chunkCount(count) * CHUNK;
}

export function setGrid(workspace: usize, count: i32): void {
  robots = count;
  finest = finestLevel(count);
  reaches = workspace;
  heads = reaches + 4 * MOST_LEVELS;
  places = heads + aligned(4 * cellsBefore(finest + 1));
  chunks = places + aligned(4 * count);
  chunksEnd = chunks + <usize> chunkCount(count) * CHUNK;
}

function along(lane: usize, axis: i32): f32 {
  return load<f32>(lane + 16 * <usize> axis);
}

function edge(lanes: usize, axis: i32, sign: f32): f32 {
  let most = <f32> -Infinity;
  for (let i = 0; i < robots; i++) {
    const value = sign * along(laneAt(lanes, i), axis);
    if (value > most) most = value;
  }
  return sign * most;
}

function width(lanes: usize, axis: i32): f32 {
  return edge(lanes, axis, 1) - edge(lanes, axis, -1);
}

export function buildGrid(lanes: usize): void {
  const x = width(lanes, 0), y = width(lanes, 1), z = width(lanes, 2);
  axisU = x < y && x < z ? 1 : 0;
  axisV = z <= x && z <= y ? 1 : 2;
  lowU = edge(lanes, axisU, -1);
  lowV = edge(lanes, axisV, -1);
  side = max(max(x, y), z) + <f32> LANE_MARGIN;
  memory.fill(reaches, 0, places - reaches);
  nextChunk = chunks;
  for (let robot = 0; robot < robots; robot++) insert(laneAt(lanes, robot), robot);
}

/** It never falls as the offset grows, which is all that the queries rely on. */
function cellAt(offset: f32, level: i32): i32 {
  const cells = <f32> (1 << level), cell = offset / side * cells;
  return cell > 0 ? <i32> (cell < cells ? cell : cells - 1) : 0;
}

function headAt(level: i32, row: i32, column: i32): usize {
  return heads + 4 * <usize> (cellsBefore(level) + (row << level) + column);
}

function insert(lane: usize, robot: i32): void {
  const halfU = along(lane + VELOCITY, axisU) / 2, halfV = along(lane + VELOCITY, axisV) / 2;
  const extent = (abs(halfU) > abs(halfV) ? abs(halfU) : abs(halfV)) + load<f32>(lane, RADIUS);
  let level = finest;
  while (level > 0 && extent * <f32> (2 << level) > side) level--;
  const levelReach = reaches + 4 * <usize> level;
  if (extent > load<f32>(levelReach)) store<f32>(levelReach, extent);

  const row = cellAt(along(lane, axisV) + halfV - lowV, level);
  const head = headAt(level, row, cellAt(along(lane, axisU) + halfU - lowU, level));
  let chunk = load<usize>(head);
  if (!chunk || load<i32>(chunk, USED) == 4) {
    store<usize>(nextChunk, chunk, NEXT);
    store<usize>(head, chunk = nextChunk);
    nextChunk += CHUNK;
    store<i32>(chunk, 0, USED);
    v128.store(chunk, f32x4.splat(NaN));
  }
  const used = load<i32>(chunk, USED), place = chunk + 4 * <usize> used;
  for (let at: usize = 0; at < BLOCK; at += 16) store<f32>(place + at, load<f32>(lane + at));
  store<i32>(place, robot, ROBOTS);
  store<i32>(chunk, used + 1, USED);
  store<usize>(places + 4 * <usize> robot, place);
}

/** Takes note of a robot's new lane. False if there is no room, and the grid must be built anew. */
export function moveInGrid(lanes: usize, robot: i32): bool {
  if (nextChunk == chunksEnd) return false;
  store<f32>(load<usize>(places + 4 * <usize> robot), NaN);
  insert(laneAt(lanes, robot), robot);
  return true;
}

function pick(axis: i32, x: f32, y: f32, z: f32): f32 {
  return axis == 0 ? x : axis == 1 ? y : z;
}

function clampTime(time: f32): f32 {
  return time > 0 ? (time < 1 ? time : 1) : 0;
}

/** Examines the robots near the selected sphere, from its start onward, since what stops it is often there. */
export function scanGrid(robot: i32, m: Motion, frame: usize, covered: i32): void {
  const u = pick(axisU, sphereX, sphereY, sphereZ) - lowU, du = pick(axisU, shiftX, shiftY, shiftZ);
  const v = pick(axisV, sphereX, sphereY, sphereZ) - lowV, dv = pick(axisV, shiftX, shiftY, shiftZ);
  const px = f32x4.splat(sphereX), py = f32x4.splat(sphereY), pz = f32x4.splat(sphereZ);
  const wx = f32x4.splat(shiftX),
    wy = f32x4.splat(shiftY),
    wz = f32x4.splat(shiftZ),
    reach = f32x4.splat(sphereRadius);
  const one = f32x4.splat(1), tiny = f32x4.splat(1e-20);
  const rowStep = dv < 0 ? -1 : 1, columnStep = du < 0 ? -1 : 1;
  for (let level = finest; level >= 0; level--) {
    const pad = load<f32>(reaches + 4 * <usize> level) + sphereRadius + <f32> LANE_MARGIN;
    const padU = <f32> columnStep * pad, padV = <f32> rowStep * pad, cell = side / <f32> (1 << level);
    const firstRow = cellAt(v - padV, level), lastRow = cellAt(v + dv + padV, level);
    for (let row = firstRow; row != lastRow + rowStep; row += rowStep) {
      // When the sweep is within reach of this row. The outermost rows have no outer border.
      const border = <f32> (row + (dv < 0 ? 1 : 0)) * cell;
      const enters = row == firstRow ? <f32> 0 : clampTime((border - padV - v) / dv);
      const leaves = row == lastRow ? <f32> 1 : clampTime((border + <f32> rowStep * cell + padV - v) / dv);
      const from = abs(dv) > cell ? enters : 0, until = abs(dv) > cell ? leaves : 1;
      const first = headAt(level, row, cellAt(u + from * du - padU, level));
      const end = headAt(level, row, cellAt(u + until * du + padU, level) + columnStep);
      for (let head = first; head != end; head += 4 * <usize> columnStep) {
        for (let chunk = load<usize>(head); chunk; chunk = load<usize>(chunk, NEXT)) {
          for (
            let near = nearLanes(chunk, px, py, pz, wx, wy, wz, reach, one, tiny);
            near;
            near &= near - 1
          ) {
            examineRobot(robot, m, frame, load<i32>(chunk + 4 * <usize> ctz(near), ROBOTS), covered);
            if (settled()) return;
          }
        }
      }
    }
  }
}
