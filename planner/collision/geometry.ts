import { createMemory, RESERVED_BYTES } from "../kernels/mod.ts";
import { type Pose, type Problem, spatialPose } from "../model/problem.ts";
import { exactPose, placePoint } from "../geometry/poses.ts";
import { obstacleTreeSize, writeObstacleTree } from "./broad_tree.ts";
import { hierarchySize, writeHierarchy } from "./hierarchy.ts";
import { BODY, frameSize, MOTION } from "./layout.ts";
import { type Primitives, primitivesOf, radiiAboutOrigin, recentre } from "../geometry/primitives.ts";

/** A problem's bodies, robots first, laid out once in memory that every thread reads. */
export interface Geometry {
  memory: WebAssembly.Memory;
  robots: number;
  obstacles: number;
  /** Offsets of the table of bodies and of the obstacles' frame. */
  bodies: number;
  obstacleFrame: number;
  /** The offset of the obstacles' tree; 0 if they are too few to have one. */
  obstacleTree: number;
  /** How far each robot extends from its origin. */
  radii: number[];
  /** A cube that holds the bounds and every body's sphere: the broad phase's unit. */
  centre: number[];
  size: number;
}

export function buildGeometry({ robots, obstacles, bounds }: Problem): Geometry {
  const shapes = [...robots.map((robot) => robot.shape), ...obstacles].map(primitivesOf);
  const bodies = RESERVED_BYTES / 8;
  const obstacleFrame = bodies + shapes.length * BODY.size;
  const treeSize = obstacleTreeSize(obstacles.length),
    obstacleTree = obstacleFrame + frameSize(obstacles.length);
  let top = obstacleTree + treeSize;
  const memory = createMemory(8 * shapes.reduce((sum, shape) => sum + hierarchySize(shape), top));
  const f64 = new Float64Array(memory.buffer), u32 = new Uint32Array(memory.buffer);

  const centre = [0, 1, 2].map((axis) => ((bounds.min[axis] ?? 0) + (bounds.max[axis] ?? 0)) / 2);
  let farthest = Math.max(...bounds.max.map((high, axis) => high - centre[axis]));
  const boxes = new Float64Array(treeSize && 6 * obstacles.length);
  obstacles.forEach((obstacle, i) => {
    // An obstacle never turns, so it can take whichever origin makes its sphere small.
    const pose = exactPose(spatialPose(obstacle.pose)), motion = obstacleFrame + i * MOTION.size;
    const origin = placePoint(pose, recentre(shapes[robots.length + i]));
    if (treeSize) boxes.set(placedBox(shapes[robots.length + i], [...origin, ...pose.slice(3)]), 6 * i);
    f64.set(origin, motion + MOTION.position);
    f64.set(pose.slice(3), motion + MOTION.rotation);
    farthest = Math.max(farthest, ...origin.map((value, axis) => Math.abs(value - centre[axis])));
  });

  const radii = shapes.map((shape, i) => {
    const body = bodies + i * BODY.size, { radius, core } = radiiAboutOrigin(shape);
    f64[body + BODY.radius] = radius;
    f64[body + BODY.core] = core;
    u32.set([8 * top, shape.kind], 2 * (body + BODY.links));
    top = writeHierarchy(shape, memory.buffer, top);
    return radius;
  });
  const size = farthest + radii.reduce((most, radius) => Math.max(most, radius)) || 1;
  if (treeSize) {
    writeObstacleTree(boxes.map((value, i) => (value - centre[i % 3]) / size), memory.buffer, obstacleTree);
  }
  return {
    memory,
    robots: robots.length,
    obstacles: obstacles.length,
    bodies,
    obstacleFrame,
    obstacleTree: treeSize && obstacleTree,
    radii: radii.slice(0, robots.length),
    centre,
    size,
  };
}

/** The lower and upper corner of the box round a shape in a pose. */
export function placedBox({ points, radii, corners }: Primitives, pose: Pose): number[] {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    const point = placePoint(pose, [points[at], points[at + 1], points[at + 2]]);
    const radius = radii[Math.floor(at / 3 / corners)];
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], point[axis] - radius);
      box[3 + axis] = Math.max(box[3 + axis], point[axis] + radius);
    }
  }
  return box;
}
