import { aligner } from "./alignment.ts";
import { exactGoals, StillTests } from "./still_tests.ts";
import { meetsGoal, type Scene } from "../scene.ts";
import { tetherHolds, tetherOffset } from "../tethers.ts";
import { copyRobot, FREE } from "../../space.ts";
import type { Arena, Config } from "../../../kernels/arena.ts";
import type { Pose, Tether } from "../../../model/problem.ts";
import type { Random } from "../../../sampling/random.ts";
import type { Work } from "../../../timing/work.ts";

const TRIES = 400;
/** From this try on, every third orientation is lined up with the region's surroundings. */
const FIRST_ALIGNED = 40;
/** The tries that all robots together spend on a pose that is in sight, when they have one that is not. */
const SIGHT_TRIES = 64;
const HOPS = 24;
/** Keeps a pose on a region's rim inside it after rounding. */
const INSIDE = 0.999;
/** As a share of the clearance: what a pose in contact must have after a nudge, to be worth a closer look. */
const SNUG = 1e-3;

/** Draws poses for the robots whose goals are regions or absent, since a tree needs one for its root. */
export class GoalSampler {
  readonly #tests: StillTests;
  readonly #axes: number;
  readonly #at: Config;
  readonly #next: Config;
  readonly #aligners = new Map<number, () => Pose>();

  constructor(arena: Arena, private scene: Scene, private random: Random) {
    this.#tests = new StillTests(arena, scene);
    this.#axes = scene.bounds.min.length;
    this.#at = this.#tests.space.store(scene.start);
    this.#next = this.#tests.space.store(scene.start);
  }

