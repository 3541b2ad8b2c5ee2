import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { PointGrid } from "../../../geometry/point_grid.ts";
import { POSE } from "../../../geometry/poses.ts";
import { leastSquared } from "../../../geometry/vector.ts";
import type { Crowd } from "./crowd.ts";
import { writePose } from "../roadmap/agent.ts";

/** In place of the next vertex of a robot that has yet to choose. */
export const UNDECIDED = -1;

/** The motions of one round, and the proofs between them. A robot that is undecided counts as standing still. */
export class Motions {
  readonly next: Int32Array;
  /** Holds each robot under its own number. */
  readonly #grid: PointGrid;
  readonly #shifts: Float64Array;
  readonly #bounds: Float64Array;
  /** How far from its vertex a robot can come to be within a round. */
  readonly #ranges: Float64Array;
  readonly #widestRange: number;
  readonly #poses = new Float64Array(4 * POSE);

  constructor(private bodies: Bodies, private crowd: Crowd) {
    const { agents } = crowd, { count, keep, scene } = bodies;
    this.next = new Int32Array(count);
    this.#shifts = new Float64Array(3 * count);
    this.#bounds = Float64Array.from(agents, ({ bound }) => bound + keep / 2);
    this.#ranges = this.#bounds.map((bound, robot) => (bound + agents[robot].roadmap.longest) * (1 + 1e-9));
    this.#widestRange = this.#ranges.reduce((most, range) => Math.max(most, range));
    this.#grid = new PointGrid(scene.bounds, 1.4 * this.#widestRange, 16 * count);
  }

  begin(): void {
    const { agents, at } = this.crowd;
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
    const { points, found } = this.#grid, at = 3 * robot, range = this.#ranges[robot] + this.#widestRange;
    const count = this.#grid.within(points[at], points[at + 1], points[at + 2], range);
    for (let i = 0; i < count; i++) if (found[i] !== robot) stack[top++] = found[i];
    return top;
  }

  set(robot: number, vertex: number): void {
    const { poses } = this.crowd.agents[robot].roadmap, { points } = this.#grid;
    this.next[robot] = vertex;
    for (let axis = 0; axis < 3; axis++) {
      this.#shifts[3 * robot + axis] = vertex === UNDECIDED
        ? 0
        : poses[POSE * vertex + axis] - points[3 * robot + axis];
    }
  }

  /** Whether the two robots keep apart throughout the round, as their motions are set. */
  keepApart(a: number, b: number): boolean {
    const { points } = this.#grid, shifts = this.#shifts, i = 3 * a, j = 3 * b, poses = this.#poses;
    const x = points[i] - points[j], y = points[i + 1] - points[j + 1], z = points[i + 2] - points[j + 2];
    const dx = shifts[i] - shifts[j], dy = shifts[i + 1] - shifts[j + 1], dz = shifts[i + 2] - shifts[j + 2];
    if (leastSquared(x, y, z, dx, dy, dz) >= (this.#bounds[a] + this.#bounds[b]) ** 2) return true;
    if (this.bodies.isRound[a] && this.bodies.isRound[b]) return false;
    this.#write(a, 0);
    this.#write(b, 2 * POSE);
    return this.bodies.keepApart(a, poses, 0, POSE, b, poses, 2 * POSE, 3 * POSE);
  }

  #write(robot: number, at: number): void {
    const agent = this.crowd.agents[robot], here = this.crowd.at[robot], next = this.next[robot];
    writePose(agent, here, this.#poses, at);
    writePose(agent, next === UNDECIDED ? here : next, this.#poses, at + POSE);
  }
}
