import type { Arena } from "../../kernels/arena.ts";
import type { NearestIndex } from "../../nearest/index.ts";
import { LatticeIndex } from "../../nearest/lattice_index.ts";
import type { Box } from "../../model/problem.ts";
import type { Random } from "../../sampling/random.ts";
import { sampleHyperspheroid } from "../../sampling/hyperspheroid.ts";
import { FleetMetric, type Freedoms } from "./fleet_metric.ts";
import type { MetricSettings } from "../../model/settings.ts";
import type { Config, Direction } from "../space.ts";
import type { TurnLimits } from "./turn_limits.ts";

/** Informed draws that leave the box are tried again this often, then projected into it. */
const INFORMED_TRIES = 4;

/** Radians. A ray that turns but hardly moves would otherwise be traced almost for ever. */
const LONGEST_RAY_TURN = 1000;

/** A fleet in a box: what is in bounds, and every random draw. */
export class BoundedFleet extends FleetMetric {
  readonly diameter: number;
  /** The limits of each robot's position, laid out as configurations. */
  readonly #lower: Config;
  readonly #upper: Config;
  /** Whether some robot has no room along or about some axis: a direction with any such part would leave. */
  readonly #hasFlatAxis: boolean;
  /** Room for three lists of stacked positions, or for one robot's direction. */
  readonly #scratch: number;

