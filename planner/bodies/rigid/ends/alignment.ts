// Parts are drawn to fit edge along edge, which no random turn would hit upon.
import { exactGoals } from "./still_tests.ts";
import { type Scene, wallsOf } from "../scene.ts";
import { extentAround } from "../../../geometry/box_tree.ts";
import type { Hull } from "../../../geometry/convex.ts";
import { Pieces } from "../../../geometry/pieces.ts";
import { loadPose, originOf, placePoint } from "../../../geometry/poses.ts";
import { multiply } from "../../../geometry/quaternion.ts";
import {
  cross,
  dot,
  norm,
  scale,
  subtract,
  type Vector,
  vector,
  vectorAt,
} from "../../../geometry/vector.ts";
import { type Pose, spatialPose } from "../../../model/problem.ts";
import type { Random } from "../../../sampling/random.ts";
import type { Work } from "../../../timing/work.ts";

/** The share of draws that take an axis of a body's frame, and not an edge of its pieces. */
const ALONG_AXES = 0.3;

/** A side or a diagonal of a random piece, the line between two balls, or else an axis of a random frame. */
function drawLine(random: Random, hulls: Hull[], frames: Pose[]): Vector {
  const any = <Item>(items: Item[]): Item => items[random.below(items.length)];
  if (hulls.length > 0 && random.uniform() > ALONG_AXES) {
    const { corners } = any(hulls),
      line = subtract(any(corners), any(corners.length > 1 ? corners : any(hulls).corners));
    if (norm(line) > 0) return line;
  }
  return turned(spatialPose(any(frames)).slice(3), any([vector(1, 0, 0), vector(0, 1, 0), vector(0, 0, 1)]));
}

function turned(rotation: number[], { x, y, z }: Vector): Vector {
  return vectorAt(placePoint([0, 0, 0, ...rotation], [x, y, z]));
}

/** Turns a rotation about an axis until, seen along that axis, a line of the body lies on one of the world. */
function twist(rotation: number[], axis: Vector, own: Vector, target: Vector): number[] {
  const unit = scale(axis, 1 / (norm(axis) || 1)),
    from = cross(unit, turned(rotation, own)),
    to = cross(unit, target);
  const half = Math.atan2(dot(unit, cross(from, to)), dot(from, to)) / 2,
    { x, y, z } = scale(unit, Math.sin(half));
  const result = [0, 0, 0, 1];
  multiply([x, y, z, Math.cos(half)], 0, rotation, result, 0);
  return half ? result : rotation;
}

/** Draws orientations in which edges of a robot lie along edges of what surrounds its goal region. */
export function* aligner(scene: Scene, robot: number, random: Random): Work<() => Pose> {
  const { problem, goal, goalRadii, geometry, rotations, space } = scene, centre = spatialPose(goal[robot]);
  const around = extentAround(originOf(centre), goalRadii[robot]! + geometry.radii[robot]);
  const walls = yield* wallsOf(scene), near = walls.tree.meeting(around), own = new Pieces();
  own.add(problem.robots[robot].shape, 0);
  const owners = new Set(near.map((piece) => walls.pieces.owners[piece]));
  const frames = [spatialPose(), ...[...owners].map((owner) => spatialPose(problem.obstacles[owner].pose))];
  const hulls = near.map((piece) => walls.pieces.hull(piece)),
    ownHulls = own.owners.map((_, piece) => own.hull(piece));
  exactGoals(scene).forEach((pose, other) => {
    const reach = goalRadii[robot]! + geometry.radii[robot] + geometry.radii[other];
    if (!pose || norm(subtract(originOf(pose), originOf(centre))) > reach) return;
    const pieces = new Pieces();
    pieces.add({ ...problem.robots[other].shape, pose }, 0);
    frames.push(pose);
    for (let piece = 0; piece < pieces.count; piece++) hulls.push(pieces.hull(piece));
  });
  const ownLine = (): Vector => drawLine(random, ownHulls, [spatialPose()]);
  const line = (): Vector => scale(drawLine(random, hulls, frames), random.below(2) ? 1 : -1);
  return () => {
    let rotation = centre.slice(3), axis = vector(0, 0, 1);
    if (rotations[robot] === "none") return [...goal[robot]];
    if (rotations[robot] === "free") {
      const first = ownLine();
      axis = line();
      rotation = twist(rotation, cross(turned(rotation, first), axis), first, axis);
    }
    return loadPose(space, [...centre.slice(0, 3), ...twist(rotation, axis, ownLine(), line())], 0);
  };
}
