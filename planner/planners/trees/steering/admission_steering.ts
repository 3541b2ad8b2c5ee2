import type { Random } from "../../../sampling/random.ts";
import type { Config, Space } from "../../../bodies/space.ts";
import { Admission } from "./admission.ts";
import type { Steering, Step } from "./steering.ts";

/** HARA's step: every robot wants a random hop, and takes it if admitted. It has no delta and no p_r. */
export class AdmissionSteering implements Steering {
  readonly #admission: Admission;
  readonly #order: Int32Array;

  constructor(private space: Space, private random: Random) {
    this.#admission = new Admission(space, random);
    this.#order = new Int32Array(space.robots).map((_, robot) => robot);
  }

  steer(from: Config, _parent: Config, _sample: Config, out: Config): Step {
    const admission = this.#admission, order = this.#order;
    this.random.shuffle(order);
    admission.begin(from);
    for (let i = 0; i < order.length; i++) admission.hop(order[i], 1, 0);
    this.space.arena.copy(admission.end, out, this.space.size);
    return admission.admitted > 0 ? "proved" : "failed";
  }
}
