import type { Space } from "../../bodies/space.ts";
import type { Forest } from "./forest.ts";
import type { Node, Tree } from "./tree.ts";

/** How a new node tries to reach the other tree, which without Connect is the goal alone. */
export interface Connection {
  attempt(tree: Tree, node: Node): void;
  /** An attempt of many rounds takes an iteration for each, so that limits and cancelling can come between. */
  readonly unfinished?: boolean;
  /** Plays the next round, and says whether it added a node or joined the trees. */
  proceed?(): boolean;
  /** The fewest robots that any attempt has left to cross. */
  readonly robotsLeft?: number;
}

/** The paper's: one direct edge, of any length, to the nearest node. */
export class DirectConnection implements Connection {
  constructor(private space: Space, private forest: Forest) {}

  attempt(tree: Tree, node: Node): void {
    const target = this.forest.opposite(tree).nearest(node);
    if (this.space.edgeFree(node, target)) this.forest.join(tree, node, target);
  }
}
