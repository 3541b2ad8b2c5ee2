import { angleBetween, POSE, shiftBetween } from "../../../geometry/poses.ts";

/** A vertex that any robot may use. */
export const PUBLIC = -1;

/** A roadmap being drawn. */
export class Draft {
  readonly poses: number[] = [];
  readonly owners: number[] = [];
  readonly links: number[][] = [];

  add(position: ArrayLike<number>, turn: number[], owner: number): number {
    this.poses.push(position[0], position[1], position[2], turn[0], turn[1], turn[2], turn[3]);
    this.owners.push(owner);
    return this.links.push([]) - 1;
  }

  link(a: number, b: number): void {
    if (a === b || this.links[a].includes(b)) return;
    this.links[a].push(b);
    this.links[b].push(a);
  }
}

/**
 * A graph of poses. A vertex gives where a robot's centre is, and how the robot is turned from an orientation
 * of its own. Whether a robot fits along an edge is for its `Agent` to say.
 */
export class Roadmap {
  readonly count: number;
  readonly poses: Float64Array;
  /** The one robot that may use each vertex, or {@link PUBLIC}. */
  readonly owners: Int32Array;
  /** A vertex's edges are those from its `first` up to the next vertex's. Each has a twin that leads `back`. */
  readonly first: Int32Array;
  readonly to: Int32Array;
  readonly back: Int32Array;
  /** The longer of an edge's shift and of its turn, which counts `turnLength` a radian. */
  readonly lengths: Float32Array;
  /** The usual length of an edge, and the longest shift. */
  readonly spacing: number;
  readonly longest: number;

  constructor({ poses, owners, links }: Draft, spacing: number, turnLength: number) {
    this.count = owners.length;
    this.poses = Float64Array.from(poses);
    this.owners = Int32Array.from(owners);
    this.spacing = spacing;
    this.first = new Int32Array(this.count + 1);
    links.forEach((others, vertex) => this.first[vertex + 1] = this.first[vertex] + others.length);
    this.to = new Int32Array(this.first[this.count]);
    this.back = new Int32Array(this.to.length);
    this.lengths = new Float32Array(this.to.length);
    const filled = this.first.slice();
    let longest = 0;
    links.forEach((others, a) => {
      for (const b of others) {
        if (b < a) continue;
        const out = filled[a]++, back = filled[b]++, shift = shiftBetween(this.poses, POSE * a, POSE * b);
        const turn = turnLength * angleBetween(this.poses, POSE * a, POSE * b);
        this.to[out] = b;
        this.to[back] = a;
        this.back[out] = back;
        this.back[back] = out;
        this.lengths[out] = this.lengths[back] = Math.max(shift, turn, spacing / 16);
        longest = Math.max(longest, shift);
      }
    });
    this.longest = longest;
  }
}
