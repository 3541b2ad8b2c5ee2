import { type Config, copyRobot } from "../../bodies/space.ts";
import { ContactConstraints } from "./contact_constraints.ts";
import type { Movers } from "./movers.ts";
import { Limits } from "./limits.ts";
import { DRIVEN, Twists } from "./twists.ts";

/**
 * Steps, in the robot's size: the first after a straight run, the longest in contact, the longest at which
 * a lack of headway ends the slide, the shortest, and how far short of a contact one stops.
 */
const REACH = { first: 0.25, longest: 0.5, stall: 0.03, shortest: 0.002, backOff: 0.05 };
const GROWTH = 1.5, MOST_STEPS = 400;
/** A slide goes on while this share of the wanted progress is left. */
const LEAST_HEADWAY = 0.05;
/** As a share of the clearance: between what a proof needs and what a passage is promised to need. */
const MARGIN = 0.75;
/** The further margin for a turn, as a share of its angle times the step. */
const BEND = 0.3;
/** A step is halved after this many tries that a body stopped, or that broke a limit. */
const CONTACT_TRIES = 4, LIMIT_TRIES = 6;
/** How many blockers are learnt from a trace, and for how many steps one is kept while it bears no force. */
const BLOCKERS = 4, PATIENCE = 1;
/** Coasting needs this many contacts, and ends after this many steps with fewer. */
const HEMMED_IN = 2, LOOSE_STEPS = 4;

/** A proved edge from the end of the one before. */
export interface Step {
  end: Config;
  /** As a twist. */
  length: number;
  /** Pairs of pieces that it left in contact. */
  contacts: number;
}

/**
 * Moves toward a target in steps, straight while it can and otherwise along what stops it, after Redon and
 * Lin (2005). A step is the wanted twist projected onto the contact constraints known so far. The projection only
 * proposes: the space traces the step, and either proves it, or names the pieces that stop it, which constrain
 * the next try.
 */
export class Slider {
  /** The first `count` are those of the last slide. */
  readonly steps: Step[] = [];
  count = 0;
  /** Whether it left every driven robot exactly at its target. */
  arrived = false;
  readonly #constraints: ContactConstraints;
  readonly #twists: Twists;
  readonly #limits: Limits;
  /** The length of the next try. It adapts, so that steps are long on flat walls and short in tight bends. */
  #reach = 0;

  constructor(private movers: Movers, rotationWeight: number) {
    this.#constraints = new ContactConstraints(movers.scene);
    this.#twists = new Twists(movers, this.#constraints, rotationWeight);
    this.#limits = new Limits(movers, this.#constraints);
  }

  /** The unit of the last slide's lengths. */
  get scale(): number {
    return this.#twists.scale;
  }

  get workDone(): number {
    return this.#constraints.kernel.workDone();
  }

  /**
   * With `coasting` steps allowed, it forgets the target once it is hemmed in, and each step wants to go
   * on as the last one went. That follows a passage round any bend, as a nut follows its thread.
   */
  slide(from: Config, target: Config, roles: Uint8Array, coasting = 0): void {
    this.#constraints.clear();
    this.#twists.assign(roles);
    this.arrived = false;
    this.#reach = Infinity;
    for (this.count = 0; this.count < MOST_STEPS && !this.arrived; from = this.steps[this.count++].end) {
      if (coasting && this.count > 1 && this.steps[this.count - 1].contacts >= HEMMED_IN) {
        return this.#coast(from, coasting);
      }
      const step = this.#nextStep(), left = this.#twists.aim(from, target);
      // A target may lie nearer to a wall than the margin, so the last step is not projected.
      const isNear = left <= (this.count > 0 ? this.#reach : REACH.first * this.scale);
      this.arrived = isNear && this.#arrive(from, target, roles, left, step);
      if (!this.arrived && !(left > 0 && this.#advance(from, left, step))) return;
    }
  }

  #coast(from: Config, steps: number): void {
    for (let free = 0; steps-- > 0 && free < LOOSE_STEPS; from = this.steps[this.count++].end) {
      const step = this.#nextStep();
      this.#twists.keepHeading();
      if (!this.#advance(from, this.scale, step)) return;
      free = step.contacts >= HEMMED_IN ? 0 : free + 1;
    }
  }

  #nextStep(): Step {
    const { arena, size } = this.movers.space;
    return this.steps[this.count] ??= { end: arena.allocate(size), length: 0, contacts: 0 };
  }

  #arrive(from: Config, target: Config, roles: Uint8Array, left: number, step: Step): boolean {
    const { space } = this.movers;
    roles.forEach((role, robot) => copyRobot(space, robot, role === DRIVEN ? target : from, step.end));
    step.length = left;
    step.contacts = 0;
    return space.edgeFree(from, step.end);
  }

  /** Takes one step, or returns false where the slide is stuck. */
  #advance(from: Config, left: number, step: Step): boolean {
    const { space } = this.movers, { kernel } = this.#constraints, twists = this.#twists, { scale } = twists;
    const isFirst = this.#reach === Infinity;
    this.#reach = Math.min(this.#reach, left);
    for (let failures = 0; this.#propose(from, left, step.end); failures++) {
      kernel.beginTrace();
      let time = space.freeTime(from, twists.ray, 1);
      if (time < 1) {
        const hasLearnt = kernel.boundBlockers(BLOCKERS) > 0;
        if (time <= 0.5 && time * twists.length <= REACH.first * scale) {
          if (!hasLearnt || (failures + 1) % CONTACT_TRIES === 0) this.#reach /= 2;
          this.#reach = Math.min(this.#reach, REACH.longest * scale);
          continue;
        }
        // Most of it was proved, or a long way. It ends a little early, which leaves room to turn.
        this.#reach = Math.min(this.#reach, (isFirst ? REACH.first : REACH.longest) * scale);
        time -= Math.min(0.1 * time, REACH.backOff * scale / twists.length);
        space.move(from, twists.ray, time, step.end);
      }
      step.length = time * twists.length;
      step.contacts = kernel.carryBounds(time, PATIENCE);
      if (time === 1 && failures === 0) {
        this.#reach = step.contacts ? Math.min(GROWTH * this.#reach, REACH.longest * scale) : 2 * this.#reach;
      }
      return true;
    }
    return false;
  }

  /** Finds a step that makes headway within the constraints, and writes where it would end. */
  #propose(from: Config, left: number, end: Config): boolean {
    const twists = this.#twists, { scale } = twists, { clearance } = this.movers.scene;
    const margin = MARGIN * clearance, stall = REACH.stall * scale;
    const shortest = Math.min(REACH.shortest * scale, Math.sqrt(clearance * scale) / 8, left / 8);
    for (let broken = 0; this.#reach >= shortest;) {
      twists.project(this.#reach, margin);
      const { advance, length, turn } = twists;
      if (!(advance >= LEAST_HEADWAY * Math.min(this.#reach, stall))) {
        if (this.#reach <= stall) return false;
        this.#reach = Math.max(this.#reach / 3, stall);
        continue;
      }
      // The constraints are linear, and a turn bends the way by about its angle times its length. Where there is no
      // room for that much more, the step is too long.
      twists.project(this.#reach, margin + BEND * turn * length);
      if (twists.turnsTooFar || twists.advance < 0.5 * advance || twists.length > 1.5 * length) {
        this.#reach *= 0.7;
        continue;
      }
      twists.follow(from, end);
      if (!this.#limits.boundBroken(end, twists.moving)) return true;
      if (++broken % LIMIT_TRIES === 0) this.#reach /= 2;
    }
    return false;
  }
}
