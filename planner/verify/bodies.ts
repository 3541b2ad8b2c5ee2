import type { Obstacle, Problem, Shape } from "../model/problem.ts";
import { shapeReach } from "../model/schedule.ts";
import { type Bounds, emptyBounds, include } from "./box_tree.ts";
import { boxCorners, buildHullTree, type HullTree } from "./hull_tree.ts";
import { motionBetween, originOf, toWorld } from "./motion.ts";
import type { MovingBody } from "./separation.ts";
import { motionOver } from "./tracks.ts";
import type { Track } from "../model/trajectory.ts";
import { norm, vectorAt } from "./vector.ts";

/** With no clearance, a gap below this fraction of the bodies' coordinates counts as contact. */
export const TOUCHING = 1e-9;

/** A robot or an obstacle. Robots are counted first. */
export class Body {
  /** The whole shape is within this distance of its origin. */
  readonly reach: number;
  /** At least its reach, its distance from the world's origin and the length of a leg, added up. */
  readonly extent: number;
  #tree: HullTree | undefined;

  constructor(readonly index: number, readonly shape: Shape, readonly track: Track) {
    this.reach = shapeReach(shape, 3);
    this.extent = this.reach +
      3 * track.poses.reduce((most, pose) => Math.max(most, norm(originOf(pose))), 0);
  }

  /** Built when first asked for: most of a large map is never approached. */
  get tree(): HullTree {
    return this.#tree ??= buildHullTree(this.shape)!;
  }

  over(leg: number, from: number, to: number): MovingBody {
    const { root, reach } = this.tree;
    return { root, reach, motion: motionOver(this.track, leg, from, to) };
  }
}

export interface FixedBody {
  body: Body;
  box: Bounds;
}

function ownBounds(shape: Shape): Bounds {
  const box = emptyBounds();
  if ("disc" in shape) include(box, 0, 0, 0, shape.disc);
  else if ("balls" in shape) shape.balls.forEach(([x, y, z, radius]) => include(box, x, y, z, radius));
  else if ("mesh" in shape) {
    const { vertices: xyz, triangles } = shape.mesh;
    for (const at of triangles) include(box, xyz[3 * at], xyz[3 * at + 1], xyz[3 * at + 2], 0);
  } else {
    const corners = "box" in shape ? [shape.box.min, shape.box.max] : shape.polygon;
    for (const corner of corners) include(box, corner[0], corner[1], corner[2] ?? 0, 0);
  }
  return box;
}

function worldBounds(obstacle: Obstacle, padding: number): Bounds {
  const own = ownBounds(obstacle), box = emptyBounds();
  let corners = [vectorAt(own), vectorAt(own, 3)];
  if (obstacle.pose) {
    const { from } = motionBetween(obstacle.pose, obstacle.pose);
    corners = boxCorners(corners[0], corners[1]).map((corner) => toWorld(from, corner));
  }
  for (const { x, y, z } of corners) include(box, x, y, z, padding);
  return box;
}

/** The obstacles, standing from 0 to `end`, each in a box that is wider by what counts as touching it. */
export function fixedBodies({ robots, obstacles }: Problem, end: number): FixedBody[] {
  const times = [0, end], unposed = { times, poses: [[0, 0], [0, 0]] };
  return obstacles.map((obstacle, index) => {
    const { pose } = obstacle;
    const body = new Body(robots.length + index, obstacle, pose ? { times, poses: [pose, pose] } : unposed);
    return { body, box: worldBounds(obstacle, TOUCHING * body.extent) };
  });
}
