import type { Config, Direction } from "../../bodies/space.ts";
import { type ContactConstraints, MOVER } from "./contact_constraints.ts";
import type { Movers } from "./movers.ts";

/**
 * What a robot does in a slide: it stays, or gives way when it is pushed or pulled, or heads for its target.
 */
export const HELD = 0, YIELDING = 1, DRIVEN = 2;

/** Radians in one step, well short of the half turn at which a ray stops being an edge. */
const LONGEST_TURN = 2.5;

const here = new Float64Array(3), there = new Float64Array(3);

/**
 * Turns a target into wanted twists, and projected twists into a ray of the space. A twist is the shift of a
 * robot's centroid and its turn times its size, so that its length is about how far the robot's points move.
 */
export class Twists {
  readonly ray: Direction;
  /** Of the last projection: its length, how far it goes along the wanted twists, and the largest turn. */
  length = 0;
  advance = 0;
  turn = 0;
  /** The size of the smallest robot that is driven. */
  scale = 0;
  readonly #weight: number;
  readonly #moving: number[] = [];
  #roles: Uint8Array = new Uint8Array();
  /** For each robot, the whole twist to its target. */
  readonly #remaining: Float64Array;
  #left = 0;

  constructor(private movers: Movers, private constraints: ContactConstraints, rotationWeight: number) {
    this.#weight = rotationWeight;
    this.ray = movers.space.arena.allocate(movers.space.directionSize);
    this.#remaining = new Float64Array(6 * movers.space.robots);
  }

  get moving(): readonly number[] {
    return this.#moving;
  }

  /** Tells the kernel along and about which axes each robot may move. */
  assign(roles: Uint8Array): void {
    const { scene, sizes, moments, shifts } = this.movers,
      data = this.constraints.f64,
      { min, max } = scene.bounds;
    this.#roles = roles;
    this.#moving.length = 0;
    this.scale = Infinity;
    for (let robot = 0; robot < roles.length; robot++) {
      const mover = this.constraints.mover(robot),
        moves = roles[robot] !== HELD,
        rotation = scene.rotations[robot];
      if (moves) this.#moving.push(robot);
      if (roles[robot] === DRIVEN) this.scale = Math.min(this.scale, sizes[robot]);
      for (let axis = 0; axis < 3; axis++) {
        const hasRoom = axis < shifts && max[axis] - min[axis] > 2 * scene.insets[robot];
        const turns = rotation === "free" || rotation === "yaw" && axis === 2;
        data[mover + MOVER.centroid + axis] = moments[robot].centroid[axis];
        data[mover + MOVER.scales + axis] = moves && hasRoom ? 1 : 0;
        data[mover + MOVER.scales + 3 + axis] = moves && turns ? 1 / sizes[robot] : 0;
      }
      for (let i = 0; i < 12; i++) data[mover + MOVER.wanted + i] = 0;
    }
  }

  /** Takes the driven robots' way from one configuration to another, and returns its length. */
  aim(from: Config, target: Config): number {
    const movers = this.movers, { space, directionBlock, shifts } = movers, remaining = this.#remaining;
    const data = space.arena.f64, scales = this.constraints.f64;
    space.directionTo(from, target, this.ray);
    let squared = 0;
    for (const robot of this.#moving) {
      const mover = this.constraints.mover(robot) + MOVER.scales, isDriven = this.#roles[robot] === DRIVEN;
      const turns = this.ray + (robot + 1) * directionBlock - 3, size = movers.sizes[robot];
      movers.place(from, robot, movers.moments[robot].centroid, here, 0);
      movers.place(target, robot, movers.moments[robot].centroid, there, 0);
      for (let axis = 0; axis < 3; axis++) {
        const shift = isDriven && axis < shifts && scales[mover + axis] ? there[axis] - here[axis] : 0;
        const turn = isDriven && scales[mover + 3 + axis] ? data[turns + axis] * size / this.#weight : 0;
        remaining[6 * robot + axis] = shift;
        remaining[6 * robot + 3 + axis] = turn;
        squared += shift * shift + turn * turn;
      }
    }
    for (let i = 0; i < space.directionSize; i++) data[this.ray + i] = 0;
    return this.#left = Math.sqrt(squared);
  }

  /** Aims along the last projection, without end. */
  keepHeading(): void {
    const data = this.constraints.f64;
    for (const robot of this.#moving) {
      const twist = this.constraints.mover(robot) + MOVER.twist;
      for (let i = 0; i < 6; i++) this.#remaining[6 * robot + i] = data[twist + i];
    }
    this.#left = this.length;
  }

  /** Finds the twists nearest to this much of the way that keep `margin` at every constraint. */
  project(step: number, margin: number): void {
    const constraints = this.constraints,
      data = constraints.f64,
      remaining = this.#remaining,
      share = step / this.#left;
    for (const robot of this.#moving) {
      const mover = constraints.mover(robot);
      for (let i = 0; i < 6; i++) {
        data[mover + MOVER.twist + i] = data[mover + MOVER.wanted + i] = share * remaining[6 * robot + i];
      }
    }
    constraints.kernel.project(margin, 0.02 * this.movers.scene.clearance);
    let squared = 0, along = 0, turn = 0;
    for (const robot of this.#moving) {
      const twist = constraints.mover(robot) + MOVER.twist;
      let turnSquared = 0;
      for (let i = 0; i < 6; i++) {
        const part = data[twist + i];
        squared += part * part;
        along += part * remaining[6 * robot + i];
        if (i >= 3) turnSquared += part * part;
      }
      turn = Math.max(turn, Math.sqrt(turnSquared) / this.movers.sizes[robot]);
    }
    this.length = Math.sqrt(squared);
    this.advance = along / this.#left;
    this.turn = turn;
  }

  get turnsTooFar(): boolean {
    return this.turn > LONGEST_TURN;
  }

  /**
   * Writes the ray that the twists give, and where it ends. Origins move so that centroids end as projected.
   */
  follow(from: Config, out: Config): void {
    const movers = this.movers, { space, directionBlock, shifts, block } = movers;
    const data = space.arena.f64, twists = this.constraints.f64;
    for (const robot of this.#moving) {
      const twist = this.constraints.mover(robot) + MOVER.twist, ray = this.ray + robot * directionBlock;
      for (let i = shifts; i < directionBlock; i++) {
        data[ray + i] = twists[twist + 6 - directionBlock + i] * this.#weight / movers.sizes[robot];
      }
    }
    space.move(from, this.ray, 1, out);
    for (const robot of this.#moving) {
      const mover = this.constraints.mover(robot), ray = this.ray + robot * directionBlock;
      movers.turn(from, robot, movers.moments[robot].centroid, here, 0);
      movers.turn(out, robot, movers.moments[robot].centroid, there, 0);
      for (let axis = 0; axis < shifts; axis++) {
        const shift = twists[mover + MOVER.twist + axis] + here[axis] - there[axis];
        data[ray + axis] = twists[mover + MOVER.scales + axis] * shift;
        data[out + robot * block + axis] = data[from + robot * block + axis] + data[ray + axis];
      }
    }
  }
}
