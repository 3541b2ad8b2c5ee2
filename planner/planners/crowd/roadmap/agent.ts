import type { Pose, SpaceName } from "../../../model/problem.ts";
import { copyPose, loadPose, placePoint, POSE } from "../../../geometry/poses.ts";
import type { Roadmap } from "./roadmap.ts";
import { multiply } from "../../../geometry/quaternion.ts";

/** How one robot stands at the vertices of a roadmap. */
export class Placement {
  /** Its orientation at a vertex that does not turn it. */
  readonly base: number[];
  /** The point of its own frame that is put on a vertex. */
  readonly centre: number[];
  readonly isCentred: boolean;
  /** Its poses at its own vertices, kept so that no rounding moves its start or its goal. */
  readonly exact: Map<number, Pose> = new Map();
  readonly #isFlat: boolean;

  constructor(base: number[], centre: number[], axes: number) {
    this.base = base;
    this.#isFlat = axes === 2;
    this.centre = this.#isFlat ? centre.with(2, 0) : centre;
    this.isCentred = this.centre.every((value) => value === 0);
  }

  /** The position and turn of a vertex at which the robot has this pose of seven numbers. */
  vertexAt(pose: Pose): { position: number[]; turn: number[] } {
    const position = this.isCentred ? pose.slice(0, 3) : placePoint(pose, this.centre), turn = [0, 0, 0, 1];
    if (this.#isFlat) position[2] = 0;
    const [x, y, z, w] = this.base;
    if (!this.base.every((value, i) => value === pose[3 + i])) multiply(pose, 3, [-x, -y, -z, w], turn, 0);
    return { position, turn };
  }
}

/** One robot on a roadmap. */
export interface Agent {
  robot: number;
  roadmap: Roadmap;
  placement: Placement;
  /** For each edge, 1 if it is proved clear of the obstacles for this robot, or for the owner of an end. */
  open: Uint8Array;
  start: number;
  /** The vertices at which it may end. */
  goals: number[];
  /** Along any edge it stays within `bound` of the straight line between the vertices. */
  bound: number;
  /** About how far it extends from a vertex. */
  radius: number;
}

/** Writes the robot's pose at a vertex, as seven numbers. */
export function writePose(
  { roadmap: { poses, owners }, placement }: Pick<Agent, "roadmap" | "placement">,
  vertex: number,
  out: Float64Array,
  at: number,
): void {
  const exact = owners[vertex] < 0 ? undefined : placement.exact.get(vertex), from = POSE * vertex;
  if (exact) return copyPose(exact, 0, out, at);
  multiply(poses, from + 3, placement.base, out, at + 3);
  for (let axis = 0; axis < 3; axis++) out[at + axis] = poses[from + axis];
  if (placement.isCentred) return;
  const arm = placePoint([0, 0, 0, out[at + 3], out[at + 4], out[at + 5], out[at + 6]], placement.centre);
  for (let axis = 0; axis < 3; axis++) out[at + axis] -= arm[axis];
}

const scratch = new Float64Array(POSE);

export function poseAtVertex(space: SpaceName, agent: Agent, vertex: number): Pose {
  writePose(agent, vertex, scratch, 0);
  return loadPose(space, scratch, 0);
}
