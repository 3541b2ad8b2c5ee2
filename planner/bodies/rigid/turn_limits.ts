import type { Pose, RotationFreedom } from "../../model/problem.ts";
import type { Random } from "../../sampling/random.ts";
import { yawed } from "../../geometry/quaternion.ts";

/** Radians of a forbidden turn that pass for rounding. */
export const TURN_ROUNDING = 2e-7;

/** The angle by which the rotation at `at` is off those that a robot may reach from its start. */
export function forbiddenTurn(
  freedom: RotationFreedom,
  start: Pose,
  data: ArrayLike<number>,
  at: number,
): number {
  if (freedom === "free") return 0;
  const ax = start[3], ay = start[4], az = start[5], aw = start[6];
  const bx = data[at], by = data[at + 1], bz = data[at + 2], bw = data[at + 3];
  const x = bx * aw - bw * ax + bz * ay - by * az, y = by * aw - bw * ay + bx * az - bz * ax;
  const z = freedom === "yaw" ? 0 : bz * aw - bw * az + by * ax - bx * ay;
  return 2 * Math.asin(Math.min(1, Math.sqrt(x * x + y * y + z * z)));
}

/**
 * The robots of an se3 fleet that may only yaw, or not turn. The short arc between two allowed rotations stays
 * among them, so it is enough to hold every waypoint to this.
 */
export class TurnLimits {
  /** Nothing if no robot is limited. */
  static of(freedoms: RotationFreedom[], starts: Pose[]): TurnLimits | undefined {
    const isLimited = starts[0].length === 7 && freedoms.some((freedom) => freedom !== "free");
    return isLimited ? new TurnLimits(freedoms, starts) : undefined;
  }

  private constructor(private freedoms: RotationFreedom[], private starts: Pose[]) {}

  allows(robot: number, data: Float64Array, quaternion: number): boolean {
    return forbiddenTurn(this.freedoms[robot], this.starts[robot], data, quaternion) <= TURN_ROUNDING;
  }

  /** Writes a uniformly random rotation among those allowed. */
  draw(random: Random, robot: number, data: Float64Array, at: number): void {
    const freedom = this.freedoms[robot], start = this.starts[robot].slice(3);
    if (freedom === "free") return random.rotation(data, at);
    data.set(freedom === "yaw" ? yawed(start, 2 * Math.PI * random.uniform()) : start, at);
  }

  /** Drops the forbidden parts of a rotation vector. */
  flatten(robot: number, data: Float64Array, spin: number): void {
    const freedom = this.freedoms[robot];
    if (freedom !== "free") data.fill(0, spin, spin + (freedom === "yaw" ? 2 : 3));
  }
}
