import type { Arena } from "../arena.ts";
import type { Settings } from "../settings.ts";
import { angleBetween, quaternionDot, rotationVector, slerp, turn } from "./quaternion.ts";
import type { Config, Direction } from "./space.ts";

export type MetricSettings = Pick<Settings, "rotationWeight" | "metric">;

/** A robot's freedoms. One that turns, even about z alone, keeps a quaternion after its position. */
export interface Freedoms {
  translations: number;
  rotations: 0 | 1 | 3;
}

/** Distances and straight motions of N robots with the same freedoms: R^2N, SE(2)^N, SE(3)^N and [0,1]^N. */
export class FleetMetric {
  readonly arena: Arena;
  readonly robots: number;
  readonly size: number;
  readonly directionSize: number;
  readonly translationSize: number;
  protected readonly rotations: number;
  /** Numbers for one robot in a configuration, and in a direction. */
  protected readonly block: number;
  protected readonly directionBlock: number;
  protected readonly weight: number;
  readonly #isL1: boolean;

  constructor(arena: Arena, robots: number, { translations, rotations }: Freedoms, settings: MetricSettings) {
    this.arena = arena;
    this.robots = robots;
    this.translationSize = translations;
    this.rotations = rotations;
    this.block = translations + (rotations ? 4 : 0);
    this.directionBlock = translations + rotations;
    this.size = robots * this.block;
    this.directionSize = robots * this.directionBlock;
    this.weight = settings.rotationWeight;
    this.#isL1 = settings.metric === "l1";
  }

  #combine(shiftSquared: number, arc: number): number {
    return shiftSquared + arc * (this.#isL1 ? arc + 2 * Math.sqrt(shiftSquared) : arc);
  }

  #shiftSquared(a: number, b: number): number {
    const data = this.arena.f64;
    let sum = 0;
    for (let axis = 0; axis < this.translationSize; axis++) {
      const shift = data[a + axis] - data[b + axis];
      sum += shift * shift;
    }
    return sum;
  }

  robotDistanceSquared(robot: number, a: Config, b: Config): number {
    const at = robot * this.block, rotation = at + this.translationSize;
    const shiftSquared = this.#shiftSquared(a + at, b + at);
    if (!this.rotations) return shiftSquared;
    return this.#combine(
      shiftSquared,
      this.weight * angleBetween(this.arena.f64, a + rotation, b + rotation),
    );
  }

  distance(a: Config, b: Config, cutoff: number): number {
    if (this.rotations && cutoff < Infinity && this.#lowerBound(a, b) > cutoff) return Infinity;
    let sum = 0;
    for (let robot = 0; robot < this.robots; robot++) sum += this.robotDistanceSquared(robot, a, b);
    return Math.sqrt(sum / this.robots);
  }

  /** Needs no trigonometry: angle^2 >= 8 (1 - |a.b|), less a little for the product's rounding. */
  #lowerBound(a: Config, b: Config): number {
    const { block, translationSize } = this, data = this.arena.f64;
    let shifts = 0, turns = 0;
    for (let at = 0; at < this.size; at += block) {
      shifts += this.#shiftSquared(a + at, b + at);
      turns += 1 - 1e-14 - Math.abs(quaternionDot(data, a + at + translationSize, b + at + translationSize));
    }
    return Math.sqrt((shifts + 8 * this.weight * this.weight * Math.max(turns, 0)) / this.robots) *
      (1 - 1e-12);
  }

  interpolateRobot(robot: number, a: Config, b: Config, fraction: number, out: Config): void {
    const data = this.arena.f64, at = robot * this.block, rotation = at + this.translationSize;
    for (let i = at; i < rotation; i++) data[out + i] = data[a + i] + fraction * (data[b + i] - data[a + i]);
    if (this.rotations) slerp(data, a + rotation, b + rotation, fraction, out + rotation);
  }

  interpolate(a: Config, b: Config, fraction: number, out: Config): void {
    for (let robot = 0; robot < this.robots; robot++) this.interpolateRobot(robot, a, b, fraction, out);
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
      sum += this.#combine(arena.dot(at, at, shifts), this.spin(at) * this.weight);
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
    if (rotations === 1) turn(data, from + shifts, 0, 0, scale * data[at], out + shifts);
    else {turn(
        data,
        from + shifts,
        scale * data[at],
        scale * data[at + 1],
        scale * data[at + 2],
        out + shifts,
      );}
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
