// The walk through the obstacles' tree, which planner/collision/broad_tree.ts lays out.

import { examine, motionAt, settled } from "./broad_pairs";
import { Motion } from "./records";
import { shiftX, shiftY, shiftZ, sphereRadius, sphereX, sphereY, sphereZ } from "./broad_lanes.ts";

/** A node is four boxes in the lanes' units: their lower x, y and z, their upper ones, then their links. */
const UPPER: usize = 3 * 16, LINKS: usize = 6 * 16;

let root: usize, frame: usize, firstBody: i32;
let perX: v128, perY: v128, perZ: v128;

export function setObstacleTree(tree: usize, obstacleFrame: usize, robots: i32): void {
  root = tree;
  frame = obstacleFrame;
  firstBody = robots;
}

/** A velocity of zero is taken as one too small to matter, so that no product is NaN. */
function inverse(velocity: f32): v128 {
  return f32x4.splat(abs(velocity) < 1e-20 ? 1e20 : <f32> 1 / velocity);
}

function toLower(sides: usize, position: f32, per: v128): v128 {
  return f32x4.mul(
    f32x4.sub(f32x4.sub(v128.load(sides), f32x4.splat(sphereRadius)), f32x4.splat(position)),
    per,
  );
}

function toUpper(sides: usize, position: f32, per: v128): v128 {
  return f32x4.mul(
    f32x4.sub(f32x4.add(v128.load(sides, UPPER), f32x4.splat(sphereRadius)), f32x4.splat(position)),
    per,
  );
}

/** Goes into each box, swollen by the sphere's radius, that the sphere's centre passes through. */
function walk(node: usize, robot: i32, m: Motion): void {
  const x0 = toLower(node, sphereX, perX), x1 = toUpper(node, sphereX, perX);
  const y0 = toLower(node + 16, sphereY, perY), y1 = toUpper(node + 16, sphereY, perY);
  const z0 = toLower(node + 32, sphereZ, perZ), z1 = toUpper(node + 32, sphereZ, perZ);
  const enters = f32x4.pmax(
    f32x4.pmax(f32x4.pmin(x0, x1), f32x4.pmin(y0, y1)),
    f32x4.pmax(f32x4.pmin(z0, z1), f32x4.splat(0)),
  );
  const leaves = f32x4.pmin(
    f32x4.pmin(f32x4.pmax(x0, x1), f32x4.pmax(y0, y1)),
    f32x4.pmin(f32x4.pmax(z0, z1), f32x4.splat(1)),
  );
  for (let met = i32x4.bitmask(f32x4.le(enters, leaves)); met && !settled(); met &= met - 1) {
    const link = load<i32>(node + 4 * <usize> ctz(met), LINKS);
    if (link > 0) walk(root + <usize> link, robot, m);
    else if (link < 0) examine(robot, m, firstBody + ~link, motionAt(frame, ~link));
  }
}

/** Examines the obstacles near the selected sphere. */
export function scanObstacleTree(robot: i32, m: Motion): void {
  perX = inverse(shiftX);
  perY = inverse(shiftY);
  perZ = inverse(shiftZ);
  walk(root, robot, m);
}
