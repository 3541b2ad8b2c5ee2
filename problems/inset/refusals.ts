import { InputError } from "../../planner/model/input_error.ts";
import { figure } from "../../planner/model/wording.ts";
import { dot, subtract, type Vector } from "../../planner/geometry/vector.ts";
import type { Face, FaceTree } from "./face_tree.ts";
import { placeText } from "./surface.ts";

export function tooThin(place: Vector, depth: number): InputError {
  const where = `near ${placeText(place)}, where it is thinner or finer than ${figure(2 * depth)}`;
  return new InputError(`the mesh would vanish ${where}; use a smaller inset`);
}

/** No inset is small enough for a surface that passes through itself, by more than `tolerance`. */
export function findCrossing(faces: Face[], tree: FaceTree, tolerance: number): InputError | undefined {
  const straddles = ({ corners }: Face, plane: Face): boolean => {
    const heights = corners.map((corner) => dot(plane.normal, subtract(corner, plane.corners[0])));
    return Math.min(...heights) < -tolerance && Math.max(...heights) > tolerance;
  };
  const crossed = faces.find((face) =>
    tree.near(face.corners, 1e-3 * tolerance).some(({ face: other }) =>
      !other.corners.some((corner) => face.corners.includes(corner)) &&
      straddles(face, other) && straddles(other, face)
    )
  );
  return crossed && new InputError(
    `the mesh passes through itself near ${placeText(crossed.corners[0])}, so it has no clear inside; ` +
      "mend it in a mesh editor",
  );
}
