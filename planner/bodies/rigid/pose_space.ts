import type { Arena } from "../../kernels/arena.ts";
import { Collider } from "../../collision/collider.ts";
import { MOTION } from "../../collision/layout.ts";
import { type Pose, type SpaceName, spatialPose } from "../../model/problem.ts";
import type { Random } from "../../sampling/random.ts";
import type { Scene } from "./scene.ts";
import { BoundedFleet } from "./bounded_fleet.ts";
import type { Freedoms } from "./fleet_metric.ts";
import type { MetricSettings } from "../../model/settings.ts";
import { hasShortArc, sameQuaternion } from "../../geometry/quaternion.ts";
import { type Config, type Direction, FREE, OUT_OF_BOUNDS, type Space, UNKNOWN_BODY } from "../space.ts";
import { gatherTethered } from "./tethered_sampling.ts";
import { Tethers } from "./tethers.ts";
import { TurnLimits } from "./turn_limits.ts";

const FREEDOMS: Record<SpaceName, Freedoms> = {
  r2: { translations: 2, rotations: 0 },
  se2: { translations: 2, rotations: 1 },
  se3: { translations: 3, rotations: 3 },
};

/** The frame for one-off tests; held slots come after it. */
const TEST_FRAME = 0;

/** R^2N, SE(2)^N and SE(3)^N with a scene's bodies in them. */
export class PoseSpace extends BoundedFleet implements Space {
  readonly #collider: Collider;
  readonly #radii: number[];
  readonly #tethers: Tethers | undefined;

  constructor(arena: Arena, readonly scene: Scene, settings: MetricSettings) {
    super(
      arena,
      scene.bounds,
      scene.insets,
      FREEDOMS[scene.space],
      settings,
      TurnLimits.of(scene.rotations, scene.start),
    );
    this.#collider = Collider.of(scene.geometry, scene.clearance);
    this.#radii = scene.geometry.radii;
    const { tethers } = scene.problem;
    this.#tethers = tethers?.length ? new Tethers(tethers) : undefined;
  }

  store(waypoint: Pose[], config: Config = this.arena.allocate(this.size)): Config {
    waypoint.forEach((pose, robot) => this.writeRobot(robot, pose, config));
    return config;
  }

  writeRobot(robot: number, pose: Pose, config: Config): void {
    const block = this.rotations === 1 ? spatialPose(pose).toSpliced(2, 1) : pose;
    this.arena.f64.set(block, config + robot * this.block);
  }

  load(config: Config): Pose[] {
    const waypoint: Pose[] = [];
    for (let robot = 0; robot < this.robots; robot++) waypoint.push(this.loadRobot(robot, config));
    return waypoint;
  }

  loadRobot(robot: number, config: Config): Pose {
    const data = this.arena.f64, at = config + robot * this.block, x = data[at], y = data[at + 1];
    if (this.rotations === 0) return [x, y];
    const z = data[at + 4], w = data[at + 5];
    if (this.rotations === 1) return [x, y, Math.atan2(2 * z * w, w * w - z * z)];
    return [x, y, data[at + 2], data[at + 3], z, w, data[at + 6]];
  }

  /** The robot's pose in `config`, after turning it at random as far as it may turn. */
  randomPose(random: Random, robot: number, config: Config): Pose {
    this.randomizeRotation(random, robot, config);
    return this.loadRobot(robot, config);
  }

