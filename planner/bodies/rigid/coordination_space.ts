import type { Arena } from "../../kernels/arena.ts";
import type { Pose } from "../../model/problem.ts";
import type { Scene } from "./scene.ts";
import { BoundedFleet } from "./bounded_fleet.ts";
import type { MetricSettings } from "../../model/settings.ts";
import { PoseSpace } from "./pose_space.ts";
import { type Config, copyRobot, type Direction, OUT_OF_BOUNDS, type Space } from "../space.ts";
import type { Ends } from "../fleet.ts";

/** Stands in for a robot's size, as a share of its line, where admission needs a shortest hop. */
const NOMINAL_RADIUS = 0.01;

/** How far along its line each pose is that this space has given out. A robot that stays has no other sign of it. */
const progressOf = new WeakMap<Pose, number>();

export const coordinatesOf = (waypoint: Pose[]): number[] => waypoint.map((pose) => progressOf.get(pose)!);

/**
 * The paper's appendix: [0,1]^N, where each coordinate is how far a robot has come along its own straight
 * motion from start to goal. A straight edge here is a straight edge of poses, and is tested as one.
 */
export class CoordinationSpace extends BoundedFleet implements Space {
  readonly #poses: PoseSpace;
  readonly #start: Config;
  readonly #goal: Config;
  readonly #goalPoses: Pose[];
  readonly #startToGoal: Direction;
  readonly #from: Config;
  readonly #to: Config;
  readonly #ray: Direction;

  constructor(arena: Arena, scene: Scene, settings: MetricSettings, { start, goal }: Ends) {
    super(
      arena,
      { min: [0], max: [1] },
      scene.start.map(() => 0),
      { translations: 1, rotations: 0 },
      settings,
    );
    const poses = this.#poses = new PoseSpace(arena, scene, settings);
    this.#start = poses.store(start);
    this.#goal = poses.store(goal);
    this.#goalPoses = goal;
    this.#from = arena.allocate(poses.size);
    this.#to = arena.allocate(poses.size);
    this.#ray = arena.allocate(poses.directionSize);
    this.#startToGoal = arena.allocate(poses.directionSize);
    poses.directionTo(this.#start, this.#goal, this.#startToGoal);
  }

  /** It takes the ends, and the waypoints that {@link load} gave. */
  store(waypoint: Pose[], config: Config = this.arena.allocate(this.size)): Config {
    const progress = (pose: Pose): number => progressOf.get(pose) ?? Number(waypoint === this.#goalPoses);
    this.arena.f64.set(waypoint.map(progress), config);
    return config;
  }

  load(config: Config): Pose[] {
    const point = this.arena.f64.subarray(config, config + this.size);
    point.forEach((progress, robot) => this.#place(robot, progress, this.#from));
    const waypoint = this.#poses.load(this.#from);
    waypoint.forEach((pose, robot) => progressOf.set(pose, point[robot]));
    return waypoint;
  }

  #place(robot: number, progress: number, out: Config): void {
    if (progress === 0 || progress === 1) {
      copyRobot(this.#poses, robot, progress ? this.#goal : this.#start, out);
    } else this.#poses.interpolateRobot(robot, this.#start, this.#goal, progress, out);
  }

  #placeRobot(robot: number, from: Config, to: Config): void {
    this.#place(robot, this.arena.f64[from + robot], this.#from);
    this.#place(robot, this.arena.f64[to + robot], this.#to);
  }

  robotRadius(): number {
    return NOMINAL_RADIUS;
  }

  edgeFree(from: Config, to: Config): boolean {
    for (let robot = 0; robot < this.robots; robot++) {
      if (!this.robotInBounds(robot, to)) return false;
      this.#placeRobot(robot, from, to);
    }
    return this.#poses.edgeFree(this.#from, this.#to);
  }

  firstContact(from: Config, direction: Direction): number {
    const { arena } = this, block = this.#poses.directionSize / this.robots;
    arena.copy(this.#startToGoal, this.#ray, this.#poses.directionSize);
    for (let robot = 0; robot < this.robots; robot++) {
      this.#place(robot, arena.f64[from + robot], this.#from);
      arena.scale(this.#ray + robot * block, block, arena.f64[direction + robot]);
    }
    return this.#poses.freeTime(this.#from, this.#ray, this.timeInBounds(from, direction));
  }

  /** A robot whose line is an exact half turn could be traced one way round and placed the other. */
  override rayIsEdge(): boolean {
    return this.#poses.rayIsEdge(this.#startToGoal, 1);
  }

  holdEdge(slot: number, from: Config, to: Config): void {
    for (let robot = 0; robot < this.robots; robot++) this.#placeRobot(robot, from, to);
    this.#poses.holdEdge(slot, this.#from, this.#to);
  }

  holdRobot(slot: number, robot: number, from: Config, to: Config): void {
    this.#placeRobot(robot, from, to);
    this.#poses.holdRobot(slot, robot, this.#from, this.#to);
  }

  blocker(slot: number, robot: number, from: Config, to: Config): number {
    if (!this.robotInBounds(robot, to)) return OUT_OF_BOUNDS;
    this.#placeRobot(robot, from, to);
    return this.#poses.blocker(slot, robot, this.#from, this.#to);
  }
}
