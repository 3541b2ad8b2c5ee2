import { type Config, copyRobot } from "../spaces/space.ts";
import { Bounds } from "./bounds.ts";
import type { Fleet } from "./fleet.ts";
import { Limits } from "./limits.ts";
import { stat, T } from "./tune.ts";
import { DRIVEN, Twists } from "./twists.ts";

/** A proved edge from the end of the one before. */
export interface Stride {
  end: Config;
  /** As a twist. */
  length: number;
  /** Pairs of pieces that it left in contact. */
  contacts: number;
}

/**
 * Moves toward a target in strides, straight while it can and otherwise along what stops it, after Redon and Lin
 * (2005). A stride is the wanted twist projected onto the bounds known so far. The projection only proposes: the
 * space traces the stride, and either proves it, or names the pieces that stop it, which bound the next try.
 */
export class Slider {
  /** The first `count` are those of the last slide. */
  readonly strides: Stride[] = [];
  count = 0;
  /** Whether it left every driven robot exactly at its target. */
  arrived = false;
  readonly #fleet: Fleet;
  readonly #bounds: Bounds;
  readonly #twists: Twists;
  readonly #limits: Limits;
  /** The length of the next try. It adapts, so that strides are long on flat walls and short in tight bends. */
  #reach = 0;

  constructor(fleet: Fleet, rotationWeight: number) {
    this.#fleet = fleet;
    this.#bounds = new Bounds(fleet.scene);
    this.#twists = new Twists(fleet, this.#bounds, rotationWeight);
    this.#limits = new Limits(fleet, this.#bounds);
  }

  /** The unit of the last slide's lengths. */
  get scale(): number {
    return this.#twists.scale;
  }

  get workDone(): number {
    return this.#bounds.kernel.workDone();
  }

  /**
   * With `coasting` strides allowed, it forgets the target once it is hemmed in, and each stride wants to go on as
   * the last one went. That follows a passage round any bend, as a nut follows its thread.
   */
  slide(from: Config, target: Config, roles: Uint8Array, coasting = 0): void {
    this.#bounds.clear();
    this.#twists.assign(roles);
    this.arrived = false;
    this.#reach = Infinity;
    stat("slides");
    for (this.count = 0; this.count < T.strides && !this.arrived; from = this.strides[this.count++].end) {
      if (coasting && this.count > 1 && this.strides[this.count - 1].contacts >= T.hem) {
        return this.#coast(from, coasting);
      }
      const stride = this.#nextStride(), left = this.#twists.aim(from, target);
      // A target may lie nearer to a wall than the margin, so the last stride is not projected.
      const isNear = left <= (this.count > 0 ? this.#reach : T.first * this.scale);
      this.arrived = isNear && this.#arrive(from, target, roles, left, stride);
      if (!this.arrived && !(left > 0 && this.#advance(from, left, stride))) return;
    }
  }

  #coast(from: Config, strides: number): void {
    for (let free = 0; strides-- > 0 && free < T.free; from = this.strides[this.count++].end) {
      const stride = this.#nextStride();
      this.#twists.keepHeading();
      if (!this.#advance(from, this.scale, stride)) return;
      free = stride.contacts >= T.hem ? 0 : free + 1;
    }
  }

  #nextStride(): Stride {
    const { arena, size } = this.#fleet.space;
    return this.strides[this.count] ??= { end: arena.allocate(size), length: 0, contacts: 0 };
  }

  #arrive(from: Config, target: Config, roles: Uint8Array, left: number, stride: Stride): boolean {
    const { space } = this.#fleet;
    roles.forEach((role, robot) => copyRobot(space, robot, role === DRIVEN ? target : from, stride.end));
    stride.length = left;
    stride.contacts = 0;
    return space.edgeFree(from, stride.end);
  }

  /** Takes one stride, or returns false where the slide is stuck. */
  #advance(from: Config, left: number, stride: Stride): boolean {
    const { space } = this.#fleet, { kernel } = this.#bounds, twists = this.#twists, { scale } = twists;
    const isFirst = this.#reach === Infinity;
    this.#reach = Math.min(this.#reach, left);
    for (let failures = 0; this.#propose(from, left, stride.end); failures++) {
      kernel.beginTrace();
      stat("traces");
      let time = space.freeTime(from, twists.ray, 1);
      if (time < 1) {
        const hasLearnt = kernel.boundBlockers(T.most) > 0;
        if (time <= T.partial && time * twists.length <= T.first * scale) {
          if (!hasLearnt || (failures + 1) % T.tries === 0) this.#reach /= 2;
          this.#reach = Math.min(this.#reach, T.longest * scale);
          continue;
        }
        // Most of it was proved, or a long way. It ends a little early, which leaves room to turn.
        this.#reach = Math.min(this.#reach, (isFirst ? T.first : T.longest) * scale);
        time -= Math.min(0.1 * time, 0.05 * scale / twists.length);
        space.move(from, twists.ray, time, stride.end);
      }
      stride.length = time * twists.length;
      stride.contacts = kernel.carryBounds(time, T.patience);
      if (time === 1 && failures === 0) {
        this.#reach = stride.contacts ? Math.min(T.grow * this.#reach, T.longest * scale) : 2 * this.#reach;
      }
      return true;
    }
    return false;
  }

  /** Finds a stride that makes headway within the bounds and the limits, and writes where it would end. */
  #propose(from: Config, left: number, end: Config): boolean {
    const twists = this.#twists, { scale } = twists, { clearance } = this.#fleet.scene;
    const margin = T.base * clearance, stall = T.stall * scale;
    const shortest = Math.min(T.least * scale, Math.sqrt(clearance * scale) / 8, left / 8);
    for (let broken = 0; this.#reach >= shortest;) {
      twists.project(this.#reach, margin);
      const { advance, length, turn } = twists;
      if (!(advance >= T.keep * Math.min(this.#reach, stall))) {
        if (this.#reach <= stall) return false;
        this.#reach = Math.max(this.#reach / 3, stall);
        continue;
      }
      // The bounds are linear, and a turn bends the way by about its angle times its length. Where there is no
      // room for that much more, the stride is too long.
      twists.project(this.#reach, margin + T.bend * turn * length);
      if (twists.turnsTooFar || twists.advance < 0.5 * advance || twists.length > 1.5 * length) {
        this.#reach *= 0.7;
        continue;
      }
      twists.follow(from, end);
      if (!this.#limits.boundBroken(end, twists.moving)) return true;
      if (++broken % 6 === 0) this.#reach /= 2;
    }
    return false;
  }
}
