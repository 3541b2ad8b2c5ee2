import type { Settings } from "../../model/settings.ts";
import { Neighbors } from "../../nearest/neighbors.ts";
import type { Config, Space } from "../../bodies/space.ts";
import type { Node, Tree } from "./tree.ts";
import type { Rewiring } from "../planner.ts";

/** How a configuration enters a tree, once its edge from `from` is proved. */
export interface Insertion {
  insert(tree: Tree, from: Node, config: Config): Node;
}

export function createInsertion(
  space: Space,
  rewiring: Rewiring,
  { neighbors, quickDepth }: Settings,
): Insertion {
  if (rewiring === "none") return new PlainInsertion(space);
  return new RewiringInsertion(space, neighbors, rewiring === "quick" ? quickDepth : 0);
}

export class PlainInsertion implements Insertion {
  constructor(private space: Space) {}

  insert(tree: Tree, from: Node, config: Config): Node {
    return tree.add(from, config, this.space.distance(from, config, Infinity));
  }
}

/** A gain under this share of the cost is rounding. Acting on it could hang a node under its own descendant. */
const LEAST_GAIN = 1e-12;

/**
 * Star (Karaman and Frazzoli 2011) takes the best parent among the k nearest nodes, then offers the new node
 * to them as theirs. Quick (Jeong et al. 2019) adds `depth` generations of ancestors to the parents on offer
 * in both steps, so Star is Quick at depth 0.
 */
export class RewiringInsertion implements Insertion {
  readonly #near: Neighbors;
  /** The parents on offer, ranked by the cost through each. */
  readonly #offers: Neighbors;
  #stamp = 0;

  constructor(private space: Space, neighbors: number, private depth: number) {
    this.#near = new Neighbors(neighbors);
    this.#offers = new Neighbors((neighbors + 1) * (depth + 1));
  }

  insert(tree: Tree, from: Node, config: Config): Node {
    const space = this.space, near = this.#near;
    tree.neighbors(config, near);

    const edgeLength = space.distance(from, config, Infinity), cost = tree.cost(from) + edgeLength;
    this.#beginOffers();
    this.#offerLineage(tree, from, edgeLength, config, cost);
    for (let i = 0; i < near.count; i++) {
      this.#offerLineage(tree, near.configs[i], near.distances[i], config, cost);
    }
    const parent = this.#bestFreeOffer(config) || from;
    const node = tree.add(parent, config, space.distance(parent, config, Infinity));

    for (let i = 0; i < near.count; i++) {
      const neighbor = near.configs[i];
      this.#beginOffers();
      this.#offerLineage(tree, node, near.distances[i], neighbor, tree.cost(neighbor));
      const better = this.#bestFreeOffer(neighbor);
      if (better) tree.reparent(neighbor, better, space.distance(better, neighbor, Infinity));
    }
    return node;
  }

  #beginOffers(): void {
    this.#offers.count = 0;
    this.#stamp = this.#stamp + 1 | 0;
  }

  /** Offers `first`, which is `distance` from the child, and its ancestors, where they beat `cost`. */
  #offerLineage(tree: Tree, first: Node, distance: number, child: Config, cost: number): void {
    const toBeat = cost * (1 - LEAST_GAIN);
    for (
      let at = first, generation = 0;
      at && generation <= this.depth;
      at = tree.parent(at), generation++
    ) {
      const room = toBeat - tree.cost(at);
      if (!tree.mark(at, this.#stamp) || room <= 0) continue;
      const length = generation === 0 ? distance : this.space.distance(at, child, room);
      if (length < room) this.#offers.offer(at, tree.cost(at) + length);
    }
  }

  /** Edges are the dear part, so they are tested cheapest first and only until one is free. */
  #bestFreeOffer(child: Config): Node {
    const offers = this.#offers;
    for (let i = 0; i < offers.count; i++) {
      if (this.space.edgeFree(offers.configs[i], child)) return offers.configs[i];
    }
    return 0;
  }
}
