import type { Config } from "../../bodies/space.ts";
import type { ContactConstraints } from "./contact_constraints.ts";
import type { Movers } from "./movers.ts";

const ORIGIN = [0, 0, 0];
/** A tether is kept slack by the contacts' margin, but by no more than this share of its length. */
const MOST_SLACK = 0.1;

/** Two points, and then their arms from their robots' centroids. */
const points = new Float64Array(6), arms = new Float64Array(6), centroid = new Float64Array(3);

/** The scene's box and its tethers as constraints on a step, so that robots slide along these too. */
export class Limits {
  readonly #tethers: { robots: number[]; ends: number[][]; length: number }[];

  constructor(private movers: Movers, private constraints: ContactConstraints) {
    this.#tethers = (movers.scene.problem.tethers ?? []).map(({ robots, points, length }) => ({
      robots,
      ends: points.map(([x, y, z = 0]) => [x, y, z]),
      length,
    }));
  }

  /** Adds a constraint for each limit that the present twists break where they end. Says whether there was any. */
  boundBroken(end: Config, moving: readonly number[]): boolean {
    let isBroken = false;
    for (const robot of moving) isBroken = this.#boundWalls(end, robot) || isBroken;
    for (const { robots: [a, b], ends, length } of this.#tethers) {
      this.#locate(end, a, ends[0], 0);
      this.#locate(end, b, ends[1], 3);
      const x = points[3] - points[0], y = points[4] - points[1], z = points[5] - points[2];
      const span = Math.sqrt(x * x + y * y + z * z);
      if (span <= length * (1 + 1e-10)) continue;
      this.#bound(a, b, x / span, y / span, z / span, length - span, MOST_SLACK * length);
      isBroken = true;
    }
    return isBroken;
  }

  #boundWalls(end: Config, robot: number): boolean {
    const { space, scene: { bounds: { min, max }, insets }, shifts, block } = this.movers;
    let isBroken = false;
    for (let axis = 0; axis < shifts; axis++) {
      const low = min[axis] + insets[robot], high = max[axis] - insets[robot];
      const at = space.arena.f64[end + robot * block + axis], sign = at < low ? 1 : at > high ? -1 : 0;
      if (!sign) continue;
      this.#locate(end, robot, ORIGIN, 0);
      const x = axis === 0 ? sign : 0, y = axis === 1 ? sign : 0, z = axis === 2 ? sign : 0;
      this.#bound(robot, space.robots, x, y, z, Math.min(at - low, high - at), (high - low) / 4);
      isBroken = true;
    }
    return isBroken;
  }

  #locate(config: Config, robot: number, point: number[], at: number): void {
    const movers = this.movers;
    movers.place(config, robot, point, points, at);
    movers.place(config, robot, movers.moments[robot].centroid, centroid, 0);
    for (let axis = 0; axis < 3; axis++) arms[at + axis] = points[at + axis] - centroid[axis];
  }

  #bound(a: number, b: number, x: number, y: number, z: number, gap: number, mostMargin: number): void {
    const { kernel } = this.constraints;
    kernel.boundPoints(a, arms[0], arms[1], arms[2], b, arms[3], arms[4], arms[5], x, y, z, gap, mostMargin);
  }
}
