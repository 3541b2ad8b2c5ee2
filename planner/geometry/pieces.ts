import { exactPose, placePoint } from "./poses.ts";
import { primitivesOf } from "./primitives.ts";
import { type Obstacle, type Pose, spatialPose } from "../model/problem.ts";
import { clear } from "./box_tree.ts";
import type { Hull } from "./convex.ts";
import { addScaled, vectorAt } from "./vector.ts";

/** A box is its centre, half sides and three axes; a triangle its corners; a ball its centre and radius. */
const BOX = 0, TRIANGLE = 1, BALL = 2;
const SIZE = 15;

/** Shapes as convex pieces in the world's frame. */
export class Pieces {
  count = 0;
  /** Each piece's least corner, then its greatest. */
  extents: Float64Array = new Float64Array(6 * 64);
  /** The point that {@link distance} found. */
  readonly point: Float64Array = new Float64Array(3);
  /** The number that each piece was added under. */
  readonly owners: number[] = [];
  #data = new Float64Array(SIZE * 64);
  readonly #hulls: Hull[] = [];
  readonly #kinds: number[] = [];

  add(obstacle: Obstacle, owner: number): void {
    this.#place(obstacle);
    while (this.owners.length < this.count) this.owners.push(owner);
  }

  hull(piece: number): Hull {
    return this.#hulls[piece] ??= this.#hullOf(piece);
  }

