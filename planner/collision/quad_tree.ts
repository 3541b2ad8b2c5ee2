import { frameOfSide, frameOfSpread } from "../geometry/frames.ts";
import { LEAF_LINK, QUAD, TRIANGLE_SIZE } from "./layout.ts";
import { halfArea, partition } from "./partition.ts";
import { clear, include } from "../geometry/box_tree.ts";

/**
 * A quad that is not full holds only triangles, at least two, so there are at most two quads to three of
 * them.
 */
export function quadTreeSize(triangles: number): number {
  return triangles * TRIANGLE_SIZE + Math.ceil(2 * triangles / 3) * QUAD.size;
}

/**
 * Writes oriented boxes over two or more triangles, the first quad at `offset`. Returns the first offset
 * after.
 */
export function writeQuadTree(points: Float64Array, buffer: ArrayBufferLike, offset: number): number {
  const builder = new QuadBuilder(points, buffer, offset);
  builder.writeQuad(builder.fit(0, points.length / TRIANGLE_SIZE, 0, OWN_AXES));
  return builder.top;
}

/** A run of the builder's order, with the box that fits it best: a frame, and its bounds in that frame. */
interface Cluster {
  from: number;
  until: number;
  depth: number;
  frame: number[];
  bounds: number[];
  area: number;
}

const OWN_AXES = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** Frames are compared on at most about this many of a cluster's triangles. */
const SAMPLED = 48;

const frame = new Float64Array(9), bestFrame = new Float64Array(9), spread = new Float64Array(9);
const bounds = new Float64Array(6);

class QuadBuilder {
  readonly #f64: Float64Array;
  readonly #f32: Float32Array;
  readonly #u32: Uint32Array;
  readonly #order: Int32Array;
  /** Each triangle's box in the frame of the last cluster that was fitted round it. */
  readonly #boxes: Float64Array;
  #leastArea = 0;

  constructor(private points: Float64Array, buffer: ArrayBufferLike, public top: number) {
    this.#f64 = new Float64Array(buffer);
    this.#f32 = new Float32Array(buffer);
    this.#u32 = new Uint32Array(buffer);
    this.#order = new Int32Array(points.length / TRIANGLE_SIZE).map((_, i) => i);
    this.#boxes = new Float64Array(6 * this.#order.length);
  }

  /** Tries the parent's frame, the principal axes, and the sides of the largest triangle. */
  fit(from: number, until: number, depth: number, parentFrame: number[]): Cluster {
    const stride = Math.ceil((until - from) / SAMPLED), largest = this.#survey(from, until, stride);
    this.#leastArea = Infinity;
    bestFrame.set(parentFrame);
    for (let side = 0; side < 3; side++) {
      frameOfSide(frame, this.points, TRIANGLE_SIZE * largest, side);
      this.#tryFrame(from, until, stride);
    }
    if (until - from > 1) {
      frameOfSpread(frame, spread);
      this.#tryFrame(from, until, stride);
      frame.set(parentFrame);
      this.#tryFrame(from, until, stride);
    }
    this.#enclose(bestFrame, from, until, 1);
    return { from, until, depth, frame: plain(bestFrame), bounds: plain(bounds), area: halfArea(bounds) };
  }

