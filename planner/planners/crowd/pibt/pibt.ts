import type { Random } from "../../../sampling/random.ts";
import type { Bodies } from "../../../bodies/rigid/bodies.ts";
import { type Crowd, NOBODY } from "./crowd.ts";
import { Motions, UNDECIDED } from "./motions.ts";
import { listPreferences } from "./preferences.ts";

/** How many robots may be asked to move for one. */
const PUSHES = 100;

/**
 * Priority inheritance with backtracking (PIBT, Okumura et al. 2022), for bodies. A robot takes its best edge that
 * clears the motions admitted so far. Robots standing in the way must then find motions of their own, or the choice
 * is undone. So every pair has been tested in its final motions, when the later of the two was admitted.
 */
export class Pibt {
  readonly motions: Motions;
  /** Who stood in the way of each robot's best edge, if it chose for itself. */
  readonly blockers: Int32Array;
  /** A robot that could not get out of the way is not asked again in the same epoch. */
  readonly #stuckIn: Int32Array;
  #epoch = 0;
  readonly #admitted: number[] = [];
  /** Each level of the recursion keeps its robot's neighbours, then its options, then those whom it pushes. */
  readonly #stack: number[] = [];
  #pushesLeft = 0;

  constructor(bodies: Bodies, private crowd: Crowd, private random: Random) {
    this.motions = new Motions(bodies, crowd);
    this.blockers = new Int32Array(bodies.count);
    this.#stuckIn = new Int32Array(bodies.count);
  }

  begin(): void {
    this.motions.begin();
    this.blockers.fill(NOBODY);
    this.#epoch++;
  }

  /** Keeps a robot where it is, unless it is then sent on. */
  hold(robot: number): void {
    this.motions.set(robot, this.crowd.at[robot]);
  }

  /** Admits a held robot's motion along an edge, if it can be. */
  send(robot: number, vertex: number): boolean {
    const top = this.motions.gather(robot, this.#stack, 0);
    this.#pushesLeft = PUSHES;
    const isSent = this.#tryMotion(robot, vertex, 0, top, top);
    if (!isSent) this.hold(robot);
    return isSent;
  }

  /**
   * Lets a robot choose, unless it has been pushed already or is content where it is. One that `insists` and
   * still has to stay has room made for the next round.
   */
  admit(robot: number, insists: boolean): void {
    const crowd = this.crowd, stack = this.#stack, here = crowd.at[robot];
    if (!this.#isUndecided(robot) || crowd.wishes[robot] < 0 && crowd.costToGo(robot) === 0) return;
    const options = this.motions.gather(robot, stack, 0);
    const top = listPreferences(crowd, robot, NOBODY, this.random, stack, options);
    this.#pushesLeft = PUSHES;
    this.#admitted.length = 0;
    for (let i = options; stack[i] !== here; i++) {
      if (this.#tryMotion(robot, stack[i], 0, options, top, i === options)) return;
    }
    this.hold(robot);
    if (!insists || stack[options] === here) return;
    this.#pushesLeft = PUSHES;
    this.#makeRoom(robot, stack[options], 0, options, top);
  }

  #isUndecided(robot: number): boolean {
    return this.motions.next[robot] === UNDECIDED;
  }

  #push(robot: number, pusher: number, base: number): boolean {
    const stack = this.#stack, here = this.crowd.at[robot];
    if (this.#stuckIn[robot] === this.#epoch || this.#pushesLeft-- <= 0) return false;
    const options = this.motions.gather(robot, stack, base);
    const top = listPreferences(this.crowd, robot, pusher, this.random, stack, options);
    for (let i = options; i < top; i++) {
      if (stack[i] !== here && this.#tryMotion(robot, stack[i], base, options, top)) return true;
    }
    this.#stuckIn[robot] = this.#epoch;
    return false;
  }

  /**
   * Admits the motion if all who stand in its way can be pushed out of it. The robot's neighbours are on the stack
   * between `from` and `until`.
   */
  #tryMotion(
    robot: number,
    vertex: number,
    from: number,
    until: number,
    top: number,
    isBest: boolean = false,
  ): boolean {
    const { motions } = this, stack = this.#stack, admitted = this.#admitted, kept = admitted.length;
    motions.set(robot, vertex);
    admitted.push(robot);
    const end = this.#listInTheWay(robot, from, until, top, isBest);
    let succeeds = end >= 0;
    for (let i = top; i < end && succeeds; i++) {
      succeeds = !this.#isUndecided(stack[i]) || this.#push(stack[i], robot, end);
    }
    while (!succeeds && admitted.length > kept) motions.set(admitted.pop()!, UNDECIDED);
    return succeeds;
  }

  /** Puts the robots that must be pushed on the stack and returns its top; or -1 if one cannot be. */
  #listInTheWay(robot: number, from: number, until: number, top: number, isBest: boolean): number {
    const stack = this.#stack;
    for (let i = from; i < until; i++) {
      const other = stack[i];
      if (this.motions.keepApart(robot, other)) continue;
      if (isBest) this.blockers[robot] = other;
      if (!this.#isUndecided(other) || this.#stuckIn[other] === this.#epoch) return -1;
      stack[top++] = other;
    }
    return top;
  }

  /**
   * Holds a robot whose way cannot be cleared in one motion. Those in it take a step away from the vertex that it
   * wants, or else are held too and pass the request on. False if one of them is past asking.
   */
  #makeRoom(robot: number, vertex: number, from: number, until: number, top: number): boolean {
    const { motions } = this, stack = this.#stack, crowd = this.crowd;
    this.#epoch++;
    motions.set(robot, vertex);
    const end = this.#listInTheWay(robot, from, until, top, false);
    this.hold(robot);
    for (let i = top; i < end; i++) {
      const other = stack[i];
      if (!this.#isUndecided(other) || this.#pushesLeft-- <= 0) continue;
      const options = motions.gather(other, stack, end);
      const listed = listPreferences(crowd, other, robot, this.random, stack, options);
      const now = crowd.squaredBetween(robot, vertex, other, crowd.at[other]);
      const away = stack.slice(options, listed).filter((next) =>
        crowd.squaredBetween(robot, vertex, other, next) > now
      );
      if (away.some((next) => this.#tryMotion(other, next, end, options, options))) continue;
      away.some((next) => this.#makeRoom(other, next, end, options, options));
    }
    return end >= 0;
  }
}
