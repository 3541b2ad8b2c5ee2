import type { Scene } from "../../../bodies/rigid/scene.ts";
import { type Shape, spatialPose } from "../../../model/problem.ts";
import { type Footprint, footprintOf } from "./footprint.ts";
import { inBatches, type Work } from "../../../timing/work.ts";

/** Robots down to this share of the largest keep to its lanes: on lanes of their own they would block two. */
const SMALLEST_SHARE = 0.4;
/** A robot longer than this against its width gains by turning to fit. */
const ELONGATED = 1.25;

export interface Member {
  robot: number;
  /** Equal for equal shapes. */
  shape: number;
  /** The orientation that it ends in, if it has one to reach, and else the one that it starts in. */
  rotation: number[];
  footprint: Footprint;
}

/** Robots of about one size, which share a roadmap. */
export interface SizeClass {
  members: Member[];
  radius: number;
  /** Whether its robots can turn, and are long enough for that to matter. */
  turnsToFit: boolean;
}

export function* classifyBySize(scene: Scene): Work<SizeClass[]> {
  const { robots } = scene.problem, members: Member[] = [], classes: SizeClass[] = [];
  const numberShape = shapeNumbers();
  yield* inBatches(robots.length, 8, (robot) => {
    const { shape } = robots[robot];
    const end = (scene.goalRadii[robot] === null ? scene.goal : scene.start)[robot];
    const rotation = spatialPose(end).slice(3);
    const footprint = footprintOf(shape, rotation, scene.bounds.min.length);
    members.push({ robot, shape: numberShape(shape), rotation, footprint });
  });
  for (const member of members.sort((a, b) => b.footprint.radius - a.footprint.radius)) {
    const { radius, halfWidth } = member.footprint;
    const turnsToFit = scene.rotations[member.robot] !== "none" && radius > ELONGATED * halfWidth;
    let sizeClass = classes.find((other) =>
      other.turnsToFit === turnsToFit && radius >= SMALLEST_SHARE * other.radius
    );
    if (!sizeClass) classes.push(sizeClass = { members: [], radius, turnsToFit });
    sizeClass.members.push(member);
  }
  return classes;
}

function shapeNumbers(): (shape: Shape) => number {
  const ofText = new Map<string, number>(), ofObject = new Map<object, number>();
  return (shape) => {
    const object = "mesh" in shape ? shape.mesh : shape;
    if (!ofObject.has(object)) {
      const text = JSON.stringify(shape);
      if (!ofText.has(text)) ofText.set(text, ofText.size);
      ofObject.set(object, ofText.get(text)!);
    }
    return ofObject.get(object)!;
  };
}
