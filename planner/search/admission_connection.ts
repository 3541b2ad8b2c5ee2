import type { Random } from "../random.ts";
import { type Config, sameRobot, type Space } from "../spaces/space.ts";
import { Admission } from "../steering/admission.ts";
import type { Connection } from "./connection.ts";
import type { Forest } from "./forest.ts";
import type { Insertion } from "./rewiring.ts";
import type { Node, Tree } from "./tree.ts";

export interface AdmissionParts {
  space: Space;
  random: Random;
  forest: Forest;
  insertion: Insertion;
  /** Whether the goal's tree may grow. */
  connect: boolean;
  isWanted(config: Config): boolean;
  mustStop(): boolean;
}

const HOP_TRIES = 4;
/** The chance that a robot in a straggler's way hops too. */
const GIVE_WAY = 0.3;
/** Hops without a new fewest stragglers before giving up, for each robot that has met its other self. */
const PATIENCE = 4;

/**
 * HARA's connection. Two fronts, one in each tree, start at the new node and its nearest. Every robot that
 * differs between them wants to cross, and those admitted do. When none can, only these stragglers and some
 * of their blockers hop, on the two fronts in turn, so the robots that have met are not shaken apart again.
 */
export class AdmissionConnection implements Connection {
  readonly #parts: AdmissionParts;
  readonly #admission: Admission;
  /** The stragglers come first; blockers that are to hop with them follow. */
  readonly #robots: Int32Array;
  readonly #blockers: Int32Array;
  readonly #listed: Uint8Array;

  constructor(parts: AdmissionParts) {
    const { robots } = parts.space;
    this.#parts = parts;
    this.#admission = new Admission(parts.space, parts.random);
    this.#robots = new Int32Array(robots);
    this.#blockers = new Int32Array(robots);
    this.#listed = new Uint8Array(robots);
  }

  attempt(tree: Tree, node: Node): void {
    const { space, forest, insertion, connect, isWanted, mustStop } = this.#parts,
      admission = this.#admission;
    let near = node, far = forest.opposite(tree).nearest(node);
    let fewest = space.robots, fruitless = 0;
    do {
      const stragglers = this.#cross(near, far);
      if (admission.admitted === stragglers) return forest.join(tree, near, far);
      if (admission.admitted === 0) {
        fruitless = stragglers < fewest ? 0 : fruitless + 1;
        fewest = Math.min(fewest, stragglers);
        if (fruitless > PATIENCE * (space.robots - fewest)) return;
        if (connect) {
          const front = near;
          near = far;
          far = front;
          tree = forest.opposite(tree);
        }
        this.#scatter(near, stragglers);
      }
      if (!isWanted(admission.end)) return;
      if (admission.admitted > 0) near = insertion.insert(tree, near, admission.end);
    } while (!mustStop());
  }

  /** Admits whichever robots can go straight from `near` to `far`, and returns how many wanted to. */
  #cross(near: Node, far: Node): number {
    const { space, random } = this.#parts, robots = this.#robots;
    let count = 0;
    for (let robot = 0; robot < space.robots; robot++) {
      this.#listed[robot] = sameRobot(space, robot, near, far) ? 0 : 1;
      if (this.#listed[robot]) robots[count++] = robot;
    }
    random.shuffle(robots, count);
    this.#admission.begin(near);
    for (let i = 0; i < count; i++) this.#blockers[i] = this.#admission.admit(robots[i], far);
    return count;
  }

  #scatter(front: Node, stragglers: number): void {
    const { space, random } = this.#parts, robots = this.#robots;
    let count = stragglers;
    for (let i = 0; i < stragglers; i++) {
      const blocker = this.#blockers[i];
      const canGiveWay = blocker >= 0 && blocker < space.robots && !this.#listed[blocker];
      if (canGiveWay && random.uniform() < GIVE_WAY) {
        this.#listed[blocker] = 1;
        robots[count++] = blocker;
      }
    }
    random.shuffle(robots, count);
    this.#admission.begin(front);
    for (let i = 0; i < count; i++) this.#admission.hop(robots[i], HOP_TRIES);
  }
}
