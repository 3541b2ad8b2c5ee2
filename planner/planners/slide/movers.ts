import type { Geometry } from "../../collision/geometry.ts";
import type { Scene } from "../../bodies/rigid/scene.ts";
import type { Config } from "../../bodies/space.ts";
import type { PoseSpace } from "../../bodies/rigid/pose_space.ts";
import { type Moments, momentsOf } from "../../geometry/moments.ts";

/** No body counts as smaller than this share of the space, or a point could never step. */
const LEAST_SIZE = 2e-3;

const momentsOfGeometry = new WeakMap<Geometry, Moments[]>();

/**
 * The robots of a scene as sliding sees them: each a centroid that shifts, and a size that weighs its turns.
 */
export class Movers {
  readonly scene: Scene;
  readonly moments: Moments[];
  readonly sizes: number[];
  readonly isTethered: boolean;
  /** Numbers for one robot: of its position, in a configuration, and in a direction. */
  readonly shifts: number;
  readonly block: number;
  readonly directionBlock: number;

  constructor(readonly space: PoseSpace) {
    this.scene = space.scene;
    const { geometry, problem } = this.scene;
    this.moments = momentsOfGeometry.get(geometry) ?? problem.robots.map(({ shape }) => momentsOf(shape));
    momentsOfGeometry.set(geometry, this.moments);
    this.sizes = this.moments.map(({ size }) => Math.max(size, LEAST_SIZE * space.diameter));
    this.isTethered = Boolean(this.scene.problem.tethers?.length);
    this.shifts = space.translationSize;
    this.block = space.size / space.robots;
    this.directionBlock = space.directionSize / space.robots;
  }

  /** Writes a vector of the robot's own frame as the configuration turns it. */
  turn(config: Config, robot: number, vector: ArrayLike<number>, out: Float64Array, at: number): void {
    const x = vector[0], y = vector[1], z = vector[2];
    let qx = 0, qy = 0, qz = 0, qw = 1;
    if (this.block > this.shifts) {
      const data = this.space.arena.f64, q = config + robot * this.block + this.shifts;
      qx = data[q], qy = data[q + 1], qz = data[q + 2], qw = data[q + 3];
    }
    const tx = 2 * (qy * z - qz * y), ty = 2 * (qz * x - qx * z), tz = 2 * (qx * y - qy * x);
    out[at] = x + qw * tx + qy * tz - qz * ty;
    out[at + 1] = y + qw * ty + qz * tx - qx * tz;
    out[at + 2] = z + qw * tz + qx * ty - qy * tx;
  }

  /** Writes where the configuration puts a point of the robot. */
  place(config: Config, robot: number, point: ArrayLike<number>, out: Float64Array, at: number): void {
    this.turn(config, robot, point, out, at);
    const data = this.space.arena.f64;
    for (let axis = 0; axis < this.shifts; axis++) out[at + axis] += data[config + robot * this.block + axis];
  }
}
