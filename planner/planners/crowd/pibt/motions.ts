import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { PointGrid } from "../../../geometry/point_grid.ts";
import { POSE } from "../../../geometry/poses.ts";
import { leastSquared } from "../../../geometry/vector.ts";
import type { Crowd } from "./crowd.ts";

export const UNDECIDED = -1;

/**
 * The motions of one round, and the proofs between them. A round has a few beats, each an edge of the path, and
 * a robot moves in one of them. A robot whose motion is undecided counts as standing still.
 */
export class Motions {
  readonly next: Int32Array;
  readonly beats: Uint8Array;
  readonly #bodies: Bodies;
  readonly #crowd: Crowd;
  /** Holds each robot under its own number. */
  readonly #grid: PointGrid;
  readonly #shifts: Float64Array;
  readonly #bounds: Float64Array;
  /** How far from its vertex a robot can come to be within a round. */
  readonly #ranges: Float64Array;
  readonly #widestRange: number;
  readonly #poses = new Float64Array(4 * POSE);

  constructor(bodies: Bodies, crowd: Crowd) {
    const { agents } = crowd, { count, keep, scene } = bodies;
    this.#bodies = bodies;
    this.#crowd = crowd;
    this.next = new Int32Array(count);
    this.beats = new Uint8Array(count);
    this.#shifts = new Float64Array(3 * count);
    this.#bounds = Float64Array.from(agents, ({ bound }) => bound + keep / 2);
    this.#ranges = this.#bounds.map((bound, robot) => (bound + agents[robot].roadmap.longest) * (1 + 1e-9));
    this.#widestRange = this.#ranges.reduce((most, range) => Math.max(most, range));
    this.#grid = new PointGrid(scene.bounds, 1.4 * this.#widestRange, 16 * count);
  }

  begin(): void {
    const { agents, at } = this.#crowd;
    this.next.fill(UNDECIDED);
    this.#shifts.fill(0);
    this.#grid.clear();
    for (let robot = 0; robot < at.length; robot++) {
      const { poses } = agents[robot].roadmap, here = POSE * at[robot];
      this.#grid.add(poses[here], poses[here + 1], poses[here + 2]);
    }
  }

  /** Puts on the stack, from `top` on, every robot that this one could meet. Returns the new top. */
  gather(robot: number, stack: number[], top: number): number {
    const { points, found } = this.#grid, at = 3 * robot;
    const count = this.#grid.within(
      points[at],
      points[at + 1],
      points[at + 2],
      this.#ranges[robot] + this.#widestRange,
    );
    for (let i = 0; i < count; i++) if (found[i] !== robot) stack[top++] = found[i];
    return top;
  }

  set(robot: number, vertex: number, beat: number): void {
    const { poses } = this.#crowd.agents[robot].roadmap, { points } = this.#grid;
    this.next[robot] = vertex;
    this.beats[robot] = beat;
    for (let axis = 0; axis < 3; axis++) {
      this.#shifts[3 * robot + axis] = vertex === UNDECIDED
        ? 0
        : poses[POSE * vertex + axis] - points[3 * robot + axis];
    }
  }

  /** Whether the two robots keep apart throughout the round, as their motions are set. */
  keepApart(a: number, b: number): boolean {
    const { points } = this.#grid, shifts = this.#shifts, i = 3 * a, j = 3 * b;
    const x = points[i] - points[j], y = points[i + 1] - points[j + 1], z = points[i + 2] - points[j + 2];
    const apart = this.#bounds[a] + this.#bounds[b], squared = apart * apart;
    const ax = shifts[i],
      ay = shifts[i + 1],
      az = shifts[i + 2],
      bx = shifts[j],
      by = shifts[j + 1],
      bz = shifts[j + 2];
    const order = this.next[b] === UNDECIDED ? 0 : this.beats[a] - this.beats[b];
    if (order === 0) {
      return leastSquared(x, y, z, ax - bx, ay - by, az - bz) >= squared ||
        this.#shapesKeepApart(a, 0, 1, b, 0, 1);
    }
    if (order < 0) {
      return (leastSquared(x, y, z, ax, ay, az) >= squared || this.#shapesKeepApart(a, 0, 1, b, 0, 0)) &&
        (leastSquared(x + ax, y + ay, z + az, -bx, -by, -bz) >= squared ||
          this.#shapesKeepApart(a, 1, 1, b, 0, 1));
    }
    return (leastSquared(x, y, z, -bx, -by, -bz) >= squared || this.#shapesKeepApart(a, 0, 0, b, 0, 1)) &&
      (leastSquared(x - bx, y - by, z - bz, ax, ay, az) >= squared ||
        this.#shapesKeepApart(a, 0, 1, b, 1, 1));
  }

  /** The exact test of one beat, in which each goes from and to its old vertex (0) or its new one (1). */
  #shapesKeepApart(a: number, aFrom: number, aTo: number, b: number, bFrom: number, bTo: number): boolean {
    if (this.#bodies.isRound[a] && this.#bodies.isRound[b]) return false;
    this.#write(a, aFrom, 0);
    this.#write(a, aTo, POSE);
    this.#write(b, bFrom, 2 * POSE);
    this.#write(b, bTo, 3 * POSE);
    return this.#bodies.keepApart(a, b, this.#poses);
  }

  #write(robot: number, hasMoved: number, at: number): void {
    const next = this.next[robot];
    this.#crowd.writePose(
      robot,
      hasMoved && next !== UNDECIDED ? next : this.#crowd.at[robot],
      this.#poses,
      at,
    );
  }
}
