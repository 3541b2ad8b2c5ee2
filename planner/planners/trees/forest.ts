import type { NearestIndex } from "../../nearest/index.ts";
import type { Random } from "../../sampling/random.ts";
import type { Config, Space } from "../../bodies/space.ts";
import { type Node, Tree } from "./tree.ts";

/** A junction is a proved edge between the trees: its length, then these i32 fields. */
const START_NODE = 2, GOAL_NODE = 3, NEXT_AT_START = 4, NEXT_AT_GOAL = 5, JUNCTION_WORDS = 3;

/** The start's tree, the goal's tree, and the best path through any junction between them. */
export class Forest {
  readonly start: Tree;
  readonly goal: Tree;
  /** Of the best path; infinite until there is one. */
  length = Infinity;
  #best = 0;
  /** The roots that the best path joins. */
  #from: Node;
  #to: Node;

  constructor(private space: Space, start: Config, goal: Config, indexes: NearestIndex[] = []) {
    this.start = new Tree(space, start, indexes[0]);
    this.goal = new Tree(space, goal, indexes[1]);
    this.#from = this.start.root;
    this.#to = this.goal.root;
    this.start.onCostChange = (node) => this.#review(this.start.junctions(node), NEXT_AT_START);
    this.goal.onCostChange = (node) => this.#review(this.goal.junctions(node), NEXT_AT_GOAL);
    if (space.distance(start, goal, Infinity) === 0) this.join(this.start, this.start.root, this.goal.root);
  }

  get nodes(): number {
    return this.start.size + this.goal.size;
  }

  opposite(tree: Tree): Tree {
    return tree === this.start ? this.goal : this.start;
  }

  /** Records a proved edge from a node of `tree` to a node of the other. */
  join(tree: Tree, node: Node, other: Node): void {
    const { arena } = this.space, junction = arena.allocate(JUNCTION_WORDS);
    const startNode = tree === this.start ? node : other, goalNode = tree === this.start ? other : node;
    arena.f64[junction] = this.space.distance(node, other, Infinity);
    arena.i32[2 * junction + START_NODE] = startNode;
    arena.i32[2 * junction + GOAL_NODE] = goalNode;
    arena.i32[2 * junction + NEXT_AT_START] = this.start.junctions(startNode);
    arena.i32[2 * junction + NEXT_AT_GOAL] = this.goal.junctions(goalNode);
    this.start.setJunctions(startNode, junction);
    this.goal.setJunctions(goalNode, junction);
    this.#consider(junction);
  }

  /** Costs only fall, so looking again at the junctions of each cheapened node keeps the best one known. */
  #review(first: number, next: number): void {
    for (let at = first; at; at = this.space.arena.i32[2 * at + next]) this.#consider(at);
  }

  #consider(junction: number): void {
    const { f64, i32 } = this.space.arena;
    const length = this.start.cost(i32[2 * junction + START_NODE]) + f64[junction] +
      this.goal.cost(i32[2 * junction + GOAL_NODE]);
    if (length >= this.length) return;
    this.length = length;
    this.#best = junction;
    this.#from = this.start.branch(i32[2 * junction + START_NODE]).at(-1)!;
    this.#to = this.goal.branch(i32[2 * junction + GOAL_NODE]).at(-1)!;
  }

  /** Uniform, or if `isInformed` and there is a path, from where a shorter one can lie. */
  drawSample(random: Random, isInformed: boolean, out: Config): void {
    if (isInformed && this.length < Infinity) {
      this.space.sampleInformed(random, this.#from, this.#to, this.length, out);
    } else {
      this.space.sample(random, out);
    }
  }

  /** Whether a path through the configuration could be shorter than the best. */
  couldImprove(config: Config): boolean {
    const space = this.space, { length } = this;
    if (length === Infinity) return true;
    const fromStart = space.distance(this.#from, config, length);
    return fromStart + space.distance(config, this.#to, length - fromStart) <= length;
  }

  /** The best path's nodes from start to goal; empty if there is none. */
  path(): Node[] {
    if (!this.#best) return [];
    const { i32 } = this.space.arena;
    const outward = this.start.branch(i32[2 * this.#best + START_NODE]).reverse();
    return outward.concat(this.goal.branch(i32[2 * this.#best + GOAL_NODE]));
  }
}
