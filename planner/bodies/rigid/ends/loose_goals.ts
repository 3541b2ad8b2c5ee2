import type { Scene } from "../scene.ts";
import type { Arena } from "../../../kernels/arena.ts";
import type { Pose } from "../../../model/problem.ts";
import type { Random } from "../../../sampling/random.ts";
import { type Config, copyRobot } from "../../space.ts";
import { tetherHolds, tetherOffset } from "../tethers.ts";
import { StillTests } from "./still_tests.ts";

const TRIES = 400;
const HOPS = 24;
/** Keeps a pose on a region's rim inside it after rounding. */
const INSIDE = 0.999;

/** Picks a pose for each robot whose goal is a region or absent, since a tree planner needs one to aim at. */
export class LooseGoals {
  readonly #scene: Scene;
  readonly #random: Random;
  readonly #tests: StillTests;
  readonly #at: Config;
  readonly #next: Config;

  constructor(arena: Arena, scene: Scene, random: Random) {
    this.#scene = scene;
    this.#random = random;
    this.#tests = new StillTests(arena, scene);
    this.#at = this.#tests.space.store(scene.start);
    this.#next = this.#tests.space.store(scene.start);
  }

  /** Free poses: as near to the starts as is found, unless `scattered`. A robot that finds none is left out. */
  draw(scattered: boolean): (Pose | undefined)[] {
    const { goal, goalRadii, problem } = this.#scene;
    const poses = goal.map((pose, robot) => goalRadii[robot] === null ? pose : undefined);
    this.#tests.hold(poses);
    const loose = [...goal.keys()].filter((robot) => !poses[robot]);
    this.#random.shuffle(loose);
    const isAnchored = (robot: number): boolean =>
      goalRadii[robot]! < Infinity ||
      (problem.tethers ?? []).some(({ robots }) =>
        robots.includes(robot) && robots.some((each) => poses[each])
      );
    while (loose.length > 0) {
      // Those with the least choice go first.
      const [robot] = loose.splice(Math.max(0, loose.findIndex(isAnchored)), 1);
      const tethers = problem.tethers?.filter(({ robots }) =>
        robots.includes(robot) && robots.some((each) =>
          poses[each]
        )
      ) ?? [];
      for (let attempt = scattered ? 1 : 0; !poses[robot] && attempt < TRIES; attempt++) {
        const pose = goalRadii[robot] === Infinity
          ? this.#aside(robot, scattered ? 1 : attempt / TRIES)
          : this.#inRegion(robot, attempt);
        const trial = (): Pose[] => poses.with(robot, pose) as Pose[];
        for (const tether of tethers.filter((each) => !tetherHolds(each, trial()))) {
          const offset = tetherOffset(tether, trial()), sign = tether.robots[0] === robot ? -1 : 1;
          const pull = sign * (1 - this.#random.uniform() ** 0.2 * tether.length / Math.hypot(...offset));
          for (let axis = 0; axis < this.#axes; axis++) pose[axis] += pull * offset[axis];
        }
        const fits = meetsGoal(this.#scene, robot, pose) &&
          tethers.every((each) => tetherHolds(each, trial()));
        if (fits && this.#tests.place(robot, pose)) poses[robot] = pose;
      }
    }
    return poses;
  }

  get #axes(): number {
    return this.#scene.bounds.min.length;
  }

  /** The first attempt is the nearest point, unturned; of the later ones, every other is turned at random. */
  #inRegion(robot: number, attempt: number): Pose {
    const { start, goal, goalRadii } = this.#scene, random = this.#random, axes = this.#axes;
    const radius = INSIDE * goalRadii[robot]!,
      offset = Float64Array.from(goal[robot].slice(0, axes), (value, axis) => start[robot][axis] - value);
    if (attempt > 0) random.onSphere(offset, 0, axes, radius * random.uniform() ** (1 / axes));
    const share = Math.min(1, radius / Math.hypot(...offset) || 0);
    const turned = attempt % 2 ? this.#tests.space.randomPose(random, robot, this.#next) : start[robot];
    return turned.map((value, axis) => axis < axes ? goal[robot][axis] + share * offset[axis] : value);
  }

  /** Where hops from its start take the robot, were it alone, so that it is never sent behind a wall. */
  #aside(robot: number, boldness: number): Pose {
    const { space } = this.#tests, random = this.#random, at = this.#at, next = this.#next;
    const { start, bounds, clearance } = this.#scene;
    if (boldness === 0) return [...start[robot]];
    const least = Math.min(Math.max(space.robotRadius(robot), clearance) / space.diameter, 1 / 4);
    space.writeRobot(robot, start[robot], at);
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

export function meetsGoal({ goal, goalRadii, bounds }: Scene, robot: number, pose: Pose): boolean {
  const radius = goalRadii[robot], wanted = goal[robot];
  if (radius === null) {
    return pose.every((value, i) => Math.abs(value - wanted[i]) <= (i < bounds.min.length ? 0 : 1e-12));
  }
  return Math.hypot(...bounds.min.map((_, axis) => pose[axis] - wanted[axis])) <= radius;
}
