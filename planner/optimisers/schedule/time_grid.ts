import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { ReservationTable } from "./reservation_table.ts";
import { POSE } from "../../geometry/poses.ts";
import type { Trajectory } from "../../model/trajectory.ts";
import { latest, writeLeg } from "./tracks.ts";
import { inBatches, type Work } from "../../timing/work.ts";

/** A path has a pose for every robot at every breakpoint, so ticks are as fine as this many poses allow. */
const POSES = 250_000, MOST_TICKS = 8000;
/** But a step lasts at least this many ticks, or rounding up would cost more than scheduling gains. */
const LEAST_TICKS_A_STEP = 3;
/** How many motions the tick is fitted to. */
const SAMPLES = 2000;
/** How often a blocked departure is tried within the time of a step. */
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
  readonly #stepTicks: number;

  /** The longest that any robot of the trajectory is under way stands for the schedule's makespan. */
  static *of(bodies: Bodies, trajectory: Trajectory): Work<TimeGrid> {
    const poses = new Float64Array(2 * POSE), moving = trajectory.map(() => 0), durations: number[] = [];
    yield* inBatches(bodies.count, 8, (robot) => {
      for (const leg of trajectory[robot].times.keys()) {
        if (!writeLeg(trajectory[robot], leg, poses)) continue;
        durations.push(bodies.seconds(robot, poses, 0, POSE));
        moving[robot] += durations.at(-1)!;
      }
    });
    const stride = Math.ceil(durations.length / SAMPLES);
    return new TimeGrid(bodies, latest(moving) || 1, durations.filter((_, i) => i % stride === 0));
  }

  private constructor(private bodies: Bodies, makespan: number, durations: number[]) {
    const { min, max } = bodies.scene.bounds,
      across = Math.hypot(...max.map((high, axis) => high - min[axis]));
    const radius = bodies.radii.toSorted()[bodies.count >> 1];
    this.step = Math.min(Math.max(2.83 * radius, across / 400), across / 8) || radius || 1;
    const stepSeconds = this.step /
      Float64Array.from(bodies.limits, ({ speed }) => speed).sort()[bodies.count >> 1];
    const wanted = Math.min(makespan * bodies.count / POSES, stepSeconds / LEAST_TICKS_A_STEP);
    // Of the ticks within 15% of that, the one at which the motions lose least by being rounded up.
    const choices = Array.from(
      { length: 100 },
      (_, i) => Math.max(wanted, makespan / MOST_TICKS) * (1.15 - 0.003 * i),
    );
    const totals = choices.map((tick) =>
      durations.reduce((sum, seconds) => sum + tick * ticksFor(seconds, tick), 0)
    );
    this.tick = choices[totals.indexOf(Math.min(...totals))];
    this.#stepTicks = stepSeconds / this.tick;
    this.delay = Math.max(Math.round(this.#stepTicks / DELAYS_A_STEP), 1);
  }

  /** The whole ticks in which the robot gets from one pose to the other. */
  ticks(robot: number, poses: Float64Array, a: number, b: number): number {
    return ticksFor(this.bodies.seconds(robot, poses, a, b), this.tick);
  }

  createReservations(): ReservationTable {
    return new ReservationTable(this.bodies, CELL * this.step, Math.ceil(STRETCH * this.#stepTicks));
  }
}

export function ticksFor(seconds: number, tick: number): number {
  return Math.max(Math.ceil(seconds / tick), 1);
}
