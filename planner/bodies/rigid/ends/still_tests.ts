import type { Scene } from "../scene.ts";
import type { Arena } from "../../../kernels/arena.ts";
import type { Pose } from "../../../model/problem.ts";
import { PoseSpace } from "../pose_space.ts";
import { type Config, FREE } from "../../space.ts";

/** In sizes of the scene: where a robot that has no place yet waits, out of everyone's reach. */
const PARKING = 100;

/** Tests of robots that stand, some of which may have no place yet. Tethers are left to the caller. */
export class StillTests {
  readonly space: PoseSpace;
  readonly #scene: Scene;
  readonly #held: Config;
  readonly #trial: Config;

  constructor(arena: Arena, scene: Scene) {
    const untethered = { ...scene, problem: { ...scene.problem, tethers: [] } };
    this.#scene = scene;
    this.space = new PoseSpace(arena, untethered, { rotationWeight: 1, metric: "l2" });
    this.#held = this.space.store(scene.start);
    this.#trial = this.space.store(scene.start);
  }

  hold(poses: (Pose | undefined)[]): void {
    const { start, geometry: { centre, size } } = this.#scene;
    this.space.write(
      poses.map((pose, robot) => pose ?? start[robot].with(0, centre[0] + PARKING * size)),
      this.#held,
    );
    this.space.holdEdge(0, this.#held, this.#held);
  }

  /** What keeps the robot from standing there with the whole clearance: a body, OUT_OF_BOUNDS, or FREE. */
  fault(robot: number, pose: Pose): number {
    this.space.writeRobot(robot, pose, this.#trial);
    return this.space.crowder(0, robot, this.#trial);
  }

  /** Puts the robot there if it fits. */
  place(robot: number, pose: Pose): boolean {
    if (this.fault(robot, pose) !== FREE) return false;
    this.space.holdRobot(0, robot, this.#trial, this.#trial);
    return true;
  }
}
