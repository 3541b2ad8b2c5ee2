import type { Arena } from "../../kernels/arena.ts";
import type { MetricSettings } from "../../model/settings.ts";
import { rotationVector } from "../../geometry/quaternion.ts";
import type { Config, Direction } from "../space.ts";

/** A robot's freedoms. One that turns, even about z alone, keeps a quaternion after its position. */
export interface Freedoms {
  translations: number;
  rotations: 0 | 1 | 3;
}

/** Distances and straight motions of N robots with the same freedoms: R^2N, SE(2)^N, SE(3)^N and [0,1]^N. */
export class FleetMetric {
  readonly size: number;
  readonly directionSize: number;
  readonly translationSize: number;
  protected readonly rotations: number;
  /** Numbers for one robot in a configuration, and in a direction. */
  protected readonly block: number;
  protected readonly directionBlock: number;
  protected readonly weight: number;
  readonly #isL1: boolean;

  constructor(
    readonly arena: Arena,
    readonly robots: number,
    { translations, rotations }: Freedoms,
    settings: MetricSettings,
  ) {
    this.translationSize = translations;
    this.rotations = rotations;
    this.block = translations + (rotations ? 4 : 0);
    this.directionBlock = translations + rotations;
    this.size = robots * this.block;
    this.directionSize = robots * this.directionBlock;
    this.weight = settings.rotationWeight;
    this.#isL1 = settings.metric === "l1";
  }

  robotDistanceSquared(robot: number, a: Config, b: Config): number {
    return this.#sumOfSquares(a + robot * this.block, b + robot * this.block, 1, Infinity);
  }

  distance(a: Config, b: Config, cutoff: number): number {
    // The margin keeps a sum that only rounds past the cutoff from being cut short.
    const limit = cutoff * cutoff * this.robots * (1 + 1e-12);
    return Math.sqrt(this.#sumOfSquares(a, b, this.robots, limit) / this.robots);
  }

  #sumOfSquares(a: number, b: number, count: number, limit: number): number {
    const weight = this.rotations ? this.weight : 0;
    return this.arena.kernel.sumOfSquares(
      8 * a,
      8 * b,
      count,
      this.translationSize,
      weight,
      +this.#isL1,
      limit,
    );
  }

  interpolateRobot(robot: number, a: Config, b: Config, fraction: number, out: Config): void {
    const at = robot * this.block;
    this.#interpolate(a + at, b + at, 1, fraction, out + at);
  }

  interpolate(a: Config, b: Config, fraction: number, out: Config): void {
    this.#interpolate(a, b, this.robots, fraction, out);
  }

  #interpolate(a: number, b: number, count: number, fraction: number, out: number): void {
    const turns = this.rotations & 1;
    this.arena.kernel.interpolate(8 * a, 8 * b, count, this.translationSize, turns, fraction, 8 * out);
  }

  directionTo(from: Config, to: Config, out: Direction): void {
    const { translationSize: shifts, rotations, weight } = this, data = this.arena.f64;
    for (let at = 0; at < this.size; at += this.block, out += this.directionBlock) {
      for (let axis = 0; axis < shifts; axis++) {
        data[out + axis] = data[to + at + axis] - data[from + at + axis];
      }
      if (rotations) {
        rotationVector(data, from + at + shifts, to + at + shifts, weight, out + shifts, rotations);
      }
    }
  }

  speed(_from: Config, direction: Direction): number {
    const { arena, translationSize: shifts } = this;
    if (!this.#isL1) return Math.sqrt(arena.dot(direction, direction, this.directionSize) / this.robots);
    let sum = 0;
    for (let at = direction; at < direction + this.directionSize; at += this.directionBlock) {
      sum += (Math.sqrt(arena.dot(at, at, shifts)) + this.spin(at) * this.weight) ** 2;
    }
    return Math.sqrt(sum / this.robots);
  }

  /** Radians in unit time of the robot whose block of a direction is at `block`. */
  protected spin(block: number): number {
    const at = block + this.translationSize;
    return Math.sqrt(this.arena.dot(at, at, this.rotations)) / this.weight;
  }

  /** Moves one robot; the three offsets are those of its blocks. */
  protected moveBlock(from: number, direction: number, time: number, out: number): void {
    const { translationSize: shifts, rotations } = this, data = this.arena.f64;
    for (let axis = 0; axis < shifts; axis++) {
      data[out + axis] = data[from + axis] + time * data[direction + axis];
    }
    if (!rotations) return;
    const at = direction + shifts, scale = time / this.weight;
    const x = rotations === 3 ? scale * data[at] : 0, y = rotations === 3 ? scale * data[at + 1] : 0;
    this.arena.kernel.turn(8 * (from + shifts), x, y, scale * data[at + rotations - 1], 8 * (out + shifts));
  }

  move(from: Config, direction: Direction, time: number, out: Config): void {
    for (let at = 0; at < this.size; at += this.block, direction += this.directionBlock) {
      this.moveBlock(from + at, direction, time, out + at);
    }
  }

  rayIsEdge(direction: Direction, time: number): boolean {
    if (!this.rotations) return true;
    for (let at = direction; at < direction + this.directionSize; at += this.directionBlock) {
      if (time * this.spin(at) > 0.999 * Math.PI) return false;
    }
    return true;
  }
}
