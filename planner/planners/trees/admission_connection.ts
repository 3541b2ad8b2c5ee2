import type { Random } from "../../sampling/random.ts";
import { type Config, FREE, sameRobot, type Space } from "../../bodies/space.ts";
import { Admission } from "./steering/admission.ts";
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
}

/** While more than this share of the stragglers cross in a round, the rest just wait for them to clear. */
const FLOWING = 0.3;
const HOP_TRIES = 6;
/** The chance that a straggler's hop must bring it nearer. The others are what gets it out of a dead end. */
const GREED = 0.55;
/** The chance that a robot in a straggler's way hops too, once the number of stragglers has stopped falling. */
const GIVE_WAY = 0.5;
const STALLED_ROUNDS = 12;
/** Rounds without a new fewest stragglers before giving up, for each robot that has met its other self. */
const PATIENCE = 4;

/**
 * HARA's connection. Two fronts, one in each tree, start at the new node and its nearest. In each round every
 * robot that differs between them wants to cross, and those admitted do. When few can, only the stragglers
 * and some of their blockers hop, on the two fronts in turn, so robots that have met are not shaken apart.
 */
export class AdmissionConnection implements Connection {
  unfinished = false;
  robotsLeft = Infinity;
  readonly #admission: Admission;
  /** The stragglers, each with what blocked it; and whether a robot has had its turn in this round. */
  readonly #stragglers: Int32Array;
  readonly #blockers: Int32Array;
  readonly #served: Uint8Array;
  /** The front that moves next, in its tree, and the other. */
  #tree: Tree;
  #near: Node = 0;
  #far: Node = 0;
  #fewest = 0;
  #fruitless = 0;

  constructor(private parts: AdmissionParts) {
    const { robots } = parts.space;
    this.#tree = parts.forest.start;
    this.#admission = new Admission(parts.space, parts.random);
    this.#stragglers = new Int32Array(robots);
    this.#blockers = new Int32Array(robots);
    this.#served = new Uint8Array(robots);
  }

  attempt(tree: Tree, node: Node): void {
    this.#tree = tree;
    this.#near = node;
    this.#far = this.parts.forest.opposite(tree).nearest(node);
    this.#fewest = this.parts.space.robots;
    this.#fruitless = 0;
    this.proceed();
  }

  proceed(): boolean {
    const { space, forest, insertion, connect, isWanted } = this.parts, admission = this.#admission;
    const wanting = this.#cross(), left = wanting - admission.admitted;
    this.unfinished = false;
    if (left === 0) {
      forest.join(this.#tree, this.#near, this.#far);
      return true;
    }
    this.#fruitless = left < this.#fewest ? 0 : this.#fruitless + 1;
    this.#fewest = Math.min(this.#fewest, left);
    this.robotsLeft = Math.min(this.robotsLeft, left);
    if (this.#fruitless > PATIENCE * (space.robots - this.#fewest)) return false;
    const isStuck = admission.admitted <= FLOWING * wanting;
    if (isStuck) this.#scatter(wanting);
    if (!isWanted(admission.end)) return false;

    const reached = admission.admitted > 0
      ? insertion.insert(this.#tree, this.#near, admission.end)
      : this.#near;
    const swaps = isStuck && connect;
    this.#near = swaps ? this.#far : reached;
    this.#far = swaps ? reached : this.#far;
    if (swaps) this.#tree = forest.opposite(this.#tree);
    this.unfinished = true;
    return admission.admitted > 0;
  }

  /** Admits whichever robots can go straight to the far front, and returns how many wanted to. */
  #cross(): number {
    const { space, random } = this.parts, stragglers = this.#stragglers;
    let count = 0;
    for (let robot = 0; robot < space.robots; robot++) {
      this.#served[robot] = sameRobot(space, robot, this.#near, this.#far) ? 0 : 1;
      if (this.#served[robot]) stragglers[count++] = robot;
    }
    random.shuffle(stragglers, count);
    this.#admission.begin(this.#near);
    for (let i = 0; i < count; i++) this.#blockers[i] = this.#admission.admit(stragglers[i], this.#far);
    return count;
  }

  #scatter(count: number): void {
    const { space, random } = this.parts, admission = this.#admission;
    for (let i = 0; i < count; i++) {
      const blocker = this.#blockers[i];
      if (blocker === FREE) continue;
      admission.hop(this.#stragglers[i], HOP_TRIES, random.uniform() < GREED ? this.#far : 0);
      const canGiveWay = blocker >= 0 && blocker < space.robots && !this.#served[blocker];
      if (canGiveWay && this.#fruitless >= STALLED_ROUNDS && random.uniform() < GIVE_WAY) {
        this.#served[blocker] = 1;
        admission.hop(blocker, HOP_TRIES, 0);
      }
    }
  }
}
