import { blocksOf, CustomAdapter } from "./custom_adapter.ts";
import type { CustomSpace } from "./custom_space.ts";
import type { Ends, Fleet } from "../fleet.ts";
import type { Space } from "../space.ts";
import type { Arena } from "../../kernels/arena.ts";
import { InputError } from "../../model/input_error.ts";
import type { Pose } from "../../model/problem.ts";
import type { PlanResult } from "../../model/result.ts";
import { SETTINGS, type Settings } from "../../model/settings.ts";
import type { Work } from "../../timing/work.ts";

const POSE_SETTINGS = ["rotationWeight", "metric", "coordination", "randomRotations", "objective"] as const;

/** The robots of a user's own space, of which nothing is known but that space. */
export class CustomFleet implements Fleet {
  readonly start: Pose[];
  readonly #goal: Pose[];
  readonly #space: CustomSpace;

  constructor(space: CustomSpace, start: ArrayLike<number>, goal: ArrayLike<number>) {
    const { dimension, robots = 1 } = this.#space = space;
    if (![dimension, robots, dimension / robots].every((count) => Number.isInteger(count) && count > 0)) {
      throw new InputError(
        `space: dimension (${dimension}) must be a positive multiple of robots (${robots})`,
      );
    }
    for (const [name, end] of Object.entries({ start, goal })) {
      const config = Float64Array.from(end);
      if (config.length !== dimension || !config.every(Number.isFinite)) {
        throw new InputError(`${name}: expected ${dimension} finite numbers`);
      }
      if (!space.edgeFree(config, config)) {
        throw new InputError(`the ${name} is in collision or out of bounds`);
      }
    }
    this.start = blocksOf(start, robots);
    this.#goal = blocksOf(goal, robots);
  }

  refusal(settings: Settings): string | undefined {
    const misplaced = POSE_SETTINGS.find((name) => settings[name] !== SETTINGS[name].default);
    return misplaced && `${misplaced}: applies to poses, not to a space of your own`;
  }

  // deno-lint-ignore require-yield
  *findEnds(): Work<Ends> {
    return { start: this.start, goal: this.#goal };
  }

  createSpace(arena: Arena): Space {
    return new CustomAdapter(arena, this.#space);
  }

  describe(): Partial<PlanResult> {
    return {};
  }
}
