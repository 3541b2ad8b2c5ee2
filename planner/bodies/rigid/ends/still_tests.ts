import type { Scene } from "../scene.ts";
import type { Arena } from "../../../kernels/arena.ts";
import type { Pose } from "../../../model/problem.ts";
import { PoseSpace } from "../pose_space.ts";
import { type Config, FREE, OUT_OF_BOUNDS } from "../../space.ts";
import type { End } from "../../../model/contact.ts";
import { tetherHolds, tetherOffset } from "../tethers.ts";
import { InputError } from "../../../model/input_error.ts";
import { figure, nameBodyAt } from "../../../model/wording.ts";

/** In sizes of the scene: where a robot that has no place yet waits, out of everyone's reach. */
const PARKING = 100;

/** The goals that are poses. The other robots have no place yet. */
export function exactGoals({ goal, goalRadii }: Scene): (Pose | undefined)[] {
  return goal.map((pose, robot) => goalRadii[robot] === null ? pose : undefined);
}

/** Tests of robots that stand, some of which may have no place yet. */
export class StillTests {
  readonly space: PoseSpace;
  readonly #held: Config;
  readonly #trial: Config;

  constructor(arena: Arena, private scene: Scene) {
    const untethered = { ...scene, problem: { ...scene.problem, tethers: [] } };
    this.space = new PoseSpace(arena, untethered, { rotationWeight: 1, metric: "l2" });
    this.#held = this.space.store(scene.start);
    this.#trial = this.space.store(scene.start);
  }

  hold(poses: (Pose | undefined)[]): void {
    const { start, geometry: { centre, size } } = this.scene;
    this.space.store(
      poses.map((pose, robot) => pose ?? start[robot].with(0, centre[0] + PARKING * size)),
      this.#held,
    );
    this.space.holdEdge(0, this.#held, this.#held);
  }

  /** The robots that lack the clearance. Throws for one that is out of bounds or beyond a tether. */
  crowded(end: End, poses: (Pose | undefined)[]): number[] {
    const scene = this.scene;
    scene.problem.tethers?.forEach((tether, index) => {
      if (tether.robots.some((robot) => !poses[robot]) || tetherHolds(tether, poses as Pose[])) return;
      const span = figure(Math.hypot(...tetherOffset(tether, poses as Pose[])), 12);
      throw new InputError(
        `tethers[${index}]: its points are ${span} apart at the ${end}, beyond its length, ${tether.length}`,
      );
    });
    this.hold(poses);
    return [...poses.keys()].filter((robot) => {
      const fault = poses[robot] ? this.fault(robot, poses[robot]) : FREE;
      if (fault !== OUT_OF_BOUNDS) return fault !== FREE;
      const rule = scene.insets[robot] ? "the whole disc" : "its origin";
      throw new InputError(
        `the ${end} of ${nameBodyAt(scene.problem, robot)} is out of bounds: ${rule} must lie inside`,
      );
    });
  }

  /** What keeps the robot from standing there with a share of the clearance: a body, OUT_OF_BOUNDS, or FREE. */
  fault(robot: number, pose: Pose, share?: number): number {
    this.space.writeRobot(robot, pose, this.#trial);
    return this.space.crowder(0, robot, this.#trial, share);
  }

  place(robot: number, pose: Pose): void {
    this.space.writeRobot(robot, pose, this.#trial);
    this.space.holdRobot(0, robot, this.#trial, this.#trial);
  }
}
