import { createMemory, RESERVED_BYTES } from "../kernels/mod.ts";
import { placePoint, type Pose, type Problem, spatialPose } from "../model/problem.ts";
import { hierarchySize, writeHierarchy } from "./hierarchy.ts";
import { BODY, frameSize, MOTION } from "./layout.ts";
import { primitivesOf, radiiAboutOrigin, recentre } from "./primitives.ts";

/** A problem's bodies, robots first, laid out once in memory that every thread reads. */
export interface Geometry {
  memory: WebAssembly.Memory;
  robots: number;
  obstacles: number;
  /** Offsets of the table of bodies and of the obstacles' frame. */
  bodies: number;
  obstacleFrame: number;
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
  let top = obstacleFrame + frameSize(obstacles.length);
  const memory = createMemory(8 * shapes.reduce((sum, shape) => sum + hierarchySize(shape), top));
  const f64 = new Float64Array(memory.buffer), u32 = new Uint32Array(memory.buffer);

  const centre = [0, 1, 2].map((axis) => ((bounds.min[axis] ?? 0) + (bounds.max[axis] ?? 0)) / 2);
  let farthest = Math.max(...bounds.max.map((high, axis) => high - centre[axis]));
  obstacles.forEach((obstacle, i) => {
    // An obstacle never turns, so it can take whichever origin makes its sphere small.
    const pose = exactPose(spatialPose(obstacle.pose)), motion = obstacleFrame + i * MOTION.size;
    const origin = placePoint(pose, recentre(shapes[robots.length + i]));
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
  return {
    memory,
    robots: robots.length,
    obstacles: obstacles.length,
    bodies,
    obstacleFrame,
    radii: radii.slice(0, robots.length),
    centre,
    size: farthest + radii.reduce((most, radius) => Math.max(most, radius)) || 1,
  };
}

/** A quaternion a little off unit length scales a large body by more than the proofs' margin. */
export function exactPose(pose: Pose): Pose {
  const length = pose.length === 7 ? Math.hypot(...pose.slice(3)) : 1;
  return Math.abs(length - 1) < 1e-15 ? pose : pose.map((value, i) => i < 3 ? value : value / length);
}
