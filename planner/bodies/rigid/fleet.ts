import type { Ends, Fleet } from "../fleet.ts";
import { coordinatesOf, CoordinationSpace } from "./coordination_space.ts";
import { RigidEnds } from "./ends/mod.ts";
import { PoseSpace } from "./pose_space.ts";
import { isLoose, meetsGoal, type Scene } from "./scene.ts";
import type { Space } from "../space.ts";
import type { Arena } from "../../kernels/arena.ts";
import type { Pose } from "../../model/problem.ts";
import type { PlanResult, SavedTree } from "../../model/result.ts";
import { arrivals, earliestTimes } from "../../model/schedule.ts";
import type { Settings } from "../../model/settings.ts";
import type { Work } from "../../timing/work.ts";

export class RigidFleet implements Fleet {
  readonly start: Pose[];

  constructor(readonly scene: Scene) {
    this.start = scene.start;
  }

  refusal({ coordination }: Settings): string | undefined {
    if (!coordination || !isLoose(this.scene)) return undefined;
    return "coordination: each robot keeps to its line from start to goal, so every goal must be a pose";
  }

  *findEnds(): Work<Ends> {
    const { scene } = this, { start, goal, crowded } = scene;
    return crowded.start.length + crowded.goal.length > 0 || isLoose(scene)
      ? yield* RigidEnds.of(scene)
      : { start, goal };
  }

  createSpace(arena: Arena, settings: Settings, ends: Ends): Space {
    return settings.coordination
      ? new CoordinationSpace(arena, this.scene, settings, ends)
      : new PoseSpace(arena, this.scene, settings);
  }

  describe({ solved, path, settings, trees, stragglers }: PlanResult, nearest: Pose[]): Partial<PlanResult> {
    const { scene } = this, times = earliestTimes(scene.problem, path);
    const withCoordinates = (tree: SavedTree): SavedTree => ({
      ...tree,
      coordinates: tree.nodes.map(coordinatesOf),
    });
    const shown = settings.coordination && trees ? { trees: trees.map(withCoordinates) } : {};
    if (solved) return { ...shown, times, ...arrivals(path, times) };
    stragglers ??= nearest.flatMap((pose, robot) =>
      meetsGoal(scene, robot, pose) ? [] : [{ robot, pose: [...pose] }]
    );
    return { ...shown, makespan: null, flowtime: null, times, stragglers };
  }
}
