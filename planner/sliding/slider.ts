import type { Config } from "../spaces/space.ts";
import { copyRobot } from "../spaces/space.ts";
import { Bounds } from "./bounds.ts";
import type { Fleet } from "./fleet.ts";
import { Limits } from "./limits.ts";
import { stat, T } from "./tune.ts";
import { DRIVEN, Twists } from "./twists.ts";

export class Slider {
  readonly trail: Config[] = [];
  readonly lengths: number[] = [];
  count = 0;
  arrived = false;
  readonly twists: Twists;
  readonly #fleet: Fleet;
  readonly #bounds: Bounds;
  readonly #limits: Limits;

  constructor(fleet: Fleet, rotationWeight: number) {
    this.#fleet = fleet;
    this.#bounds = new Bounds(fleet.scene);
    this.twists = new Twists(fleet, this.#bounds, rotationWeight);
    this.#limits = new Limits(fleet, this.#bounds);
  }

  get workDone(): number {
    return this.#bounds.kernel.workDone();
  }

  get scale(): number {
    return this.twists.scale;
  }

  slide(
    from: Config,
    target: Config,
    roles: Uint8Array,
    halt?: (at: Config, length: number) => boolean,
  ): void {
    const { space, scene: { clearance } } = this.#fleet, twists = this.twists, { kernel } = this.#bounds;
    this.#bounds.clear();
    twists.assign(roles);
    this.count = 0;
    this.arrived = false;
    const { scale } = twists, base = T.base * clearance;
    let at = from, stride = Infinity;
    stat("slides");
    while (this.count < T.strides) {
      const next = this.trail[this.count] ??= space.arena.allocate(space.size);
      const left = twists.aim(at, target);
      if (left <= stride && (stride < Infinity || left < T.first * scale)) {
        for (let robot = 0; robot < space.robots; robot++) {
          copyRobot(space, robot, roles[robot] === DRIVEN ? target : at, next);
        }
        if (space.edgeFree(at, next)) {
          this.lengths[this.count++] = left;
          this.arrived = true;
          return;
        }
      }
      if (!(left > 0)) return;
      let time = 0, tries = 0;
      const isStraight = stride === Infinity;
      stride = Math.min(stride, left);
      for (let limitTries = 0;;) {
        if (stride < T.least * scale && stride < left / 8) return stat("tiny");
        twists.project(stride, base);
        if (twists.advance < T.keep * Math.min(stride, T.stall * scale)) {
          if (stride <= 1.01 * T.stall * scale) return stat("stall");
          stride = Math.max(stride / 3, T.stall * scale);
          continue;
        }
        const { advance, length } = twists;
        twists.project(stride, base + T.bend * twists.turn * length);
        if (twists.turnsTooFar || twists.advance < 0.5 * advance || twists.length > 1.5 * length) {
          stride *= 0.7;
          continue;
        }
        twists.follow(at, next);
        if (this.#limits.boundBroken(next, twists.moving)) {
          if (++limitTries % 6 === 0) stride /= 2;
          continue;
        }
        kernel.beginTrace();
        stat("traces");
        time = space.freeTime(at, twists.ray, 1);
        if (time === 1) break;
        const added = kernel.boundBlockers(T.most);
        if (time > T.partial || time * twists.length > T.first * scale) {
          stride = Math.min(stride, isStraight ? T.first * scale : T.longest * scale);
          time -= Math.min(0.1 * time, 0.05 * scale / twists.length);
          space.move(at, twists.ray, time, next);
          tries++;
          break;
        }
        if (!added || ++tries % T.tries === 0) stride /= 2;
        stride = Math.min(stride, T.longest * scale);
      }
      stat("strides");
      stat("len", 100 * Math.min(time * twists.length / scale, T.longest));
      this.lengths[this.count++] = time * twists.length;
      at = next;
      if (halt?.(at, time * twists.length)) return;
      const kept = kernel.carryBounds(time, T.patience);
      if (tries === 0) stride = kept ? Math.min(T.grow * stride, T.longest * scale) : 2 * stride;
    }
  }
}
