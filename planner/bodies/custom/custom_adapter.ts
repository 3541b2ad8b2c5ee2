import type { Arena } from "../../kernels/arena.ts";
import type { NearestIndex } from "../../nearest/index.ts";
import { LinearIndex } from "../../nearest/linear_index.ts";
import { Random } from "../../sampling/random.ts";
import type { CustomSpace } from "./custom_space.ts";
import { type Config, copyRobot, type Direction, FREE, type Space, UNKNOWN_BODY } from "../space.ts";
import type { Pose } from "../../model/problem.ts";

const DIAMETER_SAMPLES = 64;
const BISECTIONS = 12;
/** A step this much of the diameter is taken as straight when measuring a direction. */
const SMALL_STEP = 1e-4;
/** Stands in for a robot's size, as a share of the diameter, where admission needs a shortest hop. */
const NOMINAL_RADIUS = 0.01;

/** A configuration's numbers, robot by robot. */
export function blocksOf(config: ArrayLike<number>, robots: number): Pose[] {
  const numbers = Array.from(config), block = numbers.length / robots;
  return Array.from({ length: robots }, (_, robot) => numbers.slice(robot * block, (robot + 1) * block));
}

/** Presents a user's {@link CustomSpace} as the {@link Space} that the search works in. */
export class CustomAdapter implements Space {
  readonly robots: number;
  readonly size: number;
  readonly directionSize: number;
  readonly translationSize: number;
  readonly diameter: number = 0;
  readonly #a: Config;
  readonly #b: Config;
  readonly #ray: Direction;
  /** Each slot's edge. */
  readonly #held: { from: Float64Array; to: Float64Array }[] = [];