  /** Free poses: as near to `near` as is found, unless `scattered`. A robot that finds none is left out. */
  *draw(near: Pose[], scattered: boolean): Work<(Pose | undefined)[]> {
    const { goalRadii, problem } = this.scene, poses = exactGoals(this.scene);
    const loose = [...poses.keys()].filter((robot) => !poses[robot]), sightTries = SIGHT_TRIES / loose.length;
    const tethersOf = (robot: number): Tether[] =>
      problem.tethers?.filter(({ robots }) => robots.includes(robot) && robots.some((each) => poses[each])) ??
        [];
    this.#tests.hold(poses);
    this.random.shuffle(loose);
    while (loose.length > 0) {
      // Those with the least choice go first.
      const anchored = loose.findIndex((robot) =>
        goalRadii[robot]! < Infinity || tethersOf(robot).length > 0
      );
      const [robot] = loose.splice(Math.max(0, anchored), 1), tethers = tethersOf(robot);
      for (let attempt = scattered ? 1 : 0, left = sightTries; left > 0 && attempt < TRIES; attempt++) {
        const pose = goalRadii[robot] === Infinity
          ? this.#aside(robot, near[robot], scattered ? 1 : attempt / TRIES)
          : yield* this.#inRegion(robot, near[robot], attempt);
        if (poses[robot]) left--;
        if (!this.#fits(robot, pose, tethers, poses)) continue;
        const isInSight = goalRadii[robot] === Infinity || this.#isInSight(robot, near[robot], pose);
        if (isInSight || !poses[robot]) poses[robot] = pose;
        if (isInSight) break;
      }
      if (poses[robot]) this.#tests.place(robot, poses[robot]);
      yield;
    }
    return poses;
  }

  /** A pose in the robot's region that may do no more than touch what is there, as a peg does in its socket. */
  *drawSnug(robot: number): Work<Pose | undefined> {
    const random = this.random, { goal: { [robot]: centre }, clearance } = this.scene;
    const align = yield* this.#aligner(robot), nudge = new Float64Array(this.#axes);
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const isCentre = attempt % 2 === 0;
      const pose = isCentre
        ? (attempt % 8 ? align() : centre)
        : yield* this.#inRegion(robot, centre, attempt);
      // Only the centre is likely to touch exactly, which takes a nudge to tell from an overlap.
      random.onSphere(nudge, 0, nudge.length, isCentre ? random.logUniform(SNUG, 1) * clearance : 0);
      const nudged = pose.map((value, axis) => value + (nudge[axis] ?? 0));
      if (this.#tests.fault(robot, nudged, SNUG) === FREE) return pose;
    }
  }

  /** Pulls the pose in by its tethers to the robots that have their places, and says whether it will then do. */
  #fits(robot: number, pose: Pose, tethers: Tether[], poses: (Pose | undefined)[]): boolean {
    const trial = tethers.length > 0 ? poses.with(robot, pose) as Pose[] : [];
    for (const tether of tethers.filter((each) => !tetherHolds(each, trial))) {
      const offset = tetherOffset(tether, trial), sign = tether.robots[0] === robot ? -1 : 1;
      const pull = sign * (1 - this.random.uniform() ** 0.2 * tether.length / Math.hypot(...offset));
      for (let axis = 0; axis < this.#axes; axis++) pose[axis] += pull * offset[axis];
    }
    return meetsGoal(this.scene, robot, pose) && tethers.every((each) => tetherHolds(each, trial)) &&
      this.#tests.fault(robot, pose) === FREE;
  }

  #isInSight(robot: number, from: Pose, to: Pose): boolean {
    const { space } = this.#tests;
    space.writeRobot(robot, from, this.#at);
    space.writeRobot(robot, to, this.#next);
    return space.freeAlone(robot, this.#at, this.#next);
  }

  *#aligner(robot: number): Work<() => Pose> {
    if (!this.#aligners.has(robot)) {
      this.#aligners.set(robot, yield* aligner(this.scene, robot, this.random));
    }
    return this.#aligners.get(robot)!;
  }

  /**
   * The first attempt is the point nearest to `near`, turned as that is. Later ones lie round that point, round the
   * centre, or anywhere.
   */
  *#inRegion(robot: number, near: Pose, attempt: number): Work<Pose> {
    const { goal, goalRadii } = this.scene, random = this.random, axes = this.#axes, centre = goal[robot];
    const radius = INSIDE * goalRadii[robot]!, stray = new Float64Array(axes);
    const within = (offset: number[]): number[] =>
      offset.map((value) => value * Math.min(1, radius / Math.hypot(...offset) || 0));
    let offset = within(centre.slice(0, axes).map((value, axis) => near[axis] - value)), turned = near;
    if (attempt > 0) {
      // The power of a uniform draw sets how closely they gather.
      const [around, power] = ([[offset, 2], [[], 8], [[], 1 / axes]] as const)[random.below(3)];
      random.onSphere(stray, 0, axes, radius * random.uniform() ** power);
      offset = within([...stray].map((value, axis) => value + (around.at(axis) ?? 0)));
    }
    if (attempt % 3 === 1) turned = this.#tests.space.randomPose(random, robot, this.#next);
    if (attempt % 3 === 2 && attempt >= FIRST_ALIGNED) turned = (yield* this.#aligner(robot))();
    return turned.map((value, axis) => axis < axes ? centre[axis] + offset[axis] : value);
  }

  /** Where hops from a pose take the robot, were it alone, so that it is never sent behind a wall. */
  #aside(robot: number, from: Pose, boldness: number): Pose {
    const { space } = this.#tests, random = this.random, at = this.#at, next = this.#next;
    const { bounds, clearance } = this.scene;
    if (boldness === 0) return [...from];
    const least = Math.min(Math.max(space.robotRadius(robot), clearance) / space.diameter, 1 / 4);
    space.writeRobot(robot, from, at);
    for (let hop = 0; hop < HOPS; hop++) {
      // Aiming at a point of the bounds favours the long way of a narrow room.
      const aim = space.randomPose(random, robot, next);
      bounds.min.forEach((low, axis) => aim[axis] = low + random.uniform() * (bounds.max[axis] - low));
      space.writeRobot(robot, aim, next);
      space.interpolateRobot(robot, at, next, random.logUniform(least / 2, least ** (1 - boldness)), next);
      if (space.freeAlone(robot, at, next)) copyRobot(space, robot, next, at);
    }
    return space.loadRobot(robot, at);
  }
}
