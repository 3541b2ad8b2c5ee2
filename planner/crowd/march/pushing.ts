import type { Random } from "../../sampling/random.ts";
import type { Bodies } from "../geometry/bodies.ts";
import { backsOutFor, wouldTrap } from "./backing.ts";
import { type Crowd, NOBODY } from "./crowd.ts";
import { Motions, UNDECIDED } from "./motions.ts";

/** How many robots may be asked to move for one. */
const PUSHES = 100;
/** What a robot weighs against its cost to go, in the roadmap's spacings. */
const STRIDE = 0.3, STAY = 0.3, NOISE = 0.2, HINDER = 0.6;
const OCCUPIED = 0.2, PARKED = 0.3, SWAP: number = 2, NUDGE = 3, EPOCH = 0;

/**
 * Admission with pushing, after PIBT (Okumura et al. 2022). A robot takes its best edge that clears the motions
 * admitted so far. Robots standing in the way must then find motions of their own, or the attempt is undone.
 * So every pair has been tested in its final motions, when the later of the two was admitted.
 */
export class Pushing {
  readonly motions: Motions;
  /** Who stood in the way of each robot's best edge, if it chose for itself. */
  readonly blockers: Int32Array;
  readonly trapped: number[] = [];
  stalled: Int32Array = new Int32Array();
  readonly #crowd: Crowd;
  readonly #random: Random;
  readonly #beats: number;
  /** Robots that could not get out of the way, and are not asked again in this round. */
  readonly #stuck: Int32Array;
  #epoch = 1;
  readonly #admitted: number[] = [];
  /** Each level of the recursion keeps its neighbours, its options and those whom it pushes here. */
  readonly #stack: number[] = [];
  readonly #keys: number[] = [];
  readonly #isUndecided = (robot: number): boolean => this.motions.next[robot] === UNDECIDED;
  #pushesLeft = 0;

  constructor(bodies: Bodies, crowd: Crowd, beats: number, random: Random) {
    this.motions = new Motions(bodies, crowd);
    this.blockers = new Int32Array(bodies.count);
    this.#crowd = crowd;
    this.#random = random;
    this.#beats = beats;
    this.#stuck = new Int32Array(bodies.count);
  }

  begin(): void {
    this.motions.begin();
    this.blockers.fill(NOBODY);
    this.trapped.length = 0;
    this.#epoch++;
  }

