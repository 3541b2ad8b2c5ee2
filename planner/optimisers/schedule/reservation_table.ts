import type { Bodies } from "../../bodies/rigid/bodies.ts";
import { doubled } from "../../geometry/pieces.ts";
import { Cells } from "../../geometry/point_grid.ts";
import { blend, POSE, samePoseAt } from "../../geometry/poses.ts";
import { leastSquared } from "../../geometry/vector.ts";
import { writeLeg } from "./tracks.ts";
import type { Track } from "../../model/trajectory.ts";

/** A stretch of one robot's track: its first and last tick, and its poses at them. */
const BEGIN = 0, END = 1, FROM = 2, TO = FROM + POSE, SIZE = TO + POSE;
/** The end of a robot's last rest. */
export const FOR_EVER = 2 ** 30 - 1;
/** What a test by the collision kernel counts for, in stretches read. */
const KERNEL_EFFORT = 100;

/**
 * Who is where and when. A stretch is listed in every cell from which another robot's origin could touch it, so
 * a query reads only the cells that its own origin passes.
 */
export class ReservationTable {
  /** The stretches read so far, as a measure of work that does not depend on the machine. */
  effort = 0;
  /** If the robot that {@link isClear} found is at a long rest, the tick at which that ends; and else 0. */
  standsUntil = 0;
  readonly #cells: Cells;
  readonly #margin: number;
  /** Each cell's stretches in order of beginning: those that last at most `#brief` ticks, and the long rests. */
  readonly #briefs: number[][];
  readonly #rests: number[][];
  #data: Float64Array = new Float64Array(SIZE * 256);
  readonly #owners: number[] = [];
  readonly #spare: number[] = [];
  readonly #ofRobot: number[][];
  readonly #leg = new Float64Array(2 * POSE);
  readonly #motions = new Float64Array(4 * POSE);

  constructor(private bodies: Bodies, side: number, private brief: number) {
    this.#margin = (bodies.radii.reduce((most, radius) => Math.max(most, radius)) + bodies.keep) * (1 + 1e-9);
    this.#cells = new Cells(bodies.scene.bounds, Math.max(side, 2 * this.#margin), 2 ** 16);
    this.#briefs = Array.from({ length: this.#cells.count }, () => []);
    this.#rests = this.#briefs.map(() => []);
    this.#ofRobot = Array.from(bodies.radii, () => []);
  }

