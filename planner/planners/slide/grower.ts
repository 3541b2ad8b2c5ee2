import { Neighbors } from "../../nearest/neighbors.ts";
import type { Random } from "../../sampling/random.ts";
import type { Insertion } from "../trees/rewiring.ts";
import type { Node, Tree } from "../trees/tree.ts";
import type { Config, Space } from "../../bodies/space.ts";
import type { PoseIndex } from "./pose_index.ts";
import type { Slider } from "./slider.ts";

/** In the robot's size: how far apart landmarks lie along a slide, and how far from all others one must be. */
const SPACING = 0.25, NOVELTY = 0.05;
/** How many landmarks compete in each way of choosing one. */
const RIVALS = { near: 8, fresh: 8, late: 3 };
/** In uses. */
const PROMISE_OF_CONTACT = 0.5;

/**
 * Grows one tree by slides. Every step is a node, but only landmarks, a few steps apart, are indexed and
 * slid from. A landmark's promise is higher the more contacts it has, as in a passage, and falls each time it
 * is used.
 */
export class Grower {
  /** Steps spent on exploring since {@link refocus}. */
  effort = 0;
  readonly #near = new Neighbors(RIVALS.near);
  /** Oldest first; those from `#focus` on are fresh. */
  readonly #landmarks: Node[];
  readonly #promises = new Map<Node, number>();
  #focus = 0;

  constructor(
    private space: Space,
    private random: Random,
    readonly tree: Tree,
    private index: PoseIndex,
    private insertion: Insertion,
  ) {
    this.#landmarks = [tree.root];
  }

  get freshLandmarks(): number {
    return this.#landmarks.length - this.#focus;
  }

  /**
   * Starts a new stage of the search at a landmark. What came before stays in the tree but is no longer
   * fresh.
   */
  refocus(node: Node): void {
    this.#focus = this.#landmarks.push(node) - 1;
    this.effort = 0;
  }

  anyLandmark(): Node {
    return this.#landmarks[this.random.below(this.#landmarks.length)];
  }

  /**
   * Voronoi's bias, shared among neighbours: the nearest alone is often a dead end that would be tried for
   * ever.
   */
  chooseNear(target: Config): Node {
    const near = this.#near;
    this.tree.neighbors(target, near);
    return this.#choose(near.count, (i) => near.configs[i]);
  }

  /**
   * The most promising of a few fresh landmarks. If `isLate`, every power of two in age is as likely as
   * another.
   */
  chooseFresh(isLate: boolean): Node {
    const random = this.random, landmarks = this.#landmarks, count = this.freshLandmarks;
    const age = (): number => isLate ? Math.floor(random.logUniform(1, count + 1)) : 1 + random.below(count);
    return this.#choose(isLate ? RIVALS.late : RIVALS.fresh, () => landmarks[landmarks.length - age()]);
  }

  #choose(count: number, candidate: (index: number) => Node): Node {
    let chosen = 0, most = -Infinity;
    for (let i = 0; i < count; i++) {
      const node = candidate(i), promise = this.#promises.get(node) ?? 0;
      if (promise <= most) continue;
      chosen = node;
      most = promise;
    }
    this.#promises.set(chosen, most - 1);
    return chosen;
  }

  /** Adds a landmark at the end of a proved edge, or with none a root. */
  add(from: Node, config: Config): Node {
    const node = from ? this.insertion.insert(this.tree, from, config) : this.tree.add(0, config, 0);
    this.#landmarks.push(node);
    return node;
  }

  /**
   * Adds the slider's first `count` steps, which began at `from`, and returns the last node added, or
   * `from`. Unless `isNeeded`, the steps after the last that broke new ground are dropped: slides tend to
   * end in the same few hollows, which would fill with nodes.
   */
  keep(from: Node, { steps, scale }: Slider, count: number, isNeeded: boolean): Node {
    const marks: number[] = [];
    for (let i = 0, since = 0; i < count; i++) {
      since += steps[i].length;
      const isLast = i === count - 1;
      if (since < SPACING * scale && !isLast) continue;
      since = 0;
      if (isLast && isNeeded || this.index.gapTo(steps[i].end) > NOVELTY * scale) marks.push(i);
    }
    let node = from, next = 0;
    for (const mark of marks) {
      for (; next < mark; next++) {
        const { end } = steps[next];
        node = this.tree.add(node, end, this.space.distance(node, end, Infinity), false);
      }
      node = this.add(node, steps[next++].end);
      this.#promises.set(node, PROMISE_OF_CONTACT * steps[mark].contacts);
    }
    return node;
  }
}
