import { turnBetween } from "./length.ts";
import type { Path, Pose, Problem, Robot, Shape } from "./problem.ts";

export interface SpeedLimit {
  speed: number;
  /** Infinite for a robot that is a point. */
  turnRate: number;
}

/** A robot arrives for good when its last motion ends. */
export interface Arrivals {
  makespan: number;
  flowtime: number;
}

/** How far the shape's farthest point is from its origin; in a plane, from the axis that it turns about. */
export function shapeReach(shape: Shape, axes: 2 | 3): number {
  const arm = (point: number[], at = 0): number =>
    Math.sqrt(point[at] ** 2 + point[at + 1] ** 2 + (axes === 3 ? point[at + 2] ?? 0 : 0) ** 2);
  if ("disc" in shape) return shape.disc;
  if ("balls" in shape) return shape.balls.reduce((most, ball) => Math.max(most, arm(ball) + ball[3]), 0);
  if ("polygon" in shape) return shape.polygon.reduce((most, corner) => Math.max(most, arm(corner)), 0);
  if ("box" in shape) return arm(shape.box.max.map((high, axis) => Math.max(high, -shape.box.min[axis])));
  const { vertices, triangles } = shape.mesh;
  return triangles.reduce((most, vertex) => Math.max(most, arm(vertices, 3 * vertex)), 0);
}

export function speedLimit({ shape, start, maxSpeed = 1, maxTurnRate }: Robot): SpeedLimit {
  return {
    speed: maxSpeed,
    turnRate: maxTurnRate ?? maxSpeed / shapeReach(shape, start.length === 7 ? 3 : 2),
  };
}

/** The least time in which a robot gets from one pose to the next. */
export function travelTime(from: Pose, to: Pose, { speed, turnRate }: SpeedLimit): number {
  const rise = from.length === 7 ? to[2] - from[2] : 0;
  const shift = Math.sqrt((to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2 + rise ** 2);
  return Math.max(shift / speed, turnBetween(from, to) / turnRate);
}

/** A time for each waypoint, from 0: each edge takes as long as its slowest robot needs. */
export function earliestTimes({ robots }: Problem, path: Path): number[] {
  const limits = robots.map(speedLimit);
  let now = 0;
  return path.map((waypoint, i) => {
    const from = path[Math.max(0, i - 1)];
    const needed = waypoint.reduce(
      (most, pose, robot) => Math.max(most, travelTime(from[robot], pose, limits[robot])),
      0,
    );
    return now = later(now, needed);
  });
}

/** Late in a path, a plain sum could round so as to leave a very short edge less time than it needs. */
export function later(time: number, duration: number): number {
  const sum = time + duration;
  return sum - time < duration ? sum * (1 + Number.EPSILON) : sum;
}

/** When each robot's last motion ends. */
export function arrivalTimes(path: Path, times: number[]): number[] {
  return (path.at(-1) ?? []).map((last, robot) => {
    const away = path.findLastIndex((waypoint) => !samePlace(waypoint[robot], last));
    return times[away + 1];
  });
}

export function arrivals(path: Path, times: number[]): Arrivals {
  return arrivalsAt(arrivalTimes(path, times));
}

export function arrivalsAt(each: number[]): Arrivals {
  return {
    makespan: each.reduce((latest, time) => Math.max(latest, time), 0),
    flowtime: each.reduce((sum, time) => sum + time, 0),
  };
}

/** An angle that went through a quaternion and back may differ in its last bits. */
const SAME_TURN = 1e-12;

export function samePlace(a: Pose, b: Pose): boolean {
  return a[0] === b[0] && a[1] === b[1] && (a.length < 7 || a[2] === b[2]) && turnBetween(a, b) < SAME_TURN;
}
