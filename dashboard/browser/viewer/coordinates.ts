import { nominalGoal } from "../../../planner/model/goal.ts";
import { type Pose, type Problem, spatialPose } from "../../../planner/model/problem.ts";
import type { SavedTree } from "../../../planner/model/result.ts";
import { rotationVector, sweep } from "./poses.ts";

/** One number that each robot has in a configuration. */
export interface Coordinate {
  name: string;
  ofPose(pose: Pose, robot: number): number;
  ofNode(tree: SavedTree, node: number, robot: number): number;
  /** The values that an axis always spans. Without it, the axis fits the data. */
  range?: [number, number];
  /** Whether the two ends of the range are one and the same. */
  wraps?: boolean;
}

/** The coordinates to project on. Progress, the coordinate of [0,1]^N, comes first when the trees have it. */
export function coordinatesOf({ space, robots }: Problem, trees: SavedTree[]): Coordinate[] {
  const ofPoses = (name: string, ofPose: (pose: Pose) => number): Coordinate => ({
    name,
    ofPose,
    ofNode: (tree, node, robot) => ofPose(tree.nodes[node][robot]),
  });
  const positions = [...space === "se3" ? "xyz" : "xy"].map((name, axis) =>
    ofPoses(name, (pose) => pose[axis])
  );
  const angle: Coordinate = {
    ...ofPoses("angle", (pose) => rotationVector(spatialPose(pose))[2]),
    range: [-Math.PI, Math.PI],
    wraps: true,
  };
  const progress: Coordinate = {
    name: "progress",
    ofPose(pose, robot): number {
      const [start, goal] = [robots[robot].start, nominalGoal(robots[robot])].map((end) => spatialPose(end));
      const whole = sweep(start, goal, 1);
      return whole > 0 ? sweep(start, spatialPose(pose), 1) / whole : 0;
    },
    ofNode: (tree, node, robot) => tree.coordinates![node][robot],
    range: [0, 1],
  };
  return [
    ...trees.every((tree) => tree.coordinates) ? [progress] : [],
    ...positions,
    ...space === "se2" ? [angle] : [],
  ];
}

/** The straight pieces that show an edge: two when it leaves one side of a wrapping axis for the other. */
export function edgePieces(from: number[], to: number[], axes: Coordinate[]): number[][][] {
  const laps = axes.map(({ wraps }, i) =>
    wraps ? 2 * Math.PI * Math.round((to[i] - from[i]) / (2 * Math.PI)) : 0
  );
  if (laps.every((lap) => lap === 0)) return [[from, to]];
  return [[from, to.map((value, i) => value - laps[i])], [from.map((value, i) => value + laps[i]), to]];
}