  /** Lets a robot choose, unless it has been pushed already or is content where it is. */
  admit(robot: number): void {
    const crowd = this.#crowd;
    if (!this.#isUndecided(robot) || crowd.wishes[robot] < 0 && crowd.costToGo(robot) === 0) return;
    this.#pushesLeft = PUSHES;
    this.#admitted.length = 0;
    if (EPOCH) this.#epoch++;
    this.#admit(robot, NOBODY, this.#beats >> 1, 0);
  }

  /**
   * For a robot that stays because those in its way cannot clear it in one motion: they make room, by a step
   * away from the vertex that it wants, or else by staying too and passing the request on.
   */
  #makeRoom(robot: number, vertex: number, from: number, until: number, top: number): boolean {
    const { motions } = this, stack = this.#stack, crowd = this.#crowd, beat = this.#beats >> 1;
    motions.set(robot, vertex, beat);
    const end = this.#listInTheWay(robot, from, until, top, false);
    motions.set(robot, crowd.at[robot], beat);
    for (let i = top; i < end; i++) {
      const other = stack[i];
      if (!this.#isUndecided(other) || this.#pushesLeft-- <= 0) continue;
      const options = motions.gather(other, stack, end), listed = this.#listOptions(other, robot, options);
      const away = (at: number): number => crowd.squaredBetween(robot, vertex, other, at),
        now = away(crowd.at[other]);
      let last = options;
      for (let k = options; k < listed; k++) {
        if (away(stack[k]) > now && stack[k] !== crowd.at[other]) stack[last++] = stack[k];
      }
      let k = options;
      while (k < last && !this.#tryMotion(other, stack[k], beat, end, options, last, false)) k++;
      if (k < last) continue;
      this.#epoch++;
      for (k = options; k < last && !this.#makeRoom(other, stack[k], end, options, last);) k++;
    }
    return end >= 0;
  }

  #admit(robot: number, pusher: number, beat: number, base: number): boolean {
    const crowd = this.#crowd, stack = this.#stack, here = crowd.at[robot];
    const options = this.motions.gather(robot, stack, base), top = this.#listOptions(robot, pusher, options);
    const wanted = stack[options], mayBack = SWAP === 1 && wanted !== here && crowd.wishes[robot] < 0;
    const follower = mayBack ? backsOutFor(crowd, robot, wanted, this.#isUndecided) : NOBODY;
    if (SWAP === 2 && wanted !== here && crowd.wishes[robot] < 0) {
      const ahead = crowd.occupants[robot][wanted];
      if (
        ahead !== NOBODY && crowd.wishes[ahead] < 0 && this.#isUndecided(ahead) &&
        wouldTrap(crowd, robot, ahead, here, wanted)
      ) {
        this.trapped.push(ahead, robot);
      }
    }
    for (let rank = 0; rank < top - options; rank++) {
      const vertex = stack[follower === NOBODY ? options + rank : top - 1 - rank];
      if (vertex === here) {
        if (pusher !== NOBODY) continue;
        this.motions.set(robot, here, beat);
        if (NUDGE && rank > 0 && follower === NOBODY && this.stalled[robot] >= NUDGE - 1) {
          this.#epoch++;
          this.#pushesLeft = PUSHES;
          this.#makeRoom(robot, wanted, base, options, top);
        }
        return true;
      }
      if (!this.#tryMotion(robot, vertex, beat, base, options, top, pusher === NOBODY && rank === 0)) {
        continue;
      }
      if (follower !== NOBODY && rank === 0) this.#draw(follower, here, this.motions.beats[robot], top);
      return true;
    }
    return false;
  }

  /** Has a robot follow into the vertex that another is leaving. */
  #draw(robot: number, vertex: number, beat: number, base: number): void {
    const { roadmap: { first, to }, open } = this.#crowd.travellers[robot], here = this.#crowd.at[robot];
    if (!this.#isUndecided(robot) || this.#crowd.fields[robot][vertex] === Infinity) return;
    for (let edge = first[here]; edge < first[here + 1]; edge++) {
      if (to[edge] !== vertex || !open[edge]) continue;
      const top = this.motions.gather(robot, this.#stack, base);
      this.#tryMotion(robot, vertex, beat, base, top, top, false);
    }
  }

  /** Puts the vertices that a robot may take on the stack, the best first, and returns the new top. */
  #listOptions(robot: number, pusher: number, base: number): number {
    const crowd = this.#crowd, stack = this.#stack, keys = this.#keys, here = crowd.at[robot];
    const { roadmap, open } = crowd.travellers[robot], { first, to, lengths, spacing } = roadmap;
    const field = crowd.fields[robot], occupants = crowd.occupants[robot], wish = crowd.wishes[robot];
    const ahead = pusher !== NOBODY && crowd.occupants[pusher] === occupants
      ? crowd.fields[pusher]
      : undefined;
    let count = 1;
    stack[base] = here;
    keys[0] = wish === here ? -Infinity : field[here] + STAY * spacing;
    for (let edge = first[here]; edge < first[here + 1]; edge++) {
      const vertex = to[edge], occupant = occupants[vertex];
      if (!open[edge] || field[vertex] === Infinity) continue;
      let weight = NOISE * this.#random.uniform();
      if (ahead && ahead[vertex] < ahead[here]) weight += HINDER;
      if (occupant !== NOBODY) weight += crowd.costToGo(occupant) === 0 ? OCCUPIED + PARKED : OCCUPIED;
      let key = field[vertex] + STRIDE * lengths[edge] + weight * spacing;
      if (vertex === wish) key = -Infinity;
      else if (field[vertex] < field[here]) key = Math.min(key, keys0(field[here], field[vertex], spacing));
      let slot = count++;
      for (stack[base + slot] = vertex; slot > 0 && keys[slot - 1] > key; slot--) {
        keys[slot] = keys[slot - 1];
        stack[base + slot] = stack[base + slot - 1];
      }
      keys[slot] = key;
      stack[base + slot] = vertex;
    }
    return base + count;
  }

  /** Admits the motion in the given beat or else another, if all who stand in its way can be pushed out of it. */
  #tryMotion(
    robot: number,
    vertex: number,
    beat: number,
    from: number,
    until: number,
    top: number,
    isBest: boolean,
  ): boolean {
    const { motions } = this, stack = this.#stack, admitted = this.#admitted, kept = admitted.length;
    let end = -1;
    for (let tried = 0; tried < this.#beats && end < 0; tried++) {
      motions.set(robot, vertex, (beat - tried + this.#beats) % this.#beats);
      end = this.#listInTheWay(robot, from, until, top, isBest);
    }
    admitted.push(robot);
    let succeeds = end >= 0;
    for (let i = top; i < end && succeeds; i++) {
      const other = stack[i];
      if (!this.#isUndecided(other)) continue;
      succeeds = this.#stuck[other] !== this.#epoch && this.#pushesLeft-- > 0 &&
        this.#admit(other, robot, motions.beats[robot], end);
      if (!succeeds) this.#stuck[other] = this.#epoch;
    }
    while (!succeeds && admitted.length > kept) motions.set(admitted.pop()!, UNDECIDED, 0);
    return succeeds;
  }

  /** Puts the robots that must be pushed on the stack and returns its top; or -1 if one cannot be. */
  #listInTheWay(robot: number, from: number, until: number, top: number, isBest: boolean): number {
    const stack = this.#stack;
    for (let i = from; i < until; i++) {
      const other = stack[i];
      if (this.motions.keepApart(robot, other)) continue;
      if (isBest) this.blockers[robot] = other;
      if (!this.#isUndecided(other) || this.#stuck[other] === this.#epoch) return -1;
      stack[top++] = other;
    }
    return top;
  }
}

/** Whatever stands in the way, a step toward the goal ranks before standing still. */
function keys0(here: number, there: number, spacing: number): number {
  return here + STAY * spacing - 0.01 * (here - there);
}