  constructor(readonly arena: Arena, private custom: CustomSpace) {
    this.robots = custom.robots ?? 1;
    this.size = this.directionSize = custom.dimension;
    this.translationSize = this.size / this.robots;
    this.#a = arena.allocate(this.size);
    this.#b = arena.allocate(this.size);
    this.#ray = arena.allocate(this.size);
    const random = new Random(0);
    for (let i = 0; i < DIAMETER_SAMPLES; i++) {
      this.sample(random, this.#a);
      this.sample(random, this.#b);
      this.diameter = Math.max(this.diameter, this.distance(this.#a, this.#b));
    }
  }

  #view(offset: number): Float64Array {
    return this.arena.f64.subarray(offset, offset + this.size);
  }

  store(waypoint: Pose[], config: Config = this.arena.allocate(this.size)): Config {
    this.arena.f64.set(waypoint.flat(), config);
    return config;
  }

  load(config: Config): Pose[] {
    return blocksOf(this.#view(config), this.robots);
  }

  createIndex(): NearestIndex {
    return new LinearIndex(this);
  }

  sample(random: Random, out: Config): void {
    this.custom.sample(random, this.#view(out));
  }

  /** The informed set's shape is unknown here; the search still discards nodes outside it. */
  sampleInformed(random: Random, _start: Config, _goal: Config, _length: number, out: Config): void {
    this.sample(random, out);
  }

  randomizeRotations(): void {}

  flatten(): void {}

  distance(a: Config, b: Config): number {
    const distance = this.custom.distance(this.#view(a), this.#view(b));
    if (!(distance >= 0 && distance < Infinity)) {
      throw new RangeError(`the space's distance returned ${distance}`);
    }
    return distance;
  }

  interpolate(a: Config, b: Config, fraction: number, out: Config): void {
    if (this.custom.interpolate) {
      return this.custom.interpolate(this.#view(a), this.#view(b), fraction, this.#view(out));
    }
    this.directionTo(a, b, this.#ray);
    this.move(a, this.#ray, fraction, out);
  }

  randomDirection(random: Random, _delta: number, out: Direction): void {
    if (this.custom.direction) this.custom.direction(random, this.#view(out));
    else random.onSphere(this.arena.f64, out, this.size, 1);
  }

  directionTo(from: Config, to: Config, out: Direction): void {
    if (this.custom.directionTo) {
      return this.custom.directionTo(this.#view(from), this.#view(to), this.#view(out));
    }
    this.arena.copy(to, out, this.size);
    this.arena.addScaled(out, from, this.size, -1);
  }

  speed(from: Config, direction: Direction): number {
    const time = SMALL_STEP * this.diameter / Math.sqrt(this.arena.dot(direction, direction, this.size));
    if (!(time < Infinity)) return 0;
    this.move(from, direction, time, this.#b);
    return this.distance(from, this.#b) / time;
  }

  move(from: Config, direction: Direction, time: number, out: Config): void {
    if (this.custom.move) {
      return this.custom.move(this.#view(from), this.#view(direction), time, this.#view(out));
    }
    this.arena.copy(from, out, this.size);
    this.arena.addScaled(out, direction, this.size, time);
  }

  edgeFree(from: Config, to: Config): boolean {
    return this.custom.edgeFree(this.#view(from), this.#view(to));
  }

  firstContact(from: Config, direction: Direction): number {
    const limit = 2 * this.diameter / this.speed(from, direction);
    if (!(limit < Infinity)) return 0;
    if (this.custom.firstContact) {
      return Math.min(this.custom.firstContact(this.#view(from), this.#view(direction)), limit);
    }
    let free = 0;
    for (let i = 0, step = limit / 2; i < BISECTIONS; i++, step /= 2) {
      this.move(from, direction, free + step, this.#b);
      if (this.edgeFree(from, this.#b)) free += step;
    }
    return free;
  }

  /** Nothing says that a user's ray and edge agree, so the edge is always tested. */
  rayIsEdge(): boolean {
    return false;
  }

  robotRadius(): number {
    return NOMINAL_RADIUS * this.diameter;
  }

  robotDistanceSquared(robot: number, a: Config, b: Config): number {
    this.#isolate(robot, a, b);
    return this.robots * this.distance(this.#a, this.#b) ** 2;
  }

  /** Makes two whole configurations that differ in one robot. The others' blocks given may be unwritten. */
  #isolate(robot: number, a: Config, b: Config): void {
    this.arena.copy(this.#a, this.#b, this.size);
    copyRobot(this, robot, a, this.#a);
    copyRobot(this, robot, b, this.#b);
  }

  interpolateRobot(robot: number, a: Config, b: Config, fraction: number, out: Config): void {
    this.#isolate(robot, a, b);
    const between = this.arena.allocate(this.size);
    this.interpolate(this.#a, this.#b, fraction, between);
    copyRobot(this, robot, between, out);
    this.arena.top = between;
  }

  displaceRobot(
    random: Random,
    robot: number,
    from: Config,
    length: number,
    _angle: number,
    out: Config,
  ): void {
    const block = this.translationSize;
    this.#isolate(robot, from, from);
    this.randomDirection(random, length, this.#ray);
    this.#view(this.#ray).fill(0, 0, robot * block).fill(0, (robot + 1) * block);
    const speed = this.speed(this.#a, this.#ray);
    this.move(this.#a, this.#ray, speed > 0 ? length / speed : 0, this.#b);
    copyRobot(this, robot, this.#b, out);
  }

  holdEdge(slot: number, from: Config, to: Config): void {
    const held = this.#held[slot] ??= { from: new Float64Array(this.size), to: new Float64Array(this.size) };
    held.from.set(this.#view(from));
    held.to.set(this.#view(to));
  }

  holdRobot(slot: number, robot: number, from: Config, to: Config): void {
    this.#recall(slot, robot, from, to);
    this.holdEdge(slot, this.#a, this.#b);
  }

  #recall(slot: number, robot: number, from: Config, to: Config): void {
    this.arena.f64.set(this.#held[slot].from, this.#a);
    this.arena.f64.set(this.#held[slot].to, this.#b);
    copyRobot(this, robot, from, this.#a);
    copyRobot(this, robot, to, this.#b);
  }

  blocker(slot: number, robot: number, from: Config, to: Config): number {
    this.#recall(slot, robot, from, to);
    return this.edgeFree(this.#a, this.#b) ? FREE : UNKNOWN_BODY;
  }
}
