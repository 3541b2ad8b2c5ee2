import type { Random } from "../../../sampling/random.ts";
import { type Config, copyRobot, FREE, type Space } from "../../../bodies/space.ts";

const SLOT = 0;
/** A hop is at least this share of the space's diameter long, even for a robot that is a point. */
const SHORTEST_HOP = 1e-4;

/**
 * Builds one proved edge a robot at a time. All start still. A robot's motion is admitted if it is free
 * against the obstacles, the motions admitted so far and the robots still standing. So every pair is tested
 * in its final motions when the later of the two is admitted.
 */
export class Admission {
  /** Where the edge ends. */
  readonly end: Config;
  admitted = 0;
  readonly #wanted: Config;
  #from: Config = 0;

  constructor(private space: Space, private random: Random) {
    this.end = space.arena.allocate(space.size);
    this.#wanted = space.arena.allocate(space.size);
  }

  begin(from: Config): void {
    this.#from = from;
    this.admitted = 0;
    this.space.arena.copy(from, this.end, this.space.size);
    this.space.holdEdge(SLOT, from, from);
  }

  /** Lets the robot go to its pose in `wanted` if it can. Returns what blocked it, or FREE. */
  admit(robot: number, wanted: Config): number {
    const space = this.space, blocker = space.blocker(SLOT, robot, this.#from, wanted);
    if (blocker === FREE) {
      space.holdRobot(SLOT, robot, this.#from, wanted);
      copyRobot(space, robot, wanted, this.end);
      this.admitted++;
    }
    return blocker;
  }

  /**
   * Tries random motions of every scale, from half the robot's radius to a quarter of the space. Unless
   * `toward` is 0, only those count that bring the robot nearer to its pose there.
   */
  hop(robot: number, tries: number, toward: Config): void {
    const space = this.space, random = this.random, longest = space.diameter / 4;
    const shortest = Math.min(
      Math.max(space.robotRadius(robot) / 2, SHORTEST_HOP * space.diameter),
      longest / 4,
    );
    const before = toward ? space.robotDistanceSquared(robot, this.#from, toward) : 0;
    for (let i = 0, draws = 0; i < tries && draws < 4 * tries; draws++) {
      const length = random.logUniform(shortest, longest), turn = random.uniform();
      // A robot that failed is likely hemmed in, where a smaller turn fits more often.
      const angle = Math.PI * (i === 0 ? turn : turn * random.uniform());
      space.displaceRobot(random, robot, this.#from, length, angle, this.#wanted);
      if (toward && space.robotDistanceSquared(robot, this.#wanted, toward) >= before) continue;
      if (this.admit(robot, this.#wanted) === FREE) return;
      i++;
    }
  }
}
