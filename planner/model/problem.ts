/**
 * `r2`: translation in the plane. `se2`: translation and turning in the plane. `se3`: free rigid motion.
 * Planar problems sit in the plane z = 0 of a 3D world, so they may use any shape.
 */
export type SpaceName = "r2" | "se2" | "se3";

/** `[x, y]` in r2, `[x, y, angle]` in se2 (radians about z), `[x, y, z, qx, qy, qz, qw]` in se3. */
export type Pose = number[];

/** An axis-aligned box: three coordinates a corner, or two for a rectangle in the plane z = 0. */
export interface Box {
  min: number[];
  max: number[];
}

/** A surface: x, y, z for each vertex, and three vertex indices for each triangle. */
export interface Mesh {
  vertices: number[];
  triangles: number[];
}

/**
 * Discs, balls (`[x, y, z, radius]`), boxes and polygons are solid. A disc is a ball at the origin. A polygon
 * is `[x, y]` corners in the plane z = 0, in either winding, and does not cross itself.
 */
export type Shape = { disc: number } | { balls: number[][] } | { box: Box } | { mesh: Mesh } | {
  polygon: number[][];
};

/** Which atom of a molecule a ball stands for, as in a PDB file. The planner ignores it. */
export interface Atom {
  name: string;
  element: string;
  residue: string;
  chain: string;
  /** The residue's number. */
  number: number;
  insertion?: string;
  hetero?: boolean;
}

/** The robot's origin ends within `radius` of `position`, in any orientation. */
export interface GoalRegion {
  position: number[];
  radius: number;
}

/** How a robot may turn from its start in se3: about any axis, about the world's z alone, or not at all. */
export type RotationFreedom = "free" | "yaw" | "none";

export interface Robot {
  name?: string;
  shape: Shape;
  start: Pose;
  /** Without one, the robot may end anywhere. */
  goal?: Pose | GoalRegion;
  /** The speed limit of its origin. Default 1. */
  maxSpeed?: number;
  /** Radians a second. By default its farthest point turns at `maxSpeed`. */
  maxTurnRate?: number;
  rotation?: RotationFreedom;
  /** One for each ball of the shape, so that a motion can be written as a PDB file. */
  atoms?: Atom[];
}

/** A fixed shape. Its pose may take any of the three forms, told apart by length; none is the identity. */
export type Obstacle = Shape & { name?: string; pose?: Pose };

/** Two points, each `[x, y, z]` or `[x, y]` in its robot's frame, stay within `length` of each other. */
export interface Tether {
  robots: number[];
  points: number[][];
  length: number;
}

/** A whole query as plain JSON data: meshes are inline and quaternions are unit. */
export interface Problem {
  format: 1;
  name: string;
  space: SpaceName;
  /** In r2 a disc stays wholly inside; any other robot keeps its origin inside. */
  bounds: Box;
  /** A motion that keeps this distance is accepted, and an accepted motion keeps half of it. Positive. */
  clearance: number;
  robots: Robot[];
  obstacles: Obstacle[];
  tethers?: Tether[];
}

/** Waypoints, each one pose a robot. Between two, positions are linear and rotations take the short arc. */
export type Path = Pose[][];

/** Any pose as `[x, y, z, qx, qy, qz, qw]`. */
export function spatialPose(pose: Pose = [0, 0]): Pose {
  if (pose.length === 7) return pose;
  const half = (pose[2] ?? 0) / 2;
  return [pose[0], pose[1], 0, 0, 0, Math.sin(half), Math.cos(half)];
}
