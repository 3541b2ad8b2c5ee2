import { spatialPose } from "../../model/problem.ts";
import { originOf, placePoint } from "../../geometry/poses.ts";
import { type Core, coreOf } from "./core.ts";
import type { Work } from "../../timing/work.ts";
import { extentAround } from "../../geometry/box_tree.ts";
import { type Scene, wallsOf } from "./scene.ts";
import type { Walls } from "../../geometry/walls.ts";
import { TOUCH_SHARE } from "../../model/contact.ts";

/**
 * As shares of the clearance: what the core keeps on every path, less far more than rounding. A robot that is near
 * an obstacle at an end, as it may be in a region, can stay so all the way, and may even overlap by a hair.
 */
const KEPT = { betweenFreeEnds: 0.45, otherwise: -2 * TOUCH_SHARE };
const MOST_DEPTH = 30;

/**
 * Tries to prove that a robot has no way to its goal even alone, by looking at no more than `mostCells`.
 *
 * The proof holds for the scene that it is given, so that must have the problem's own start and goal.
 *
 * Wherever the robot goes, the centre of its core keeps a distance from the obstacles. A cell is closed if none of
 * its points has that distance. If a flood through all other cells dries up before it has joined the two ends, no
 * path joins them. A flood that does join them is tried again with finer cells.
 */
export function* provesNoWay(scene: Scene, robot: number, mostCells: number): Work<boolean> {
  const region = scene.goalRadii[robot],
    start = spatialPose(scene.start[robot]),
    goal = spatialPose(scene.goal[robot]);
  if (region === Infinity) return false;
  const walls = yield* wallsOf(scene), core = yield* coreOf(scene.problem.robots[robot].shape);
  const around = extentAround(originOf(start), scene.geometry.radii[robot] + scene.clearance);
  const isAround = (piece: number): boolean =>
    around.every((side, i) => (i < 3 ? 1 : -1) * (walls.pieces.extents[6 * piece + i] - side) >= 0);
  if (core.isHollow && walls.tree.meeting(around).some(isAround)) return false;
  const isFree = region === null && !scene.crowded.start.includes(robot) &&
    !scene.crowded.goal.includes(robot);
  const kept = (isFree ? KEPT.betweenFreeEnds : KEPT.otherwise) * scene.clearance;
  const cells = new CellTree(scene, walls, robot, core, kept);
  const from = placePoint(start, core.centre), to = region === null ? placePoint(goal, core.centre) : goal;
  const slack = region === null ? 0 : region + Math.hypot(...core.centre);
  for (let depth = 3; depth <= MOST_DEPTH && cells.count < mostCells; depth++) {
    const floods = [cells.beginFlood(from, 0, depth), cells.beginFlood(to, slack, depth)];
    for (let step = 0; !cells.floodsMet && cells.count < mostCells; step++) {
      const flood = floods[step & 1];
      if (flood.next === flood.reached.length) return true;
      cells.spread(flood, depth);
      if (step % 128 === 0) yield;
    }
  }
  return false;
}

interface Flood {
  /** The marks of the two floods of one depth differ in their last bit alone. */
  mark: number;
  reached: number[];
  next: number;
}

/** What is known of a cell. Once a mixed one is split, this holds the number of its first child instead. */
const CLOSED = -1, OPEN = -2, MIXED = -3;

/** Halves a cube round the bounds where it has to. Coordinates within it are binary fractions, and so exact. */
class CellTree {
  floodsMet = false;
  readonly #axes: number;
  /** Where the core's centre can be. */
  readonly #low: number[];
  readonly #high: number[];
  readonly #side: number;
  readonly #states: number[] = [];
  readonly #marks: number[] = [];
  /** Each cell's least corner and side, as shares of the cube's. */
  readonly #boxes: number[] = [];
  #floods = 0;

  constructor(scene: Scene, private walls: Walls, robot: number, private core: Core, private kept: number) {
    const { bounds: { min, max }, insets, clearance } = scene;
    const beyond = Math.hypot(...core.centre) - insets[robot] + 1e-3 * clearance;
    this.#axes = min.length;
    this.#low = min.map((value) => value - beyond);
    this.#high = max.map((value) => value + beyond);
    this.#side = Math.max(...this.#high.map((high, axis) => high - this.#low[axis]));
    this.#add([0, 0, 0], 1);
  }

  get count(): number {
    return this.#states.length;
  }

  #add(corner: number[], side: number): void {
    this.#boxes.push(corner[0], corner[1], corner[2], side);
    this.#marks.push(-1);
    this.#states.push(this.#classify(corner, side));
  }

  #classify(corner: number[], share: number): number {
    const walls = this.walls, kept = this.kept, core = this.core, side = share * this.#side;
    const least = this.#low.map((low, axis) => low + corner[axis] * this.#side);
    if (least.some((value, axis) => value > this.#high[axis])) return CLOSED;
    const z = this.#axes === 3 ? least[2] + side / 2 : core.centre[2],
      toCorner = side / 2 * Math.sqrt(this.#axes);
    const most = core.radius + Math.max(kept, 0) + toCorner;
    const room = walls.nearest(least[0] + side / 2, least[1] + side / 2, z, most);
    if (room >= most) return OPEN;
    // A flat core's radius counts only toward what lies in its plane.
    const isInPlane = this.#axes === 2 && Math.abs(walls.touch[2]) <= 1e-3 * Math.max(kept, 0);
    return room + toCorner < kept + (!core.isFlat || isInPlane ? core.radius : 0) ? CLOSED : MIXED;
  }

  /** Begins with the cells that meet the cube of this half side round a point. */
  beginFlood(point: number[], half: number, depth: number): Flood {
    const flood = { mark: this.#floods++, reached: [], next: 0 }, rounding = 1e-12;
    if (flood.mark % 2 === 0) this.floodsMet = false;
    const least = this.#low.map((low, axis) => (point[axis] - half - low) / this.#side - rounding);
    this.#wet(0, least, 2 * (half / this.#side + rounding), flood, depth);
    return flood;
  }

  spread(flood: Flood, depth: number): void {
    const at = 4 * flood.reached[flood.next++];
    this.#wet(0, this.#boxes.slice(at, at + 3), this.#boxes[at + 3], flood, depth);
  }

  /** Floods the cells under this one that touch a cube, splitting mixed ones down to `depth` more levels. */
  #wet(cell: number, least: number[], side: number, flood: Flood, depth: number): void {
    const boxes = this.#boxes, at = 4 * cell, own = boxes[at + 3], states = this.#states;
    for (let axis = 0; axis < this.#axes; axis++) {
      if (boxes[at + axis] > least[axis] + side || boxes[at + axis] + own < least[axis]) return;
    }
    if (states[cell] === CLOSED) return;
    if (states[cell] === MIXED && depth > 0) {
      states[cell] = this.count;
      for (let child = 0; child < 1 << this.#axes; child++) {
        this.#add([0, 1, 2].map((axis) => boxes[at + axis] + (child >> axis & 1) * own / 2), own / 2);
      }
    }
    if (states[cell] >= 0) {
      for (let child = 0; child < 1 << this.#axes; child++) {
        this.#wet(states[cell] + child, least, side, flood, depth - 1);
      }
    } else if (this.#marks[cell] === (flood.mark ^ 1)) {
      this.floodsMet = true;
    } else if (this.#marks[cell] !== flood.mark) {
      this.#marks[cell] = flood.mark;
      flood.reached.push(cell);
    }
  }
}
