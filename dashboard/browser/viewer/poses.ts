import { nominalGoal } from "../../../planner/model/goal.ts";
import type { Pose, Robot } from "../../../planner/model/problem.ts";

export function endPose(robot: Robot, end: "start" | "goal"): Pose {
  return end === "start" ? robot.start : nominalGoal(robot);
}

// Every pose below has its seven-number form.

export const IDENTITY: Pose = [0, 0, 0, 0, 0, 0, 1];

const quaternionDot = (a: Pose, b: Pose): number => a[3] * b[3] + a[4] * b[4] + a[5] * b[5] + a[6] * b[6];

/** The angle of the short arc. From the chord, because acos loses small angles to rounding. */
export function angleBetween(a: Pose, b: Pose): number {
  const sign = quaternionDot(a, b) < 0 ? -1 : 1;
  let squared = 0;
  for (let i = 3; i < 7; i++) squared += (a[i] - sign * b[i]) ** 2;
  return 4 * Math.asin(Math.sqrt(squared) / 2);
}

/** A bound on how far any point within `reach` of a robot's origin travels. */
export function sweep(a: Pose, b: Pose, reach: number): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1], b[2] - a[2]) + reach * angleBetween(a, b);
}

export function interpolatePose(a: Pose, b: Pose, fraction: number, out: Pose = []): Pose {
  const half = angleBetween(a, b) / 2;
  const weight = (share: number): number => half < 1e-9 ? share : Math.sin(share * half) / Math.sin(half);
  const ofA = weight(1 - fraction);
  const ofB = quaternionDot(a, b) < 0 ? -weight(fraction) : weight(fraction);
  for (let i = 0; i < 3; i++) out[i] = a[i] + fraction * (b[i] - a[i]);
  for (let i = 3; i < 7; i++) out[i] = ofA * a[i] + ofB * b[i];
  return out;
}

/** The axis times the angle: a point of the ball of radius pi. For a planar pose, z is its heading. */
export function rotationVector([, , , x, y, z, w]: Pose): number[] {
  const sine = Math.hypot(x, y, z);
  const scale = sine === 0 ? 0 : (w < 0 ? -2 : 2) * Math.atan2(sine, Math.abs(w)) / sine;
  return [x * scale, y * scale, z * scale];
}
