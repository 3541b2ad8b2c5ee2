import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { copyPose, loadPose, POSE, samePoseAt } from "../../geometry/poses.ts";
import type { Work } from "../../timing/work.ts";
import { componentsInOrder } from "./cycles.ts";
import type { TimeGrid } from "./time_grid.ts";
import type { ReservationTable } from "./reservation_table.ts";
import { arrivalOf, tetheredRobots } from "./tracks.ts";
import { breakpoints, poseAt } from "../../geometry/trajectory.ts";
import { spatialPose } from "../../model/problem.ts";
import { moveOn, Track, type Trajectory } from "../../model/trajectory.ts";

/**
 * Frees the robots of a path from waiting on each other's waypoints. Edge by edge, each motion is put at the
 * earliest tick at which it, and standing at its end for good, meets nothing scheduled so far.
 *
 * Robots that are standing for good need no test: a motion is scheduled after those of its edge that start in its
 * way, and before those that end there. Motions that wait on each other in a cycle keep moving as one, as the path
 * proved them, and so do robots that are tethered.
 */
export function* retime(bodies: Bodies, timeGrid: TimeGrid, trajectory: Trajectory): Work<Trajectory> {
  const retimer = new Retimer(bodies, timeGrid, trajectory);
  for (const time of breakpoints(trajectory).slice(1)) yield* retimer.advance(time);
  return retimer.tracks;
}

class Retimer {
  readonly tracks: Track[];
  readonly #reservations: ReservationTable;
  /** Each robot's pose before the edge at hand, then after it. */
  readonly #poses: Float64Array;
  /** The least and greatest x that each robot's body reaches on that edge. */
  readonly #spans: Float64Array;
  readonly #tethered: Set<number>;

  constructor(private bodies: Bodies, private timeGrid: TimeGrid, private given: Trajectory) {
    this.#reservations = timeGrid.createReservations();
    this.#poses = new Float64Array(2 * POSE * bodies.count);
    this.#spans = new Float64Array(2 * bodies.count);
    this.#tethered = tetheredRobots(bodies);
    this.tracks = given.map(({ poses: [start] }, robot) => {
      copyPose(spatialPose(start), 0, this.#poses, after(robot));
      return { times: [0], poses: [start] };
    });
  }

  *advance(time: number): Work {
    const movers = this.#load(time), waitsFor: number[][] = movers.map(() => []);
    for (let i = 0; i < movers.length; i++) {
      this.#relate(movers, i, waitsFor);
      if (i % 64 === 63) yield;
    }
    const tied = [...movers.keys()].filter((i) => this.#tethered.has(movers[i]));
    tied.forEach((mover, i) => waitsFor[mover].push(tied[(i + 1) % tied.length]));
    for (const [index, group] of componentsInOrder(waitsFor).entries()) {
      this.#schedule(group.map((i) => movers[i]));
      if (index % 64 === 0) yield;
    }
  }

  /** Reads an edge, and returns the robots that move on it from left to right. */
  #load(time: number): number[] {
    const poses = this.#poses,
      spans = this.#spans,
      { radii, keep, count } = this.bodies,
      movers: number[] = [];
    for (let robot = 0; robot < count; robot++) {
      const a = before(robot), b = after(robot);
      copyPose(poses, b, poses, a);
      copyPose(spatialPose(poseAt(this.given[robot], time)), 0, poses, b);
      if (samePoseAt(poses, a, b)) continue;
      spans[2 * robot] = Math.min(poses[a], poses[b]) - radii[robot] - keep;
      spans[2 * robot + 1] = Math.max(poses[a], poses[b]) + radii[robot] + keep;
      movers.push(robot);
    }
    return movers.sort((a, b) => spans[2 * a] - spans[2 * b]);
  }

  #relate(movers: number[], i: number, waitsFor: number[][]): void {
    const a = movers[i], spans = this.#spans;
    for (let j = i + 1; j < movers.length && spans[2 * movers[j]] <= spans[2 * a + 1]; j++) {
      const b = movers[j];
      if (this.#sweepMeets(a, b, before(b)) || this.#sweepMeets(b, a, after(a))) waitsFor[i].push(j);
      if (this.#sweepMeets(b, a, before(a)) || this.#sweepMeets(a, b, after(b))) waitsFor[j].push(i);
    }
  }

  /** Whether the robot's motion may meet another that stands at a pose. */
  #sweepMeets(robot: number, other: number, at: number): boolean {
    const poses = this.#poses;
    return !this.bodies.keepApart(robot, poses, before(robot), after(robot), other, poses, at, at);
  }

  #schedule(group: number[]): void {
    const poses = this.#poses, reservations = this.#reservations, { tracks } = this;
    let begin = 0, ticks = 0;
    for (const robot of group) {
      begin = Math.max(begin, arrivalOf(tracks[robot]));
      ticks = Math.max(ticks, this.timeGrid.ticks(robot, poses, before(robot), after(robot)));
    }
    if (group.some((robot) => this.#tethered.has(robot))) {
      for (const robot of this.#tethered) begin = Math.max(begin, arrivalOf(tracks[robot]));
    }
    for (const robot of group) {
      begin = reservations.freeFrom(robot, poses, after(robot), begin + ticks) - ticks;
    }
    const isBlocked = (robot: number): boolean =>
      !reservations.isClear(robot, poses, before(robot), after(robot), begin, begin + ticks);
    for (let tries = 0; group.some(isBlocked); tries++) {
      begin += Math.ceil(this.timeGrid.delay * (0.5 + tries / 8));
    }
    for (const robot of group) {
      reservations.add(robot, poses, before(robot), before(robot), arrivalOf(tracks[robot]), begin);
      reservations.add(robot, poses, before(robot), after(robot), begin, begin + ticks);
      moveOn(tracks[robot], begin, begin + ticks, loadPose(this.bodies.scene.space, poses, after(robot)));
    }
  }
}

function before(robot: number): number {
  return 2 * POSE * robot;
}

function after(robot: number): number {
  return 2 * POSE * robot + POSE;
}
