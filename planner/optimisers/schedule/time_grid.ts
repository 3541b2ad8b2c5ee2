import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { ReservationTable } from "./reservation_table.ts";

/** A path has a pose for every robot at every breakpoint, so ticks are as fine as this many poses allow. */
const POSES = 250_000, MOST_TICKS = 8000;
/** But a step lasts at least this many ticks, or rounding up would cost more than scheduling gains. */
const LEAST_TICKS_A_STEP = 3;
const DELAYS_A_STEP = 5;
/** In steps: the side of the reservations' cells, and the longest stretch of a motion in it. */
const CELL = 1.2, STRETCH = 1.6;

/** The shared clock of a schedule, and its scale of length. */
export class TimeGrid {
  /** In seconds. */
  readonly tick: number;
  /** The length of a usual step, about a robot and a half. */
  readonly step: number;
  /** The ticks by which a blocked departure is put off before it is tried again. */
  readonly delay: number;
  readonly #bodies: Bodies;
  readonly #stepTicks: number;

  /** `makespan` is a guess at the schedule's, and `samples` are the durations of some of its motions. */
  constructor(bodies: Bodies, makespan: number, samples: number[]) {
    const { min, max } = bodies.scene.bounds,
      across = Math.hypot(...max.map((high, axis) => high - min[axis]));
    const radius = bodies.radii.toSorted()[bodies.count >> 1];
    this.#bodies = bodies;
    this.step = Math.min(Math.max(2.83 * radius, across / 400), across / 8) || radius || 1;
    const stepSeconds = this.step /
      Float64Array.from(bodies.limits, ({ speed }) => speed).sort()[bodies.count >> 1];
    const wanted = Math.min(makespan * bodies.count / POSES, stepSeconds / LEAST_TICKS_A_STEP);
    const coarsest = Math.max(wanted, makespan / MOST_TICKS);
    const rounded = (tick: number): number =>
      samples.reduce((sum, seconds) => sum + tick * ticksFor(seconds, tick), 0);
    const choices = Array.from({ length: 100 }, (_, i) => coarsest * (1.15 - 0.003 * i));
    const totals = choices.map(rounded);
    this.tick = choices[totals.indexOf(Math.min(...totals))];
    this.#stepTicks = stepSeconds / this.tick;
    this.delay = Math.max(Math.round(this.#stepTicks / DELAYS_A_STEP), 1);
  }

  /** The whole ticks in which the robot gets from one pose to the other. */
  ticks(robot: number, poses: Float64Array, a: number, b: number): number {
    return ticksFor(this.#bodies.seconds(robot, poses, a, b), this.tick);
  }

  createReservations(): ReservationTable {
    return new ReservationTable(this.#bodies, CELL * this.step, Math.ceil(STRETCH * this.#stepTicks));
  }
}

export function ticksFor(seconds: number, tick: number): number {
  return Math.max(Math.ceil(seconds / tick), 1);
}
