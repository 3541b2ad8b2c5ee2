import type { Scene } from "./rigid/scene.ts";
import type { Space } from "./space.ts";
import type { Arena } from "../kernels/arena.ts";
import type { EndContact } from "../model/contact.ts";
import type { Path, Pose } from "../model/problem.ts";
import type { PlanResult } from "../model/result.ts";
import type { MetricSettings, Settings } from "../model/settings.ts";
import type { Random } from "../sampling/random.ts";
import type { Work } from "../timing/work.ts";

/** Robots of one kind, with their world and their true start and goal. A new kind implements this and a `Space`. */
export interface Fleet {
  readonly start: Pose[];
  /** Present for rigid bodies, whose shapes some planners and optimisers work on. */
  readonly scene?: Scene;
  /** Why no planner could honour these settings for this fleet, beginning with the setting's name. */
  refusal(settings: Settings): string | undefined;
  /** Throws an `InputError` if an end cannot be left. */
  findEnds(): Work<Ends>;
  createSpace(arena: Arena, settings: Settings, ends: Ends): Space;
  /** What a result says for this kind of robot. `nearest` is as far as a run with no path came. */
  describe(result: PlanResult, nearest: Pose[]): Partial<PlanResult>;
}

/** Free poses for a planner to join. They are the true ends unless those are in contact, or are no one pose. */
export interface Ends {
  readonly start: Pose[];
  readonly goal: Pose[];
  /** Whether a path may also end at any free poses that meet the true goal. */
  readonly isGoalOpen?: boolean;
  /** The `count`th other way out of the start, from 1, if there is one. It may lead where an earlier one did. */
  otherStart?(count: number): Work<Pose[] | undefined>;
  /** Likewise for the goal. Where it leaves a choice, the poses tend to be near to `near`. */
  otherGoal?(count: number, random: Random, near: Pose[]): Work<Pose[] | undefined>;
  /** Makes a path between any of these into one between the true ends, and says what that adds to its length. */
  join?(path: Path, metric: MetricSettings): Joined;
}

export interface Joined {
  path: Path;
  contacts: EndContact[];
  added: number;
}
