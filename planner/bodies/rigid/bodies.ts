import { Collider, KEEP } from "../../collision/collider.ts";
import { MOTION } from "../../collision/layout.ts";
import { inBounds, type Scene, wallsOf } from "./scene.ts";
import type { Shape } from "../../model/problem.ts";
import { type SpeedLimit, speedLimit } from "../../model/schedule.ts";
import type { Work } from "../../timing/work.ts";
import { angleBetween, shiftBetween } from "../../geometry/poses.ts";
import { leastSquared } from "../../geometry/vector.ts";
import { Walls } from "../../geometry/walls.ts";
import { hasShortArc, sameQuaternion } from "../../geometry/quaternion.ts";

/**
 * The proofs of one robot's motions, each between two poses of a flat array. Bounding balls decide by exact
 * arithmetic where they can, which for a round robot is always; the collision kernel decides the rest.
 */
export class Bodies {
  readonly count: number;
  /** The gap that every motion keeps. */
  readonly keep: number;
  /** Each robot lies within this of its origin. */
  readonly radii: Float64Array;
  readonly isRound: boolean[];
  readonly limits: SpeedLimit[];
  readonly #collider: Collider;

  static *of(scene: Scene): Work<Bodies> {
    return new Bodies(scene, yield* wallsOf(scene));
  }

  private constructor(readonly scene: Scene, readonly walls: Walls) {
    const { robots } = scene.problem;
    this.count = robots.length;
    this.keep = KEEP * scene.clearance;
    this.radii = Float64Array.from(scene.geometry.radii);
    this.isRound = robots.map(({ shape }) => isRound(shape));
    this.limits = robots.map(speedLimit);
    this.#collider = Collider.of(scene.geometry, scene.clearance);
  }

  /** The least time that the robot needs from one pose to the other. */
  seconds(robot: number, poses: Float64Array, a: number, b: number): number {
    const { speed, turnRate } = this.limits[robot];
    return Math.max(shiftBetween(poses, a, b) / speed, angleBetween(poses, a, b) / turnRate);
  }

  inBounds(robot: number, poses: Float64Array, at: number): boolean {
    return inBounds(this.scene, robot, poses, at);
  }

  /** Whether the motion, either way, stays in bounds and clear of the obstacles. */
  clearsWalls(robot: number, poses: Float64Array, a: number, b: number): boolean {
    if (!this.inBounds(robot, poses, a) || !this.inBounds(robot, poses, b)) return false;
    if (!hasShortArc(poses, a + 3, b + 3)) return false;
    if (this.walls.sweeps(poses, a, b, this.radii[robot] + this.keep)) return true;
    if (this.isRound[robot]) return false;
    this.#write(this.#collider.trial, poses, a, b);
    return this.#collider.obstacleBlocker(robot) < 0;
  }

  /** Whether two robots keep apart, while one goes from `a` to `b` of `poses` and the other from `c` to `d` of `its`. */
  keepApart(
    robot: number,
    poses: Float64Array,
    a: number,
    b: number,
    other: number,
    its: Float64Array,
    c: number,
    d: number,
  ): boolean {
    const x = poses[a] - its[c], y = poses[a + 1] - its[c + 1], z = poses[a + 2] - its[c + 2];
    const vx = poses[b] - its[d] - x, vy = poses[b + 1] - its[d + 1] - y, vz = poses[b + 2] - its[d + 2] - z;
    const apart = this.radii[robot] + this.radii[other] + this.keep;
    if (leastSquared(x, y, z, vx, vy, vz) >= apart * apart) return true;
    if (this.isRound[robot] && this.isRound[other]) return false;
    this.#write(this.#collider.trial, poses, a, b);
    this.#write(this.#collider.otherTrial, its, c, d);
    return this.#collider.pairFree(robot, other);
  }

  #write(motion: number, poses: Float64Array, a: number, b: number): void {
    const out = this.#collider.f64, turns = !sameQuaternion(poses, a + 3, b + 3);
    for (let axis = 0; axis < 3; axis++) {
      out[motion + MOTION.position + axis] = poses[a + axis];
      out[motion + MOTION.velocity + axis] = poses[b + axis] - poses[a + axis];
    }
    for (let i = 0; i < 4; i++) {
      out[motion + MOTION.rotation + i] = poses[a + 3 + i];
      out[motion + MOTION.toward + i] = poses[b + 3 + i];
    }
    out[motion + MOTION.half] = turns ? -1 : 0;
  }
}

function isRound(shape: Shape): boolean {
  if ("balls" in shape) {
    return shape.balls.length === 1 && shape.balls[0].slice(0, 3).every((value) => value === 0);
  }
  return "disc" in shape;
}
