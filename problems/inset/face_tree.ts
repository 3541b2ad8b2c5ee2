import { shortestOffset } from "../../planner/geometry/convex.ts";
import { dot, norm, type Vector } from "../../planner/geometry/vector.ts";
import { BoxTree } from "../../planner/geometry/box_tree.ts";
import { complete } from "../../planner/timing/work.ts";

/** A triangle, with the unit normal that points out of its solid. */
export interface Face {
  corners: Vector[];
  normal: Vector;
}

function boxOf(corners: Vector[], margin = 0): number[] {
  const axes = (["x", "y", "z"] as const).map((axis) => corners.map((corner) => corner[axis]));
  return [
    ...axes.map((values) => Math.min(...values) - margin),
    ...axes.map((values) => Math.max(...values) + margin),
  ];
}

/** Finds the faces that are near a point or a triangle. */
export class FaceTree {
  readonly #faces: Face[];
  readonly #tree: BoxTree;

  constructor(faces: Face[]) {
    this.#faces = faces;
    this.#tree = complete(BoxTree.of(faces.flatMap(({ corners }) => boxOf(corners)), 2));
  }

  /** Each face that is nearer than `limit` to the hull of `corners`, with the shortest way from it to them. */
  near(corners: Vector[], limit: number): { face: Face; offset: Vector }[] {
    const found: { face: Face; offset: Vector }[] = [];
    for (const index of this.#tree.meeting(boxOf(corners, limit))) {
      const face = this.#faces[index];
      const behind = dot(face.normal, face.corners[0]) - limit;
      if (corners.every((corner) => dot(face.normal, corner) <= behind)) continue;
      const offset = shortestOffset(corners, face.corners);
      if (norm(offset) < limit) found.push({ face, offset });
    }
    return found;
  }
}
