import { Collider } from "../../collision/collider.ts";
import type { Scene } from "../../bodies/rigid/scene.ts";
import type { ContactKernel } from "../../kernels/mod.ts";

/** A robot's record in the kernel (kernels/assembly/projection.ts), in words. The last three have six each. */
export const MOVER = { centroid: 0, scales: 4, wanted: 10, twist: 16, size: 22 } as const;

const claimed = new WeakMap<Collider, number>();

/** One thread's access to the kernel's constraints on a step, and to the twists that it projects onto them. */
export class ContactConstraints {
  readonly kernel: ContactKernel;
  readonly #collider: Collider;
  readonly #robots: number;
  readonly #movers: number;

  constructor({ geometry, clearance }: Scene) {
    const collider = this.#collider = Collider.of(geometry, clearance);
    this.kernel = collider.kernel;
    this.#robots = geometry.robots;
    this.#movers = claimed.get(collider) ?? collider.claim(this.kernel.slidingBytes(this.#robots) / 8);
    claimed.set(collider, this.#movers);
  }

  get f64(): Float64Array {
    return this.#collider.f64;
  }

  /** The offset of a robot's record. The one after the last stands for whatever is fixed. */
  mover(robot: number): number {
    return this.#movers + robot * MOVER.size;
  }

  /** Forgets all constraints. A pose space traces its rays in the collider's first frame. */
  clear(): void {
    this.kernel.beginSlide(8 * this.#movers, this.#robots, 8 * this.#collider.frame(0));
  }
}
