import { quat, vec3 } from "../../libraries/gl_matrix.ts";
import type { Pose } from "../../planner/model/problem.ts";
import { placePoint } from "../../planner/geometry/poses.ts";

export const IDENTITY: Pose = [0, 0, 0, 0, 0, 0, 1];

export function translation(offset: number[]): Pose {
  return [...offset, 0, 0, 0, 1];
}

/** `first`, and then `second`. */
export function compose(second: Pose, first: Pose): Pose {
  const rotation = quat.multiply([], second.slice(3), first.slice(3));
  return [...placePoint(second, first), ...quat.normalize(rotation, rotation)];
}

export function invert([x, y, z, qx, qy, qz, qw]: Pose): Pose {
  return [...placePoint([0, 0, 0, -qx, -qy, -qz, qw], [-x, -y, -z]), -qx, -qy, -qz, qw];
}

/** The motion that an observer who makes the motion `frame` sees. */
export function seenFrom(frame: Pose, motion: Pose): Pose {
  return compose(invert(frame), motion);
}

/** Any rigid motion is a turn about a line and a slide along it (Chasles). */
export interface Screw {
  /** A unit vector. */
  axis: number[];
  /** On the line. */
  point: number[];
  /** In radians, from 0 to π. */
  angle: number;
  slide: number;
}

/**
 * Below this sine of half the angle, the line is too far off to compute and the motion is taken as a slide.
 */
const LEAST_SINE = 1e-7;

export function screwOf(pose: Pose): Screw {
  const offset = pose.slice(0, 3), cosine = Math.abs(pose[6]), sine = Math.hypot(...pose.slice(3, 6));
  if (sine < LEAST_SINE) {
    const slide = Math.hypot(...offset);
    return {
      axis: slide ? offset.map((value) => value / slide) : [0, 0, 1],
      point: [0, 0, 0],
      angle: 0,
      slide,
    };
  }
  const axis = pose.slice(3, 6).map((value) => value / (pose[6] < 0 ? -sine : sine));
  const slide = vec3.dot(offset, axis), across = vec3.cross([], axis, offset);
  const point = offset.map((value, k) => (value - slide * axis[k] + across[k] * cosine / sine) / 2);
  return { axis, point, angle: 2 * Math.atan2(sine, cosine), slide };
}

/** The pose after a share of the screw motion. */
export function alongScrew({ axis, point, angle, slide }: Screw, share: number): Pose {
  const half = share * angle / 2;
  const turn = [...axis.map((value) => value * Math.sin(half)), Math.cos(half)];
  const onLine = point.map((value, k) => value + share * slide * axis[k]);
  return [...placePoint([...onLine, ...turn], point.map((value) => -value)), ...turn];
}

export function degrees(radians: number): number {
  return radians * 180 / Math.PI;
}
