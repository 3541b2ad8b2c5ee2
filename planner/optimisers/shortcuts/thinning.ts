import type { Config, Space } from "../../bodies/space.ts";

/** Another pass follows one that leaves at most this share of the waypoints. */
const WORTH_ANOTHER = 0.9;

/**
 * Drops the waypoints that a path of many short steps does not need, in passes from its start: the edge from
 * each waypoint that stays is doubled in span until it fails. A pass tests at most about one edge a waypoint,
 * where random shortcuts would spend most of their tries on spans too long or too short.
 */
export class Thinning {
  isDone = false;
  readonly #from: Config;
  readonly #to: Config;
  /** The path is the waypoints that stay, then those of this pass from `anchor + span` on. */
  #kept: Float64Array[];
  #pass: Float64Array[];
  #anchor = 0;
  #span = 1;

  constructor(private space: Space, path: Float64Array[], public length: number) {
    this.#from = space.arena.allocate(space.size);
    this.#to = space.arena.allocate(space.size);
    this.#kept = [path[0]];
    this.#pass = path;
  }

  path(): Float64Array[] {
    return this.#kept.concat(this.#pass.slice(this.#anchor + this.#span));
  }

  /** Tests one edge. */
  attempt(): void {
    const last = this.#pass.length - 1, anchor = this.#anchor, reached = anchor + this.#span;
    const wanted = Math.min(anchor + 2 * this.#span, last);
    let skipped = this.#measure(anchor, reached);
    for (let i = reached; i < wanted; i++) skipped += this.#measure(i, i + 1);
    const direct = this.#measure(anchor, wanted);
    if (this.space.edgeFree(this.#from, this.#to)) {
      this.length -= Math.max(skipped - direct, 0);
      this.#span = wanted - anchor;
    } else {
      this.#kept.push(this.#pass[reached]);
      this.#anchor = reached;
      this.#span = 1;
    }
    if (this.#anchor + this.#span === last) this.#endPass();
  }

  /** Leaves the two waypoints in the arena. */
  #measure(from: number, to: number): number {
    const space = this.space;
    space.arena.f64.set(this.#pass[from], this.#from);
    space.arena.f64.set(this.#pass[to], this.#to);
    return space.distance(this.#from, this.#to, Infinity);
  }

  #endPass(): void {
    const path = this.path();
    this.isDone = path.length === 2 || path.length > WORTH_ANOTHER * this.#pass.length;
    this.#kept = [path[0]];
    this.#pass = path;
    this.#anchor = 0;
    this.#span = 1;
  }
}