  /** Leaves the covariance of the corners in `spread`, and returns the triangle with the longest side. */
  #survey(from: number, until: number, stride: number): number {
    const points = this.points, origin = TRIANGLE_SIZE * this.#order[from];
    let count = 0, sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
    let largest = this.#order[from], longest = 0;
    for (let i = from; i < until; i += stride) {
      const first = TRIANGLE_SIZE * this.#order[i];
      for (let corner = 0; corner < 3; corner++, count++) {
        const at = first + 3 * corner, next = first + 3 * ((corner + 1) % 3);
        const x = points[at] - points[origin], y = points[at + 1] - points[origin + 1];
        const z = points[at + 2] - points[origin + 2];
        sx += x, sy += y, sz += z;
        xx += x * x, xy += x * y, xz += x * z, yy += y * y, yz += y * z, zz += z * z;
        const dx = points[next] - points[at], dy = points[next + 1] - points[at + 1];
        const dz = points[next + 2] - points[at + 2], side = dx * dx + dy * dy + dz * dz;
        if (side <= longest) continue;
        longest = side;
        largest = this.#order[i];
      }
    }
    spread[0] = xx - sx * sx / count;
    spread[4] = yy - sy * sy / count;
    spread[8] = zz - sz * sz / count;
    spread[1] = spread[3] = xy - sx * sy / count;
    spread[2] = spread[6] = xz - sx * sz / count;
    spread[5] = spread[7] = yz - sy * sz / count;
    return largest;
  }

  #tryFrame(from: number, until: number, stride: number): void {
    this.#enclose(frame, from, until, stride);
    const area = halfArea(bounds);
    if (!(area < this.#leastArea)) return;
    this.#leastArea = area;
    for (let i = 0; i < 9; i++) bestFrame[i] = frame[i];
  }

  /** Sets the triangles' boxes in a frame, and leaves the box of them all in `bounds`. */
  #enclose(axes: Float64Array, from: number, until: number, stride: number): void {
    const points = this.points, boxes = this.#boxes;
    clear(bounds, 0);
    for (let i = from; i < until; i += stride) {
      const triangle = this.#order[i], at = TRIANGLE_SIZE * triangle;
      for (let axis = 0; axis < 3; axis++) {
        const x = axes[3 * axis], y = axes[3 * axis + 1], z = axes[3 * axis + 2];
        const a = x * points[at] + y * points[at + 1] + z * points[at + 2];
        const b = x * points[at + 3] + y * points[at + 4] + z * points[at + 5];
        const c = x * points[at + 6] + y * points[at + 7] + z * points[at + 8];
        boxes[6 * triangle + axis] = Math.min(a, b, c);
        boxes[6 * triangle + 3 + axis] = Math.max(a, b, c);
      }
      include(bounds, 0, boxes, triangle);
    }
  }

  /** Halves the widest part of the cluster until there are four. */
  #quarter(cluster: Cluster): Cluster[] {
    const parts: Cluster[] = [];
    if (cluster.until - cluster.from <= 4) {
      for (let i = cluster.from; i < cluster.until; i++) parts.push(this.fit(i, i + 1, 0, cluster.frame));
      return parts;
    }
    parts.push(cluster);
    while (parts.length < 4) {
      let widest = -1;
      parts.forEach(({ from, until, area }, i) => {
        if (until - from > 1 && (widest < 0 || area > parts[widest].area)) widest = i;
      });
      const { from, until, depth, frame: axes } = parts[widest];
      bounds.set(parts[widest].bounds);
      const middle = partition(this.#order, from, until, this.#boxes, bounds, depth);
      parts[widest] = this.fit(from, middle, depth + 1, axes);
      parts.push(this.fit(middle, until, depth + 1, axes));
    }
    return parts;
  }

  /** Writes the cluster's parts and all under them. */
  writeQuad(cluster: Cluster): number {
    const quad = this.top;
    this.top += QUAD.size;
    this.#quarter(cluster).forEach((part, lane) => {
      this.#writeBox(2 * quad + lane, part);
      this.#u32[2 * quad + lane + 4 * QUAD.link] = part.until - part.from > 1
        ? 8 * this.writeQuad(part)
        : 8 * this.#writeTriangle(this.#order[part.from]) + LEAF_LINK;
    });
    return quad;
  }

  /** The longest side goes first, since the kernel also tests the axis across two boxes' first sides. */
  #writeBox(lane: number, { frame: axes, bounds: box }: Cluster): void {
    const data = this.#f32, x = box[3] - box[0], y = box[4] - box[1], z = box[5] - box[2];
    const longest = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    for (let i = 0; i < 3; i++) {
      const axis = (longest + i) % 3;
      let centre = 0;
      for (let j = 0; j < 3; j++) {
        centre += axes[3 * j + i] * (box[j] + box[3 + j]) / 2;
        data[lane + 4 * (QUAD.axes + 3 * i + j)] = axes[3 * axis + j];
      }
      data[lane + 4 * (QUAD.centre + i)] = centre;
      data[lane + 4 * (QUAD.halves + i)] = (box[3 + axis] - box[axis]) / 2;
    }
    data[lane + 4 * QUAD.radius] = Math.sqrt(x * x + y * y + z * z) / 2;
  }

  #writeTriangle(triangle: number): number {
    const first = this.top;
    for (let i = 0; i < TRIANGLE_SIZE; i++) {
      this.#f64[this.top++] = this.points[TRIANGLE_SIZE * triangle + i];
    }
    return first;
  }
}

function plain(numbers: Float64Array): number[] {
  const copy: number[] = [];
  for (let i = 0; i < numbers.length; i++) copy.push(numbers[i]);
  return copy;
}
