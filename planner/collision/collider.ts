import { type CollisionKernel, instantiate, PAGE_BYTES } from "../kernels/mod.ts";
import type { Geometry } from "./geometry.ts";
import { frameSize, MOTION } from "./layout.ts";

/**
 * As shares of the clearance. Proving KEEP leaves a margin for rounding above the half that is promised, and
 * a motion is refused only near KEEP + SLACK, well below the whole clearance that must be accepted.
 */
export const KEEP = 0.55;
const SLACK = 0.1;
export const ALWAYS_ACCEPTED = KEEP + 1.5 * SLACK;

const MAX_FRAMES_AT_ONCE = 256;

/**
 * One thread's access to a geometry. A joint motion is written into a numbered frame of this thread's own
 * part of the shared memory, and the kernel tests it there.
 */
export class Collider {
  static readonly #ofGeometry = new WeakMap<Geometry, Collider>();
  readonly kernel: CollisionKernel;
  readonly #frames: number[] = [];
  /** The offsets of two spare motions, for the tests of one robot or one pair. */
  readonly trial: number;
  readonly otherTrial: number;
  /** Replaced when {@link frame} makes a new one. */
  f64: Float64Array = new Float64Array();

  /** Shared memory cannot shrink, so a thread keeps its part for as long as it keeps the geometry. */
  static of(geometry: Geometry, clearance: number): Collider {
    let collider = Collider.#ofGeometry.get(geometry);
    if (!collider) Collider.#ofGeometry.set(geometry, collider = new Collider(geometry, clearance));
    return collider;
  }

  private constructor(private geometry: Geometry, private clearance: number) {
    const { memory, bodies, robots, obstacles, obstacleFrame, obstacleTree, centre, size } = geometry;
    const kernel = this.kernel = instantiate("collision", memory);
    this.trial = this.claim(2 * MOTION.size + kernel.workspaceBytes(robots) / 8);
    this.otherTrial = this.trial + MOTION.size;
    kernel.setScene(
      8 * (this.otherTrial + MOTION.size),
      8 * bodies,
      robots,
      obstacles,
      8 * obstacleFrame,
      8 * obstacleTree,
    );
    kernel.setLaneUnits(centre[0], centre[1], centre[2], size);
    kernel.setMargins(KEEP * clearance, SLACK * clearance);
    // Every thread writes the same bytes here, so none needs to wait for another.
    kernel.fillLanes(8 * obstacleFrame, obstacles, robots, 0, obstacles);
  }

  /** The offset of a frame's first motion. */
  frame(index: number): number {
    while (index >= this.#frames.length) this.#addFrames();
    return this.#frames[index];
  }

  frameFree(frame: number): boolean {
    return this.kernel.frameFree(8 * frame) !== 0;
  }

  firstContact(frame: number): number {
    return this.kernel.firstContact(8 * frame);
  }

  /** Must follow a change to the motions `from` to `until`, before {@link blocker} reads the frame. */
  refresh(frame: number, from: number, until: number): void {
    this.kernel.fillLanes(8 * frame, this.geometry.robots, 0, from, until);
  }

  /** A body that stops the robot from taking the trial motion in place of its own in the frame, or -1. */
  blocker(frame: number, robot: number): number {
    return this.kernel.blocker(8 * frame, robot, 8 * this.trial);
  }

  /** An obstacle that stops the robot from taking the trial motion, counted after the robots, or -1. */
  obstacleBlocker(robot: number): number {
    return this.kernel.obstacleBlocker(robot, 8 * this.trial);
  }

  /** Whether the robot in the trial motion keeps clear of the other robot in the other trial motion. */
  pairFree(robot: number, other: number): boolean {
    return this.kernel.pairFree(robot, 8 * this.trial, other, 8 * this.otherTrial) !== 0;
  }

  /** Runs tests that demand this share of the clearance. */
  demanding<Result>(share: number, tests: () => Result): Result {
    this.kernel.setMargins(share * this.clearance, Math.min(share, SLACK) * this.clearance);
    try {
      return tests();
    } finally {
      this.kernel.setMargins(KEEP * this.clearance, SLACK * this.clearance);
    }
  }

  /** Growing is atomic and returns the old size, so the new pages are this thread's alone. */
  claim(words: number): number {
    const { memory } = this.geometry;
    const offset = memory.grow(Math.ceil(8 * words / PAGE_BYTES)) * (PAGE_BYTES / 8);
    this.f64 = new Float64Array(memory.buffer);
    return offset;
  }

  #addFrames(): void {
    const size = frameSize(this.geometry.robots);
    const count = Math.max(
      Math.ceil(PAGE_BYTES / 8 / size),
      Math.min(this.#frames.length, MAX_FRAMES_AT_ONCE),
    );
    const first = this.claim(count * size);
    for (let i = 0; i < count; i++) this.#frames.push(first + i * size);
  }
}
