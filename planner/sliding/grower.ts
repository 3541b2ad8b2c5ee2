import type { Insertion } from "../search/rewiring.ts";
import type { Node, Tree } from "../search/tree.ts";
import type { Config, Space } from "../spaces/space.ts";
import type { PoseIndex } from "./pose_index.ts";
import type { Slider } from "./slider.ts";
import { stat, T } from "./tune.ts";

/** Grows one tree by slides. Every stride is a node, but only a few that are far enough apart are indexed. */
export class Grower {
  readonly tree: Tree;
  /** The indexed nodes, oldest first. */
  readonly landmarks: Node[];
  /** Strides that have been spent on exploring from this tree. */
  effort = 0;
  readonly #space: Space;
  readonly #index: PoseIndex;
  readonly #insertion: Insertion;

  constructor(space: Space, tree: Tree, index: PoseIndex, insertion: Insertion) {
    this.tree = tree;
    this.landmarks = [tree.root];
    this.#space = space;
    this.#index = index;
    this.#insertion = insertion;
  }

  /** Adds a landmark at the end of a proved edge. */
  add(from: Node, config: Config): Node {
    const node = this.#insertion.insert(this.tree, from, config);
    this.landmarks.push(node);
    stat("kept");
    return node;
  }

  /**
   * Adds the slider's first `count` strides, which began at `from`, and returns the last node added, or `from`.
   * Unless `isNeeded`, the strides after the last that broke new ground are dropped: slides tend to end in the
   * same few hollows, which would fill with nodes.
   */
  keep(from: Node, { trail, lengths, scale }: Slider, count: number, isNeeded: boolean): Node {
    const marks: number[] = [];
    for (let i = 0, since = 0; i < count; i++) {
      since += lengths[i];
      const isLast = i === count - 1;
      if (since < T.spacing * scale && !isLast) continue;
      since = 0;
      if (isLast && isNeeded || this.#index.gapTo(trail[i]) > T.novel * scale) marks.push(i);
    }
    let node = from, next = 0;
    for (const mark of marks) {
      for (; next < mark; next++) {
        node = this.tree.add(node, trail[next], this.#space.distance(node, trail[next], Infinity), false);
      }
      node = this.add(node, trail[next++]);
    }
    return node;
  }
}
