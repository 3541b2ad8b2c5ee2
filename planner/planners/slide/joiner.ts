import type { Random } from "../../sampling/random.ts";
import type { Forest } from "../trees/forest.ts";
import type { Node } from "../trees/tree.ts";
import type { PoseSpace } from "../../bodies/rigid/pose_space.ts";
import { type Config, sameRobot } from "../../bodies/space.ts";
import type { Grower } from "./grower.ts";
import type { Slider } from "./slider.ts";
import { DRIVEN, HELD } from "./twists.ts";

/** Work that pauses after each slide or straight step, and says whether that added to a tree. */
export type Iterations = Generator<boolean, void, void>;

/** In place of one robot. */
export const ALL = -1;

/** Slides the trees toward each other. A side is 0 for the start's tree and 1 for the goal's. */
export class Joiner {
  /** A node of each tree: the two that agree on the most robots. */
  readonly front: Node[];
  /** The robots on which those two differ. */
  apart: number[];
  readonly #roles: Uint8Array;

  constructor(
    private space: PoseSpace,
    private random: Random,
    private forest: Forest,
    private growers: Grower[],
    private slider: Slider,
  ) {
    this.#roles = new Uint8Array(space.robots);
    this.front = [forest.start.root, forest.goal.root];
    this.apart = this.#differing(forest.start.root, forest.goal.root);
  }

  /**
   * Slides from a node of one side toward a node of the other: all robots at once, or else the robot `first`,
   * which must arrive. Then each that is left tries alone, and again whenever another has arrived, so that
   * parts which lock each other find their order. A robot that fails goes back to where it was.
   */
  *join(side: number, from: Node, target: Node, first: number): Iterations {
    const slider = this.slider;
    let node = this.#slide(side, from, target, first);
    yield node !== from;
    if (this.space.robots === 1 || first !== ALL && !slider.arrived) return;
    // Where a joint slide ends, parts may be half way home or jammed together.
    if (!slider.arrived && this.random.uniform() < 0.5) node = from;
    for (let hasMoved = true; node && hasMoved;) {
      hasMoved = false;
      const robots = this.#differing(node, target);
      this.random.shuffle(robots);
      for (const robot of robots) {
        const end = this.#slide(side, node, target, robot), hasGrown = end !== node;
        if (slider.arrived) [node, hasMoved] = [end, true];
        yield hasGrown;
      }
    }
    if (node) this.#offerFront(side, node, target);
  }

  #offerFront(side: number, node: Node, target: Node): void {
    const apart = this.#differing(node, target);
    if (apart.length > this.apart.length) return;
    this.front[side] = node;
    this.front[1 - side] = target;
    if (apart.length < this.apart.length) this.growers.forEach((grower, i) => grower.refocus(this.front[i]));
    this.apart = apart;
  }

  /** Returns the node at which the slide ended, or 0 if it joined the trees. */
  #slide(side: number, from: Node, target: Node, robot: number): Node {
    const slider = this.slider, grower = this.growers[side];
    this.#roles.fill(robot === ALL ? DRIVEN : HELD);
    if (robot !== ALL) this.#roles[robot] = DRIVEN;
    slider.slide(from, target, this.#roles);
    const joins = slider.arrived &&
      this.#differing(slider.steps[slider.count - 1].end, target).length === 0;
    const node = grower.keep(from, slider, slider.count - Number(joins), slider.arrived);
    if (joins) this.forest.join(grower.tree, node, target);
    return joins ? 0 : node;
  }

  #differing(a: Config, b: Config): number[] {
    const robots: number[] = [];
    for (let robot = 0; robot < this.space.robots; robot++) {
      if (!sameRobot(this.space, robot, a, b)) robots.push(robot);
    }
    return robots;
  }
}
