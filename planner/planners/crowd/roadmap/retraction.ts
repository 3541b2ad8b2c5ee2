import type { Box } from "../../../model/problem.ts";
import type { Walls } from "../../../geometry/walls.ts";

/** The lengths from which a roadmap is laid out. */
export interface Scales {
  /** Between sites in the open, and the least between any two that were not forced. */
  spacing: number;
  gap: number;
  /** The longest ordinary edge. */
  reach: number;
  /** The room that any of the robots needs in any orientation, and the least that one of them can do with. */
  ample: number;
  least: number;
  /** The room that the widest needs when it is turned to fit. */
  needed: number;
  /** A passage with no more room than this must be entered head on. */
  tight: number;
  /** Whether the bounds stop the robots' bodies, and not just their origins. */
  fenced: boolean;
}

/** A place that a robot could stand in. */
export interface Sample {
  x: number;
  y: number;
  z: number;
  /** Its distance from the walls, counted up to half the spacing or a little more. */
  room: number;
  /** The direction about z along the nearest wall. */
  heading: number;
  /** Whether it is in the middle of a passage with room for one lane only. */
  isNarrow: boolean;
  /** Whether that passage's walls are straight across from each other here, so that `heading` leads through. */
  isBottleneck?: boolean;
}

/** Two walls face each other if their normals are within 45° of opposite, and are straight across within 3°. */
const FACING = -0.7, OPPOSITE = -0.999;

/**
 * Moves points near walls onto lanes: along a wall at a distance, or onto the medial axis of a narrow passage, as a
 * medial-axis roadmap does (Wilmarth, Amato and Stiller 1999).
 */
export class Retraction {
  /** How far a lane keeps from its wall where there is room. */
  readonly #standoff: number;
  readonly #touch = new Float64Array(3);
  /** From one wall to the other that the last ball touched, and the cosine between their normals. */
  readonly #across = new Float64Array(3);
  #facing = 1;

  constructor(readonly walls: Walls, readonly bounds: Box, readonly scales: Scales) {
    this.#standoff = Math.max(scales.spacing / 2, scales.ample);
  }

