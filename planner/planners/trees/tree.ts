import type { Arena } from "../../kernels/arena.ts";
import type { NearestIndex } from "../../nearest/index.ts";
import { Neighbors } from "../../nearest/neighbors.ts";
import type { SavedTree } from "../../model/result.ts";
import type { Config, Space } from "../../bodies/space.ts";

/** A node is the offset of its configuration; its fields lie just before. 0 is no node. */
export type Node = Config;

const HEADER_WORDS = 6;
/** Offsets back from the node, in f64 and then in i32. */
const COST = -1, EDGE_LENGTH = -2;
const PARENT = -5, FIRST_CHILD = -6, NEXT_SIBLING = -7, PREVIOUS_SIBLING = -8, OLDER = -9;
const JUNCTIONS = -10, MARK = -11;

/** A search tree in the arena. Invariant: a node's cost is its parent's plus the length of the edge between. */
export class Tree {
  /** The first of its roots, which have no parent and cost nothing. */
  readonly root: Node;
  size = 0;
  /** Told of each node whose cost {@link reparent} has changed. */
  onCostChange: (node: Node) => void = () => {};
  readonly #arena: Arena;
  readonly #nearest = new Neighbors(1);
  #newest: Node = 0;

  constructor(private space: Space, root: Config, private index: NearestIndex = space.createIndex()) {
    this.#arena = space.arena;
    this.root = this.add(0, root, 0);
  }

  cost(node: Node): number {
    return this.#arena.f64[node + COST];
  }

  parent(node: Node): Node {
    return this.#arena.i32[2 * node + PARENT];
  }

  /** The head of the node's list of junctions with the other tree. */
  junctions(node: Node): number {
    return this.#arena.i32[2 * node + JUNCTIONS];
  }

  setJunctions(node: Node, head: number): void {
    this.#arena.i32[2 * node + JUNCTIONS] = head;
  }

  /** Stamps a node, and says whether the stamp is new to it. */
  mark(node: Node, stamp: number): boolean {
    const { i32 } = this.#arena, isNew = i32[2 * node + MARK] !== stamp;
    i32[2 * node + MARK] = stamp;
    return isNew;
  }

  nearest(query: Config): Node {
    if (this.size === 1) return this.root;
    this.index.search(query, this.#nearest);
    return this.#nearest.configs[0];
  }

  neighbors(query: Config, found: Neighbors): void {
    this.index.search(query, found);
  }

  /** A node that is not indexed is only passed through: it is nobody's neighbour. */
  add(parent: Node, config: Config, edgeLength: number, isIndexed = true): Node {
    const arena = this.#arena, node = arena.allocate(HEADER_WORDS + this.space.size) + HEADER_WORDS;
    for (let at = node - HEADER_WORDS; at < node; at++) arena.f64[at] = 0;
    arena.copy(config, node, this.space.size);
    arena.i32[2 * node + OLDER] = this.#newest;
    if (parent) this.#link(node, parent, edgeLength);
    this.#newest = node;
    this.size++;
    if (isIndexed) this.index.add(node);
    return node;
  }

  /** Moves a node and its subtree under a parent that is not in that subtree. */
  reparent(node: Node, parent: Node, edgeLength: number): void {
    const { f64, i32 } = this.#arena;
    const next = i32[2 * node + NEXT_SIBLING], previous = i32[2 * node + PREVIOUS_SIBLING];
    if (next) i32[2 * next + PREVIOUS_SIBLING] = previous;
    i32[previous ? 2 * previous + NEXT_SIBLING : 2 * this.parent(node) + FIRST_CHILD] = next;
    this.#link(node, parent, edgeLength);

    // Depth first through the links themselves: a subtree can be deeper than the call stack.
    for (let at = node;;) {
      f64[at + COST] = f64[this.parent(at) + COST] + f64[at + EDGE_LENGTH];
      this.onCostChange(at);
      if (i32[2 * at + FIRST_CHILD]) {
        at = i32[2 * at + FIRST_CHILD];
        continue;
      }
      while (at !== node && !i32[2 * at + NEXT_SIBLING]) at = this.parent(at);
      if (at === node) return;
      at = i32[2 * at + NEXT_SIBLING];
    }
  }

  #link(node: Node, parent: Node, edgeLength: number): void {
    const { f64, i32 } = this.#arena, sibling = i32[2 * parent + FIRST_CHILD];
    f64[node + EDGE_LENGTH] = edgeLength;
    f64[node + COST] = f64[parent + COST] + edgeLength;
    i32[2 * node + PARENT] = parent;
    i32[2 * node + NEXT_SIBLING] = sibling;
    i32[2 * node + PREVIOUS_SIBLING] = 0;
    if (sibling) i32[2 * sibling + PREVIOUS_SIBLING] = node;
    i32[2 * parent + FIRST_CHILD] = node;
  }

  /** The node and its ancestors, ending at a root. */
  branch(node: Node): Node[] {
    const nodes: Node[] = [];
    for (let at = node; at; at = this.parent(at)) nodes.push(at);
    return nodes;
  }

  /** Every node, oldest first. */
  nodes(): Node[] {
    const nodes: Node[] = [];
    for (let at = this.#newest; at; at = this.#arena.i32[2 * at + OLDER]) nodes.push(at);
    return nodes.reverse();
  }

  /** The oldest `most` nodes, and whichever later ones rewiring has made their ancestors. */
  save(most: number): Omit<SavedTree, "root"> {
    const all = this.nodes(), kept = new Set(all.slice(0, most));
    for (const node of kept) if (this.parent(node)) kept.add(this.parent(node));
    const nodes = all.filter((node) => kept.has(node)), places = new Map(nodes.map((node, i) => [node, i]));
    return {
      parents: nodes.map((node) => places.get(this.parent(node)) ?? -1),
      nodes: nodes.map((node) => this.space.load(node)),
    };
  }
}