  override sample(random: Random, out: Config): void {
    super.sample(random, out);
    if (!this.#tethers) return;
    const poses = this.load(out);
    gatherTethered(random, this.#tethers.all, poses, this.translationSize);
    this.clampToBounds(this.store(poses, out));
  }

  robotRadius(robot: number): number {
    return this.#radii[robot];
  }

  /** Writes one robot's motion for the kernel. False if it is a half turn, which has no one short arc. */
  #writeMotion(motion: number, robot: number, from: Config, to: Config): boolean {
    const data = this.arena.f64, out = this.#collider.f64, shifts = this.translationSize;
    from += robot * this.block;
    to += robot * this.block;
    for (let axis = 0; axis < 3; axis++) {
      out[motion + MOTION.position + axis] = axis < shifts ? data[from + axis] : 0;
      out[motion + MOTION.velocity + axis] = axis < shifts ? data[to + axis] - data[from + axis] : 0;
    }
    if (!this.rotations) {
      // Fresh memory is zero, and nothing else writes the rest of a motion in this space.
      out[motion + MOTION.rotation + 3] = 1;
      return true;
    }
    for (let i = 0; i < 4; i++) {
      out[motion + MOTION.rotation + i] = data[from + shifts + i];
      out[motion + MOTION.toward + i] = data[to + shifts + i];
    }
    out[motion + MOTION.half] = sameQuaternion(data, from + shifts, to + shifts) ? 0 : -1;
    return hasShortArc(data, from + shifts, to + shifts);
  }

  /** Writes the robot's stretch of a ray, whose turn may be of any angle. */
  #writeRay(motion: number, robot: number, from: Config, direction: Direction, time: number): void {
    this.#writeMotion(motion, robot, from, from);
    const data = this.arena.f64, out = this.#collider.f64, shifts = this.translationSize;
    const block = direction + robot * this.directionBlock, spin = this.spin(block);
    for (let axis = 0; axis < shifts; axis++) {
      out[motion + MOTION.velocity + axis] = time * data[block + axis];
    }
    if (spin === 0) return;
    const unit = 1 / (spin * this.weight), z = unit * data[block + this.directionBlock - 1];
    const x = this.rotations === 3 ? unit * data[block + 3] : 0,
      y = this.rotations === 3 ? unit * data[block + 4] : 0;
    const at = motion + MOTION.rotation, qx = out[at], qy = out[at + 1], qz = out[at + 2], qw = out[at + 3];
    out[motion + MOTION.toward] = x * qw + y * qz - z * qy;
    out[motion + MOTION.toward + 1] = y * qw + z * qx - x * qz;
    out[motion + MOTION.toward + 2] = z * qw + x * qy - y * qx;
    out[motion + MOTION.toward + 3] = -(x * qx + y * qy + z * qz);
    out[motion + MOTION.half] = spin * time / 2;
  }

  edgeFree(from: Config, to: Config): boolean {
    const frame = this.#collider.frame(TEST_FRAME);
    for (let robot = 0; robot < this.robots; robot++) {
      if (!this.robotInBounds(robot, to)) return false;
      if (!this.#writeMotion(frame + robot * MOTION.size, robot, from, to)) return false;
    }
    if (this.#tethers && !this.#tethers.hold(this.#collider.f64, frame)) return false;
    return this.#collider.frameFree(frame);
  }

  firstContact(from: Config, direction: Direction): number {
    return this.freeTime(from, direction, this.timeInBounds(from, direction));
  }

  /** How much of the ray, up to `limit`, is proved free of bodies and within the tethers. */
  freeTime(from: Config, direction: Direction, limit: number): number {
    if (!(limit > 0)) return 0;
    const frame = this.#collider.frame(TEST_FRAME);
    for (let robot = 0; robot < this.robots; robot++) {
      this.#writeRay(frame + robot * MOTION.size, robot, from, direction, limit);
    }
    const taut = this.#tethers?.firstTaut(this.#collider.f64, frame) ?? 1;
    return limit * Math.min(taut, this.#collider.firstContact(frame));
  }

  holdEdge(slot: number, from: Config, to: Config): void {
    const frame = this.#collider.frame(slot + 1);
    for (let robot = 0; robot < this.robots; robot++) {
      this.#writeMotion(frame + robot * MOTION.size, robot, from, to);
    }
    this.#collider.refresh(frame, 0, this.robots);
  }

  holdRobot(slot: number, robot: number, from: Config, to: Config): void {
    const frame = this.#collider.frame(slot + 1);
    this.#writeMotion(frame + robot * MOTION.size, robot, from, to);
    this.#collider.refresh(frame, robot, robot + 1);
  }

  blocker(slot: number, robot: number, from: Config, to: Config): number {
    if (!this.robotInBounds(robot, to)) return OUT_OF_BOUNDS;
    if (!this.#writeMotion(this.#collider.trial, robot, from, to)) return UNKNOWN_BODY;
    const collider = this.#collider, frame = collider.frame(slot + 1);
    const holder = this.#tethers?.holder(collider.f64, frame, robot, collider.trial) ?? FREE;
    return holder === FREE ? collider.blocker(frame, robot) : holder;
  }

  /** Whether the motion would be free if the other robots were gone. */
  freeAlone(robot: number, from: Config, to: Config): boolean {
    return this.robotInBounds(robot, to) && this.#writeMotion(this.#collider.trial, robot, from, to) &&
      this.#collider.obstacleBlocker(robot) === FREE;
  }

  /** As {@link blocker} for a robot that stands, but it must have this share of the clearance: by default, all. */
  crowder(slot: number, robot: number, config: Config, share = 1 - 1e-6): number {
    return this.#collider.demanding(share, () => this.blocker(slot, robot, config, config));
  }
}
