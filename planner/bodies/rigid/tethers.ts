import { MOTION } from "../../collision/layout.ts";
import { type Pose, spatialPose, type Tether } from "../../model/problem.ts";
import { placePoint } from "../../geometry/poses.ts";
import { FREE } from "../space.ts";

/** The share by which a proof may let a tether seem too long, so that one which starts taut can move at all. */
const ROUNDING = 1e-10;
/** A tether that stays taut through a turn would take ever more halvings. Running out refuses the motion. */
const MOST_HALVINGS = 2000;

function anchor({ robots, points }: Tether, end: number, poses: Pose[]): number[] {
  const [x, y, z = 0] = points[end];
  return placePoint(spatialPose(poses[robots[end]]), [x, y, z]);
}

/** From a tether's second point to its first. */
export function tetherOffset(tether: Tether, poses: Pose[]): number[] {
  const second = anchor(tether, 1, poses);
  return anchor(tether, 0, poses).map((value, axis) => value - second[axis]);
}

export function tetherHolds(tether: Tether, poses: Pose[]): boolean {
  return Math.hypot(...tetherOffset(tether, poses)) <= tether.length * (1 + ROUNDING / 2);
}

/** A body's point along a motion: at time t it is `centre + t velocity + cosine cos(t angle) + sine sin(t angle)`. */
class Helix {
  readonly #centre = new Float64Array(3);
  readonly #velocity = new Float64Array(3);
  readonly #cosine = new Float64Array(3);
  readonly #sine = new Float64Array(3);
  #angle = 0;
  /** The size of its acceleration. */
  bend = 0;

  follow(data: Float64Array, motion: number, [x, y, z = 0]: number[]): void {
    const q = motion + MOTION.rotation, u = motion + MOTION.toward;
    const qx = data[q], qy = data[q + 1], qz = data[q + 2], qw = data[q + 3];
    const ux = data[u], uy = data[u + 1], uz = data[u + 2], uw = data[u + 3];
    // The vector part of u over q lies along the axis, whether u is the final rotation or the arc's tangent.
    const ax = ux * qw - uw * qx + uz * qy - uy * qz;
    const ay = uy * qw - uw * qy + ux * qz - uz * qx;
    const az = uz * qw - uw * qz + uy * qx - ux * qy;
    const size = Math.sqrt(ax * ax + ay * ay + az * az), dot = qx * ux + qy * uy + qz * uz + qw * uw;
    const half = data[motion + MOTION.half];
    this.#angle = 2 * (half >= 0 ? half : (dot < 0 ? -1 : 1) * Math.atan2(size, Math.abs(dot)));
    const axis = size > 0 ? [ax / size, ay / size, az / size] : [0, 0, 0];
    const arm = placePoint([0, 0, 0, qx, qy, qz, qw], [x, y, z]);
    const along = axis[0] * arm[0] + axis[1] * arm[1] + axis[2] * arm[2];
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3, k = (i + 2) % 3;
      this.#centre[i] = data[motion + MOTION.position + i] + along * axis[i];
      this.#velocity[i] = data[motion + MOTION.velocity + i];
      this.#cosine[i] = arm[i] - along * axis[i];
      this.#sine[i] = axis[j] * arm[k] - axis[k] * arm[j];
    }
    this.bend = this.#angle ** 2 * Math.hypot(this.#sine[0], this.#sine[1], this.#sine[2]);
  }

  distanceTo(other: Helix, time: number): number {
    const c = Math.cos(time * this.#angle), s = Math.sin(time * this.#angle);
    const otherC = Math.cos(time * other.#angle), otherS = Math.sin(time * other.#angle);
    let squared = 0;
    for (let i = 0; i < 3; i++) {
      squared += (this.#centre[i] - other.#centre[i] + time * (this.#velocity[i] - other.#velocity[i]) +
        c * this.#cosine[i] + s * this.#sine[i] - otherC * other.#cosine[i] - otherS * other.#sine[i]) ** 2;
    }
    return Math.sqrt(squared);
  }
}

/**
 * Proves tethers along the motions of a collider's frame. Over a time h, the offset between two points strays
 * from its chord by at most h²/8 times their accelerations, and a chord is longest at one of its ends.
 */
export class Tethers {
  readonly all: Tether[];
  readonly #ofRobot = new Map<number, Tether[]>();
  readonly #first = new Helix();
  readonly #second = new Helix();
  #limit = 0;
  #halvingsLeft = 0;

  constructor(tethers: Tether[]) {
    this.all = tethers;
    for (const tether of tethers) {
      for (const robot of tether.robots) {
        this.#ofRobot.set(robot, [...this.#ofRobot.get(robot) ?? [], tether]);
      }
    }
  }

  /** Whether every tether holds throughout the frame. */
  hold(data: Float64Array, frame: number): boolean {
    return this.all.every((tether) => this.#follow(data, frame, tether) && this.#provedTime() === 1);
  }

  /** The time up to which every tether is proved to hold, at most 1. */
  firstTaut(data: Float64Array, frame: number): number {
    return this.all.reduce((least, tether) => {
      this.#follow(data, frame, tether);
      return Math.min(least, this.#provedTime());
    }, 1);
  }

  /** A partner that holds the robot back from taking the trial motion in place of its own, or FREE. */
  holder(data: Float64Array, frame: number, robot: number, trial: number): number {
    const taut = this.#ofRobot.get(robot)?.find((tether) =>
      !this.#follow(data, frame, tether, robot, trial) || this.#provedTime() < 1
    );
    return taut?.robots.find((other) => other !== robot) ?? FREE;
  }

  /** Takes up a tether, and says whether it holds at the end, which is where most motions fail. */
  #follow(
    data: Float64Array,
    frame: number,
    { robots, points, length }: Tether,
    robot = -1,
    trial = 0,
  ): boolean {
    this.#first.follow(data, robots[0] === robot ? trial : frame + robots[0] * MOTION.size, points[0]);
    this.#second.follow(data, robots[1] === robot ? trial : frame + robots[1] * MOTION.size, points[1]);
    this.#limit = length * (1 + ROUNDING);
    return this.#span(1) <= this.#limit;
  }

  #span(time: number): number {
    return this.#first.distanceTo(this.#second, time);
  }

  #provedTime(): number {
    this.#halvingsLeft = MOST_HALVINGS;
    return this.#prove(0, this.#span(0), 1, this.#span(1));
  }

  #prove(from: number, spanFrom: number, until: number, spanUntil: number): number {
    const bulge = (this.#first.bend + this.#second.bend) * (until - from) ** 2 / 8;
    if (Math.max(spanFrom, spanUntil) + bulge <= this.#limit) return until;
    if (!(spanFrom <= this.#limit) || until - from < 2 ** -24 || --this.#halvingsLeft < 0) return from;
    const middle = (from + until) / 2, span = this.#span(middle);
    const reached = this.#prove(from, spanFrom, middle, span);
    return reached < middle ? reached : this.#prove(middle, span, until, spanUntil);
  }
}