  constructor(
    arena: Arena,
    private bounds: Box,
    private insets: number[],
    freedoms: Freedoms,
    settings: MetricSettings,
    private turnLimits?: TurnLimits,
  ) {
    super(arena, insets.length, freedoms, settings);
    const sides = bounds.max.map((high, axis) => high - bounds.min[axis]);
    this.diameter = Math.sqrt(sides.reduce((sum, side) => sum + side * side, 0)) || 1;
    this.#hasFlatAxis = turnLimits !== undefined ||
      insets.some((inset) => bounds.min.some((low, axis) => low + inset >= bounds.max[axis] - inset));
    this.#scratch = arena.allocate(3 * this.robots * this.translationSize + this.directionBlock);
    this.#lower = arena.allocate(this.size);
    this.#upper = arena.allocate(this.size);
    for (let robot = 0; robot < this.robots; robot++) {
      for (let axis = 0; axis < this.translationSize; axis++) {
        arena.f64[this.#lower + robot * this.block + axis] = bounds.min[axis] + insets[robot];
        arena.f64[this.#upper + robot * this.block + axis] = bounds.max[axis] - insets[robot];
      }
    }
  }

  createIndex(): NearestIndex {
    return new LatticeIndex(this, this.bounds);
  }

  protected robotInBounds(robot: number, config: Config): boolean {
    const data = this.arena.f64, at = robot * this.block;
    const { min, max } = this.bounds, inset = this.insets[robot];
    for (let axis = 0; axis < this.translationSize; axis++) {
      const value = data[config + at + axis];
      if (!(value >= min[axis] + inset && value <= max[axis] - inset)) return false;
    }
    return this.turnLimits?.allows(robot, data, config + at + 3) ?? true;
  }

  protected clampToBounds(config: Config): void {
    const data = this.arena.f64;
    for (let at = 0; at < this.size; at += this.block) {
      for (let i = at; i < at + this.translationSize; i++) {
        data[config + i] = Math.min(Math.max(data[config + i], data[this.#lower + i]), data[this.#upper + i]);
      }
    }
  }

  /** When the ray leaves the box. */
  protected timeInBounds(from: Config, direction: Direction): number {
    const data = this.arena.f64;
    let time = Infinity, fastest = 0;
    for (let at = 0; at < this.size; at += this.block, direction += this.directionBlock) {
      fastest = Math.max(fastest, this.spin(direction));
      for (let axis = 0; axis < this.translationSize; axis++) {
        const velocity = data[direction + axis], wall = velocity > 0 ? this.#upper : this.#lower;
        if (velocity !== 0) {
          time = Math.min(time, (data[wall + at + axis] - data[from + at + axis]) / velocity);
        }
      }
    }
    time = Math.min(time, LONGEST_RAY_TURN / fastest);
    return time < Infinity ? time : 0;
  }

  sample(random: Random, out: Config): void {
    const data = this.arena.f64, lower = this.#lower, upper = this.#upper;
    for (let at = 0; at < this.size; at += this.block) {
      for (let i = at; i < at + this.translationSize; i++) {
        data[out + i] = data[lower + i] + random.uniform() * (data[upper + i] - data[lower + i]);
      }
    }
    this.randomizeRotations(random, out);
  }

  randomizeRotations(random: Random, config: Config): void {
    for (let robot = 0; this.rotations && robot < this.robots; robot++) {
      this.randomizeRotation(random, robot, config);
    }
  }

  protected randomizeRotation(random: Random, robot: number, config: Config): void {
    const data = this.arena.f64, at = config + robot * this.block + this.translationSize;
    if (this.turnLimits) {
      this.turnLimits.draw(random, robot, data, at);
    } else if (this.rotations === 3) {
      random.rotation(data, at);
    } else if (this.rotations === 1) {
      data[at] = data[at + 1] = 0;
      random.onSphere(data, at + 2, 2, 1);
    }
  }

  /**
   * Position distance bounds the metric from below, so the positions lie in a hyperspheroid. Projecting into
   * the box, which holds both foci, brings a point no farther from either, so it stays inside.
   */
  sampleInformed(random: Random, start: Config, goal: Config, length: number, out: Config): void {
    const { arena, robots, block, translationSize: shifts } = this, data = arena.f64, count = robots * shifts;
    const first = this.#scratch, second = first + count, point = second + count;
    for (let robot = 0; robot < robots; robot++) {
      arena.copy(start + robot * block, first + robot * shifts, shifts);
      arena.copy(goal + robot * block, second + robot * shifts, shifts);
    }
    for (let tries = 0, inside = false; !inside && tries < INFORMED_TRIES; tries++) {
      sampleHyperspheroid(arena, random, first, second, count, length * Math.sqrt(robots), point);
      inside = true;
      for (let at = 0, drawn = point; at < this.size; at += block) {
        for (let i = at; i < at + shifts; i++, drawn++) {
          data[out + i] = Math.min(Math.max(data[drawn], data[this.#lower + i]), data[this.#upper + i]);
          inside &&= data[out + i] === data[drawn];
        }
      }
    }
    this.randomizeRotations(random, out);
  }

  /** The stacked velocities lie on a sphere on which a robot's mean speed tends to delta (the paper's lemma). */
  randomDirection(random: Random, delta: number, out: Direction): void {
    const { arena, robots, translationSize: shifts } = this, data = arena.f64;
    const radius = robots === 1
      ? delta
      : delta * Math.sqrt(robots * (shifts === 3 ? 3 * Math.PI / 8 : 4 / Math.PI));
    random.onSphere(data, this.#scratch, robots * shifts, radius);
    for (let robot = 0; robot < robots; robot++, out += this.directionBlock) {
      arena.copy(this.#scratch + robot * shifts, out, shifts);
      if (this.rotations) this.#drawTurn(random, Math.PI * random.uniform(), out);
    }
  }

  #drawTurn(random: Random, angle: number, block: number): void {
    random.onSphere(this.arena.f64, block + this.translationSize, this.rotations, angle * this.weight);
  }

  flatten(direction: Direction): void {
    for (let robot = 0; this.#hasFlatAxis && robot < this.robots; robot++) {
      this.#flattenRobot(robot, direction + robot * this.directionBlock);
    }
  }

  #flattenRobot(robot: number, block: number): void {
    const data = this.arena.f64, at = robot * this.block;
    for (let axis = 0; axis < this.translationSize; axis++) {
      if (data[this.#lower + at + axis] >= data[this.#upper + at + axis]) data[block + axis] = 0;
    }
    this.turnLimits?.flatten(robot, data, block + 3);
  }

  displaceRobot(
    random: Random,
    robot: number,
    from: Config,
    length: number,
    angle: number,
    out: Config,
  ): void {
    const direction = this.#scratch, at = robot * this.block;
    random.onSphere(this.arena.f64, direction, this.translationSize, length);
    if (this.rotations) this.#drawTurn(random, angle, direction);
    if (this.#hasFlatAxis) this.#flattenRobot(robot, direction);
    this.moveBlock(from + at, direction, 1, out + at);
  }
}