  enter(robot: number, track: Track): void {
    track.times.forEach((begin, leg) => {
      writeLeg(track, leg, this.#leg);
      this.add(robot, this.#leg, 0, POSE, begin, track.times[leg + 1] ?? FOR_EVER);
    });
  }

  add(robot: number, poses: ArrayLike<number>, a: number, b: number, begin: number, end: number): void {
    const step = samePoseAt(poses, a, b) ? FOR_EVER : this.brief;
    for (let from = begin; from < end; from += step) {
      const id = this.#spare.pop() ?? this.#owners.length, at = SIZE * id, until = Math.min(from + step, end);
      if (at === this.#data.length) this.#data = doubled(this.#data);
      const data = this.#data, { covered } = this.#cells;
      this.#owners[id] = robot;
      this.#ofRobot[robot].push(id);
      data[at + BEGIN] = from;
      data[at + END] = until;
      blend(poses, a, b, (from - begin) / (end - begin), data, at + FROM);
      blend(poses, a, b, (until - begin) / (end - begin), data, at + TO);
      for (let i = this.#coverStretch(id); i-- > 0;) {
        const list = this.#listFor(id, covered[i]);
        const place = this.#firstFrom(list, from + 1);
        for (let slot = list.length; slot > place; slot--) list[slot] = list[slot - 1];
        list[place] = id;
      }
    }
  }

  withdraw(robot: number): void {
    for (const id of this.#ofRobot[robot].splice(0)) {
      for (let i = this.#coverStretch(id); i-- > 0;) {
        const list = this.#listFor(id, this.#cells.covered[i]);
        for (let slot = list.indexOf(id); slot < list.length - 1; slot++) list[slot] = list[slot + 1];
        list.pop();
      }
      this.#spare.push(id);
    }
  }

  /** The list of a cell in which a stretch belongs. */
  #listFor(id: number, cell: number): number[] {
    const isBrief = this.#data[SIZE * id + END] - this.#data[SIZE * id + BEGIN] <= this.brief;
    return (isBrief ? this.#briefs : this.#rests)[cell];
  }

  #coverStretch(id: number): number {
    const margin = this.bodies.radii[this.#owners[id]] + this.#margin;
    return this.#cover(this.#data, SIZE * id + FROM, SIZE * id + TO, margin);
  }

  #cover(poses: Float64Array, a: number, b: number, margin: number): number {
    const x = (poses[b] - poses[a]) / 2, y = (poses[b + 1] - poses[a + 1]) / 2;
    const z = (poses[b + 2] - poses[a + 2]) / 2;
    const halfX = Math.abs(x) + margin, halfY = Math.abs(y) + margin, halfZ = Math.abs(z) + margin;
    return this.#cells.cover(poses[a] + x, poses[a + 1] + y, poses[a + 2] + z, halfX, halfY, halfZ);
  }

  /** The first of a list's stretches that begins at the tick or later. */
  #firstFrom(list: number[], tick: number): number {
    let low = 0, count = list.length;
    while (low < count) {
      const middle = low + count >> 1;
      if (this.#data[SIZE * list[middle] + BEGIN] < tick) low = middle + 1;
      else count = middle;
    }
    return low;
  }

  /** Whether a motion is proved clear of all other robots. With `all`, it only lists those that it meets. */
  isClear(
    robot: number,
    poses: Float64Array,
    a: number,
    b: number,
    begin: number,
    end: number,
    all?: Set<number>,
  ): boolean {
    const data = this.#data, { covered } = this.#cells;
    this.standsUntil = 0;
    for (let i = this.#cover(poses, a, b, 0); i-- > 0;) {
      const briefs = this.#briefs[covered[i]], rests = this.#rests[covered[i]];
      const first = this.#firstFrom(briefs, begin - this.brief + 1);
      for (let slot = first; slot < briefs.length && data[SIZE * briefs[slot] + BEGIN] < end; slot++) {
        if (!this.#meets(briefs[slot], robot, poses, a, b, begin, end)) continue;
        if (!all) return false;
        all.add(this.#owners[briefs[slot]]);
      }
      for (let slot = 0; slot < rests.length; slot++) {
        if (!this.#meets(rests[slot], robot, poses, a, b, begin, end)) continue;
        this.standsUntil = data[SIZE * rests[slot] + END] | 0;
        if (!all) return false;
        all.add(this.#owners[rests[slot]]);
      }
    }
    return true;
  }

  #meets(
    id: number,
    robot: number,
    poses: Float64Array,
    a: number,
    b: number,
    begin: number,
    end: number,
  ): boolean {
    const data = this.#data, at = SIZE * id, itsBegin = data[at + BEGIN], itsEnd = data[at + END];
    const from = begin > itsBegin ? begin : itsBegin,
      until = end < itsEnd ? end : itsEnd,
      other = this.#owners[id];
    this.effort++;
    if (from >= until || other === robot) return false;
    const mine = 1 / (end - begin), its = 1 / (itsEnd - itsBegin);
    const m0 = (from - begin) * mine,
      m = (until - from) * mine,
      i0 = (from - itsBegin) * its,
      i = (until - from) * its;
    const ux = poses[b] - poses[a], uy = poses[b + 1] - poses[a + 1], uz = poses[b + 2] - poses[a + 2];
    const p = at + FROM,
      q = at + TO,
      vx = data[q] - data[p],
      vy = data[q + 1] - data[p + 1],
      vz = data[q + 2] - data[p + 2];
    const { radii, keep, isRound } = this.bodies, apart = radii[robot] + radii[other] + keep;
    const least = leastSquared(
      poses[a] - data[p] + m0 * ux - i0 * vx,
      poses[a + 1] - data[p + 1] + m0 * uy - i0 * vy,
      poses[a + 2] - data[p + 2] + m0 * uz - i0 * vz,
      m * ux - i * vx,
      m * uy - i * vy,
      m * uz - i * vz,
    );
    if (least >= apart * apart) return false;
    if (isRound[robot] && isRound[other]) return true;
    const motions = this.#motions;
    this.effort += KERNEL_EFFORT;
    blend(poses, a, b, m0, motions, 0);
    blend(poses, a, b, m0 + m, motions, POSE);
    blend(data, p, q, i0, motions, 2 * POSE);
    blend(data, p, q, i0 + i, motions, 3 * POSE);
    return !this.bodies.keepApart(robot, motions, 0, POSE, other, motions, 2 * POSE, 3 * POSE);
  }

  /** The tick from which the robot could stand at a pose for good, or `since` if that is later. */
  freeFrom(robot: number, poses: Float64Array, at: number, since: number): number {
    const cell = this.#cells.at(poses[at], poses[at + 1], poses[at + 2]), briefs = this.#briefs[cell];
    for (let slot = briefs.length; slot-- > 0;) {
      if (this.#data[SIZE * briefs[slot] + BEGIN] + this.brief <= since) break;
      if (this.#visits(briefs[slot], robot, poses, at)) since = Math.max(since, this.#leaves);
    }
    for (const id of this.#rests[cell]) {
      if (this.#visits(id, robot, poses, at)) since = Math.max(since, this.#leaves);
    }
    return since;
  }

  /** Writes the first and last tick of each span in which the robot can stand at a pose, in order. */
  safeSpans(robot: number, poses: Float64Array, at: number, spans: number[]): void {
    const cell = this.#cells.at(poses[at], poses[at + 1], poses[at + 2]), briefs = this.#briefs[cell];
    spans.length = 0;
    spans.push(0, FOR_EVER);
    for (let slot = 0; slot < briefs.length; slot++) {
      if (this.#visits(briefs[slot], robot, poses, at)) cutOut(spans, this.#comes, this.#leaves);
    }
    for (const id of this.#rests[cell]) {
      if (this.#visits(id, robot, poses, at)) cutOut(spans, this.#comes, this.#leaves);
    }
  }

  /** The ticks between which the stretch that {@link #visits} last found is too near. */
  #comes = 0;
  #leaves = 0;

  #visits(id: number, robot: number, poses: Float64Array, at: number): boolean {
    const data = this.#data, p = SIZE * id + FROM, q = p + POSE, other = this.#owners[id];
    const x = data[p] - poses[at], y = data[p + 1] - poses[at + 1], z = data[p + 2] - poses[at + 2];
    const vx = data[q] - data[p], vy = data[q + 1] - data[p + 1], vz = data[q + 2] - data[p + 2];
    const { radii, keep, isRound } = this.bodies, apart = radii[robot] + radii[other] + keep;
    this.effort++;
    if (other === robot || leastSquared(x, y, z, vx, vy, vz) >= apart * apart) return false;
    if (!isRound[robot] || !isRound[other]) {
      this.effort += KERNEL_EFFORT;
      if (this.bodies.keepApart(robot, poses, at, at, other, data, p, q)) return false;
    }
    const begin = data[SIZE * id + BEGIN],
      ticks = data[SIZE * id + END] - begin,
      speed = vx * vx + vy * vy + vz * vz;
    const middle = speed > 0 ? -(x * vx + y * vy + z * vz) / speed : 0;
    const half = speed > 0
      ? Math.sqrt(Math.max(middle * middle + (apart * apart - x * x - y * y - z * z) / speed, 0))
      : 1;
    this.#comes = begin + Math.floor(ticks * Math.max(middle - half, 0)) | 0;
    this.#leaves = begin + Math.ceil(ticks * Math.min(middle + half, 1)) | 0;
    return true;
  }
}

/** Takes the time strictly between two ticks out of sorted spans. A single instant is kept only at tick 0. */
function cutOut(spans: number[], from: number, until: number): void {
  for (let i = spans.length - 2; i >= 0 && spans[i + 1] >= from; i -= 2) {
    const first = spans[i], last = spans[i + 1];
    if (first >= until) continue;
    const keepsHead = first < from || first === 0, keepsTail = last > until;
    if (keepsHead) spans[i + 1] = from;
    if (keepsHead && keepsTail) {
      if (i + 2 === spans.length) spans.push(until, last);
      else spans.splice(i + 2, 0, until, last);
    } else if (keepsTail) spans[i] = until;
    else if (!keepsHead) spans.splice(i, 2);
  }
}