  /** The distance to the nearest wall, up to `limit`. */
  #room(x: number, y: number, z: number, limit: number): number {
    const touch = this.#touch, { min, max } = this.bounds;
    let room = this.walls.nearest(x, y, z, limit);
    for (let axis = 0; axis < 3; axis++) touch[axis] = this.walls.touch[axis];
    for (let side = 0; this.scales.fenced && side < 4; side++) {
      const axis = side & 1, wall = side < 2 ? min[axis] : max[axis];
      const away = ((axis ? y : x) - wall) * (side < 2 ? 1 : -1);
      if (away >= room) continue;
      room = away;
      touch[0] = axis ? x : wall;
      touch[1] = axis ? wall : y;
      touch[2] = z;
    }
    return room;
  }

  /** The place near a narrow sample at which its passage is widest, if it narrows again beyond: where passages meet. */
  junctionNear(narrow: Sample): Sample | undefined {
    const { gap, ample } = this.scales,
      dx = Math.cos(narrow.heading),
      dy = Math.sin(narrow.heading),
      open = ample + gap / 2;
    const roomAt = (along: number): number =>
      this.#room(narrow.x + along * dx, narrow.y + along * dy, narrow.z, open);
    const here = roomAt(0),
      sign = roomAt(gap / 16) > here * (1 + 1e-6) ? 1 : roomAt(-gap / 16) > here * (1 + 1e-6) ? -1 : 0;
    let along = 0, room = here;
    for (let step = sign * gap / 4; Math.abs(step) > gap / 100;) {
      const further = roomAt(along + step);
      if (further >= open || Math.abs(along) > gap) return undefined;
      if (further > room) [along, room] = [along + step, further];
      else step /= -2;
    }
    return along === 0 ? undefined : { ...narrow, x: narrow.x + along * dx, y: narrow.y + along * dy, room };
  }

  /** Moves a sample within the bounds, unless that leaves it less room than a lane has. */
  shift(sample: Sample, dx: number, dy: number, dz: number): void {
    const { min, max } = this.bounds, wanted = Math.min(sample.room, this.#standoff);
    const x = clamp(sample.x + dx, min[0], max[0]), y = clamp(sample.y + dy, min[1], max[1]);
    const z = clamp(sample.z + dz, min[2], max[2]), room = this.#room(x, y, z, wanted);
    if (room >= 0.99 * wanted && room >= this.scales.least) [sample.x, sample.y, sample.z] = [x, y, z];
  }

  /** The sample that a point leads to, unless it is inside an obstacle or has too little room. */
  retract(x: number, y: number, z: number): Sample | undefined {
    const { gap, ample, least } = this.scales, touch = this.#touch, { min, max } = this.bounds;
    const isFlat = min.length === 2, wide = this.#standoff + gap / 2;
    let standoff = this.#standoff, heading = 0, isNarrow = false, isBottleneck = false;
    for (let pushes = 0;; pushes++) {
      x = clamp(x, min[0], max[0]);
      y = clamp(y, min[1], max[1]);
      z = clamp(z, min[2], max[2]);
      const limit = pushes ? standoff : wide, room = this.#room(x, y, z, limit);
      if (room <= 0) return undefined;
      if (room >= limit * (1 - 1e-6) || pushes === 4) {
        return room >= least ? { x, y, z, room, heading, isNarrow, isBottleneck } : undefined;
      }
      const qx = touch[0], qy = touch[1], qz = isFlat ? 0 : touch[2];
      const away = Math.sqrt((x - qx) ** 2 + (y - qy) ** 2 + (z - qz) ** 2);
      if (away < 1e-6 * room) return room >= least ? { x, y, z, room, heading, isNarrow } : undefined;
      const nx = (x - qx) / away, ny = (y - qy) / away, nz = (z - qz) / away;
      const half = this.#largestBall(qx, qy, qz, nx, ny, nz), facing = this.#facing;
      if (!isNarrow && Math.abs(nz) < 0.7) heading = Math.atan2(nx, -ny);
      let offset = pushes ? standoff : Math.max(standoff, away);
      if (facing < FACING && half < wide) {
        const isSingle = half < ample + gap / 2;
        offset = isSingle ? half : Math.min(standoff, half - gap / 2);
        standoff = Math.min(standoff, offset);
        isBottleneck ||= isSingle && !isNarrow && facing < OPPOSITE;
        isNarrow ||= isSingle;
      } else if (offset === away) {
        return { x, y, z, room, heading, isNarrow };
      }
      x = qx + offset * nx;
      y = qy + offset * ny;
      z = qz + offset * nz;
    }
  }

  /**
   * The radius of the largest free ball, up to that of two lanes, that touches a wall at q with the normal n. It
   * shrinks onto whichever wall it meets, and leaves the way there in `across`.
   */
  #largestBall(qx: number, qy: number, qz: number, nx: number, ny: number, nz: number): number {
    const touch = this.#touch, across = this.#across;
    let half = this.#standoff + this.scales.gap / 2;
    this.#facing = 1;
    for (let shrinks = 0; shrinks < 6; shrinks++) {
      const free = this.#room(qx + half * nx, qy + half * ny, qz + half * nz, half * (1 - 1e-6));
      if (free >= half * (1 - 1e-6)) break;
      const dx = across[0] = touch[0] - qx, dy = across[1] = touch[1] - qy;
      const dz = across[2] = this.bounds.min.length === 2 ? 0 : touch[2] - qz;
      const squared = dx * dx + dy * dy + dz * dz, along = dx * nx + dy * ny + dz * nz;
      half = free > 0 && along > 0 ? Math.min(half, squared / (2 * along)) : half / 2;
      this.#facing = 1 - squared / (2 * half * half);
    }
    return half;
  }

  /** The middle of a tight door, if the wall by a sample has one at this distance along it. */
  bottleneckNear(sample: Sample, along: number): Sample | undefined {
    const touch = this.#touch, across = this.#across, { min, max } = this.bounds, { z } = sample;
    const c = Math.cos(sample.heading), s = Math.sin(sample.heading), inward = 0.7 * sample.room;
    let x = sample.x + along * c - inward * s, y = sample.y + along * s + inward * c, half = Infinity;
    // Each step goes to the middle between the nearest wall and the one across, until the two are equally near.
    for (let step = 0; step < 4; step++) {
      const room = this.#room(x, y, z, 2 * sample.room),
        qx = touch[0],
        qy = touch[1],
        away = Math.hypot(x - qx, y - qy);
      if (room <= 0 || room >= 2 * sample.room || away < 0.9 * room || room < 0.75 * half && step > 0) {
        return undefined;
      }
      if (room >= 0.9995 * half) {
        const isInside = x >= min[0] && x <= max[0] && y >= min[1] && y <= max[1];
        if (!isInside || room < this.scales.least || room > this.scales.tight) return undefined;
        const heading = Math.atan2(across[0], -across[1]);
        return { x, y, z, room, heading, isNarrow: true, isBottleneck: true };
      }
      this.#largestBall(qx, qy, z, (x - qx) / away, (y - qy) / away, 0);
      if (this.#facing === 1) return undefined;
      half = Math.hypot(across[0], across[1]) / 2;
      x = qx + across[0] / 2;
      y = qy + across[1] / 2;
    }
  }

  /** The samples in line with a narrow one at which a robot has lined up for it, or has come clear of it. */
  approaches(narrow: Sample): Sample[] {
    const { ample, needed, least, gap } = this.scales, { min, max } = this.bounds, samples: Sample[] = [];
    const eighths = needed < ample ? 8 + Math.ceil(8 * ample / gap) : 8;
    for (const sign of [1, -1]) {
      let last: Sample | undefined;
      for (let eighth = 4; eighth <= eighths && !(last && last.room >= ample); eighth++) {
        const along = sign * eighth * gap / 8;
        const x = narrow.x + along * Math.cos(narrow.heading),
          y = narrow.y + along * Math.sin(narrow.heading);
        const room = this.#room(x, y, narrow.z, ample);
        if (room < least || x < min[0] || x > max[0] || y < min[1] || y > max[1]) break;
        last = { ...narrow, x, y, room };
      }
      if (last) samples.push(last);
    }
    return samples;
  }
}

/** An axis that has no bounds, as z in a plane, is held at 0. */
function clamp(value: number, low: number = 0, high: number = 0): number {
  return Math.min(Math.max(value, low), high);
}
