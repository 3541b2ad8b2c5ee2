import { type Pose, spatialPose } from "../model/problem.ts";
import { addScaled, cross, dot, norm, scale, subtract, type Vector, vectorAt, ZERO } from "./vector.ts";

/** A unit quaternion. */
interface Rotation {
  imaginary: Vector;
  real: number;
}

export interface Placement {
  origin: Vector;
  rotation: Rotation;
}

/** A body's motion along one edge, as time goes from 0 to 1. Both velocities are constant in the world. */
export interface Motion {
  from: Placement;
  velocity: Vector;
  /** The axis of the turn times its angle. */
  spin: Vector;
}

function placementOf(pose: Pose | undefined): Placement {
  const full = spatialPose(pose);
  const size = Math.hypot(full[3], full[4], full[5], full[6]);
  return {
    origin: vectorAt(full),
    rotation: { imaginary: scale(vectorAt(full, 3), 1 / size), real: full[6] / size },
  };
}

function compose(second: Rotation, first: Rotation): Rotation {
  const mixed = addScaled(scale(first.imaginary, second.real), second.imaginary, first.real);
  return {
    imaginary: addScaled(mixed, cross(second.imaginary, first.imaginary), 1),
    real: second.real * first.real - dot(second.imaginary, first.imaginary),
  };
}

/** The straight, short-arc motion. An exact half turn goes the way that the poses are written. */
export function motionBetween(fromPose: Pose | undefined, toPose: Pose | undefined): Motion {
  const from = placementOf(fromPose);
  const to = placementOf(toPose);
  const turn = compose(to.rotation, { ...from.rotation, imaginary: scale(from.rotation.imaginary, -1) });
  const sine = norm(turn.imaginary);
  const angle = 2 * Math.atan2(sine, Math.abs(turn.real));
  const spin = sine === 0 ? ZERO : scale(turn.imaginary, (turn.real < 0 ? -angle : angle) / sine);
  return { from, velocity: subtract(to.origin, from.origin), spin };
}

export function placementAt({ from, velocity, spin }: Motion, time: number): Placement {
  const origin = addScaled(from.origin, velocity, time);
  const angle = norm(spin);
  if (angle === 0) return { origin, rotation: from.rotation };
  const half = angle * time / 2;
  const turn = { imaginary: scale(spin, Math.sin(half) / angle), real: Math.cos(half) };
  return { origin, rotation: compose(turn, from.rotation) };
}

export function toWorld({ origin, rotation }: Placement, point: Vector): Vector {
  const arm = cross(rotation.imaginary, point);
  const turned = addScaled(addScaled(point, arm, 2 * rotation.real), cross(rotation.imaginary, arm), 2);
  return addScaled(origin, turned, 1);
}

/** The part of a motion between two of its times, as a motion of its own. It runs backward if they fall. */
export function partOf(motion: Motion, from: number, to: number): Motion {
  return {
    from: placementAt(motion, from),
    velocity: scale(motion.velocity, to - from),
    spin: scale(motion.spin, to - from),
  };
}

export function originOf(pose: Pose): Vector {
  return { x: pose[0], y: pose[1], z: pose.length === 7 ? pose[2] : 0 };
}
