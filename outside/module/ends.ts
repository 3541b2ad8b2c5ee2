// A module plans between free ends, as Harrier's planners do, and its path is then led to the true ones.
import type { PlannerAnswer, PlannerTask } from "../task.ts";
import type { End } from "../../planner/model/contact.ts";
import { StillTests } from "../../planner/bodies/rigid/ends/still_tests.ts";
import type { Scene } from "../../planner/bodies/rigid/scene.ts";
import { tetherHolds } from "../../planner/bodies/rigid/tethers.ts";
import { FREE } from "../../planner/bodies/space.ts";
import { Arena } from "../../planner/kernels/arena.ts";
import { pathLength } from "../../planner/model/length.ts";
import type { Path, Pose } from "../../planner/model/problem.ts";
import { earliestTimes, later } from "../../planner/model/schedule.ts";
import { Random } from "../../planner/sampling/random.ts";
import type { Work } from "../../planner/timing/work.ts";
import { RigidEnds } from "../../planner/bodies/rigid/ends/mod.ts";

/** The most other ways out of each end that a module is offered. */
const OTHER_WAYS = 7;
/** As a share of the clearance: a waypoint this near to an end that was offered is that end, rounded. */
const SAME = 1e-6;

export class ModuleEnds {
  /** The module's own copy. */
  readonly offered: Pick<PlannerTask, "start" | "goal" | "starts" | "goals">;

  static *of(scene: Scene): Work<ModuleEnds> {
    const ends = yield* RigidEnds.of(scene), random = new Random(1);
    const starts = [ends.start],
      goals = [ends.isGoalOpen && areFree(scene, scene.goal) ? scene.goal : ends.goal];
    for (let count = 1; count <= OTHER_WAYS; count++) {
      const start = yield* ends.otherStart(count);
      const goal = yield* ends.otherGoal(count, random, ends.start);
      if (start) starts.push(start);
      if (goal) goals.push(goal);
    }
    return new ModuleEnds(scene, ends, starts, goals);
  }

  private constructor(
    readonly scene: Scene,
    readonly ends: RigidEnds,
    readonly starts: Pose[][],
    readonly goals: Pose[][],
  ) {
    const copy = structuredClone({ starts, goals });
    this.offered = { ...copy, start: copy.starts[0], goal: copy.goals[0] };
  }

  /** Adds the ways out of contact. An end that the module has left by itself, or got wrong, is for the verifier. */
  complete(answer: PlannerAnswer): PlannerAnswer {
    const { path, times } = answer;
    if (!Array.isArray(path)) return answer;
    const before = this.#wayOut("start", path[0], this.starts),
      after = this.#wayOut("goal", path.at(-1), this.goals).toReversed();
    const joined = { ...answer, path: [...before.slice(0, -1), ...path, ...after.slice(1)] };
    if (!Array.isArray(times) || times[0] !== 0 || joined.path.length === path.length) return joined;
    const clock = [0];
    for (
      const part of [
        earliestTimes(this.scene.problem, before),
        times,
        earliestTimes(this.scene.problem, after),
      ]
    ) {
      for (let i = 1; i < part.length; i++) clock.push(later(clock.at(-1)!, part[i] - part[i - 1]));
    }
    return { ...joined, times: clock };
  }

  #wayOut(end: End, waypoint: Pose[] | undefined, offered: Pose[][]): Path {
    const isIt = (poses: Pose[]): boolean =>
      poses.every((pose, robot) => waypoint?.[robot]?.length === pose.length) &&
      pathLength([poses, waypoint!]) <= SAME * this.scene.clearance;
    const poses = offered.find(isIt);
    return poses ? this.ends.wayOut(end, poses).path : [];
  }
}

function areFree(scene: Scene, poses: Pose[]): boolean {
  using arena = Arena.borrow();
  const tests = new StillTests(arena, scene);
  tests.hold(poses);
  return poses.every((pose, robot) => tests.fault(robot, pose) === FREE) &&
    (scene.problem.tethers ?? []).every((tether) => tetherHolds(tether, poses));
}