  #hullOf(piece: number): Hull {
    const kind = this.#kinds[piece], at = SIZE * piece, data = this.#data, first = vectorAt(data, at);
    if (kind === BALL) return { corners: [first], radius: data[at + 3] };
    if (kind === TRIANGLE) {
      return { corners: [first, vectorAt(data, at + 3), vectorAt(data, at + 6)], radius: 0 };
    }
    let corners = [first];
    for (const axis of [0, 1, 2].filter((axis) => data[at + 3 + axis] > 0)) {
      const half = data[at + 3 + axis], along = vectorAt(data, at + 6 + 3 * axis);
      corners = corners.flatMap((
        corner,
      ) => [addScaled(corner, along, -half), addScaled(corner, along, half)]);
    }
    return { corners, radius: 0 };
  }

  #place(obstacle: Obstacle): void {
    const pose = exactPose(spatialPose(obstacle.pose));
    if ("box" in obstacle) return this.#addBox(obstacle.box.min, obstacle.box.max, pose);
    const { count, corners, points, radii } = primitivesOf(obstacle);
    for (let piece = 0; piece < count; piece++) {
      const at = this.#open(corners === 1 ? BALL : TRIANGLE), box = 6 * (this.count - 1);
      clear(this.extents, this.count - 1);
      for (let corner = 0, i = 3 * corners * piece; corner < corners; corner++, i += 3) {
        const placed = placePoint(pose, [points[i], points[i + 1], points[i + 2]]);
        for (let axis = 0; axis < 3; axis++) {
          this.#data[at + 3 * corner + axis] = placed[axis];
          this.extents[box + axis] = Math.min(this.extents[box + axis], placed[axis] - radii[piece]);
          this.extents[box + 3 + axis] = Math.max(this.extents[box + 3 + axis], placed[axis] + radii[piece]);
        }
      }
      if (corners === 1) this.#data[at + 3] = radii[piece];
    }
  }

  #addBox(min: number[], max: number[], pose: Pose): void {
    const at = this.#open(BOX), box = 6 * (this.count - 1), data = this.#data;
    const low = [min[0], min[1], min[2] ?? 0], high = [max[0], max[1], max[2] ?? 0];
    const turn = [0, 0, 0, pose[3], pose[4], pose[5], pose[6]];
    data.set(placePoint(pose, low.map((value, axis) => (value + high[axis]) / 2)), at);
    for (let axis = 0; axis < 3; axis++) {
      data[at + 3 + axis] = (high[axis] - low[axis]) / 2;
      data.set(placePoint(turn, [+(axis === 0), +(axis === 1), +(axis === 2)]), at + 6 + 3 * axis);
    }
    for (let axis = 0; axis < 3; axis++) {
      let half = 0;
      for (let own = 0; own < 3; own++) half += data[at + 3 + own] * Math.abs(data[at + 6 + 3 * own + axis]);
      this.extents[box + axis] = data[at + axis] - half;
      this.extents[box + 3 + axis] = data[at + axis] + half;
    }
  }

  #open(kind: number): number {
    if (SIZE * this.count === this.#data.length) {
      this.#data = doubled(this.#data);
      this.extents = doubled(this.extents);
    }
    this.#kinds.push(kind);
    return SIZE * this.count++;
  }

  /** From a point to a piece. Inside a solid piece it is minus the depth, and `point` means nothing. */
  distance(piece: number, x: number, y: number, z: number): number {
    const kind = this.#kinds[piece], at = SIZE * piece;
    if (kind === BOX) return this.#toBox(at, x, y, z);
    return kind === BALL ? this.#toBall(at, x, y, z) : this.#toTriangle(at, x, y, z);
  }

  #toBox(at: number, x: number, y: number, z: number): number {
    const data = this.#data,
      point = this.point,
      dx = x - data[at],
      dy = y - data[at + 1],
      dz = z - data[at + 2];
    let squared = 0, shallowest = -Infinity;
    for (let axis = 0, i = at + 6; axis < 3; axis++, i += 3) {
      const along = dx * data[i] + dy * data[i + 1] + dz * data[i + 2];
      const beyond = Math.abs(along) - data[at + 3 + axis];
      if (beyond > shallowest) shallowest = beyond;
      if (beyond <= 0) continue;
      const back = along > 0 ? beyond : -beyond;
      squared += beyond * beyond;
      x -= back * data[i];
      y -= back * data[i + 1];
      z -= back * data[i + 2];
    }
    point[0] = x;
    point[1] = y;
    point[2] = z;
    return squared > 0 ? Math.sqrt(squared) : shallowest;
  }

  #toBall(at: number, x: number, y: number, z: number): number {
    const data = this.#data, dx = x - data[at], dy = y - data[at + 1], dz = z - data[at + 2];
    const away = Math.sqrt(dx * dx + dy * dy + dz * dz), share = away > 0 ? data[at + 3] / away : 0;
    this.point[0] = data[at] + share * dx;
    this.point[1] = data[at + 1] + share * dy;
    this.point[2] = data[at + 2] + share * dz;
    return away - data[at + 3];
  }

  /** The nearest point is the foot on the plane if that is inside all three sides, and else on a side. */
  #toTriangle(at: number, x: number, y: number, z: number): number {
    const data = this.#data, point = this.point;
    const ux = data[at + 3] - data[at], uy = data[at + 4] - data[at + 1], uz = data[at + 5] - data[at + 2];
    const vx = data[at + 6] - data[at], vy = data[at + 7] - data[at + 1], vz = data[at + 8] - data[at + 2];
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx;
    const area = nx * nx + ny * ny + nz * nz;
    // A sliver's normal is mostly rounding, and its sides are as good as all of it.
    let inside = area > 1e-20 * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz),
      least = Infinity;
    for (let a = at, b = at + 6; a < at + 9; b = a, a += 3) {
      const ex = data[a] - data[b], ey = data[a + 1] - data[b + 1], ez = data[a + 2] - data[b + 2];
      const px = x - data[b], py = y - data[b + 1], pz = z - data[b + 2];
      if (nx * (ey * pz - ez * py) + ny * (ez * px - ex * pz) + nz * (ex * py - ey * px) < 0) inside = false;
      const along = px * ex + py * ey + pz * ez;
      const share = along > 0 ? Math.min(along / (ex * ex + ey * ey + ez * ez), 1) : 0;
      const gx = px - share * ex, gy = py - share * ey, gz = pz - share * ez;
      const squared = gx * gx + gy * gy + gz * gz;
      if (squared >= least) continue;
      least = squared;
      point[0] = x - gx;
      point[1] = y - gy;
      point[2] = z - gz;
    }
    if (!inside) return Math.sqrt(least);
    const height = ((x - data[at]) * nx + (y - data[at + 1]) * ny + (z - data[at + 2]) * nz) / area;
    point[0] = x - height * nx;
    point[1] = y - height * ny;
    point[2] = z - height * nz;
    return Math.abs(height) * Math.sqrt(area);
  }
}

export function doubled(array: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * array.length);
  larger.set(array);
  return larger;
}
