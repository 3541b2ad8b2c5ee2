import { addScaled, norm, scale, subtract } from "../../planner/geometry/vector.ts";
import type { FaceTree } from "./face_tree.ts";
import { tooThin } from "./refusals.ts";
import { sinkVertex } from "./sink_vertex.ts";
import { endsOf, faceOf, sidesByEdge, type Surface } from "./surface.ts";

/** As a share of the depth: every point of the result is at least this far inside its solid. */
export const LEAST_DEPTH = 0.9;

/** Two passes halve a triangle, so these bring one of a million depths down to one. */
const MOST_PASSES = 40;

/**
 * A triangle whose corners are deep enough may still cut past a concave edge between them. Each such triangle has
 * its longest side halved, and the new corner sunk, until none is within `LEAST_DEPTH` of a face of `tree`. The
 * neighbour across that side is split too, so the surface stays closed.
 */
export function deepen(surface: Surface, tree: FaceTree, depth: number): void {
  const { points, faces } = surface, mostFaces = 2 * faces.length + 10_000;
  const nearTo = (face: number[]): ReturnType<FaceTree["near"]> =>
    tree.near(face.map((index) => points[index]), LEAST_DEPTH * depth);

  let suspects = new Set(faces.keys());
  for (let pass = 0;; pass++) {
    const shallow = [...suspects].filter((face) => nearTo(faces[face]).length > 0);
    if (shallow.length === 0) return;
    if (pass === MOST_PASSES || faces.length > mostFaces) {
      throw tooThin(nearTo(faces[shallow[0]])[0].face.corners[0], depth);
    }
    const longest = new Set(shallow.map((face) => longestSide(surface, face))), split = new Set<number>();
    // A face is split once in a pass. With the longest edges first, none of them is put off for ever.
    const edges = sidesByEdge(surface).filter((sides) => sides.some((side) => longest.has(side)))
      .sort(([a], [b]) => lengthOf(surface, b) - lengthOf(surface, a));
    for (const sides of edges) {
      if (sides.some((side) => split.has(faceOf(side)))) continue;
      const [from, to] = endsOf(faces, sides[0]).map((index) => points[index]);
      const middle = scale(addScaled(from, to, 1), 0.5), sunk = sinkVertex(middle, [], tree, depth);
      if (!sunk) throw tooThin(middle, depth);
      const added = points.push(sunk) - 1;
      for (const side of sides) {
        const index = faceOf(side), face = faces[index];
        faces[index] = face.with(side % 3, added);
        split.add(index).add(faces.push(face.with((side + 1) % 3, added)) - 1);
      }
    }
    suspects = split.union(new Set(shallow));
  }
}

function lengthOf({ points, faces }: Surface, side: number): number {
  const [from, to] = endsOf(faces, side);
  return norm(subtract(points[from], points[to]));
}

function longestSide(surface: Surface, face: number): number {
  const lengths = [0, 1, 2].map((k) => lengthOf(surface, 3 * face + k));
  return 3 * face + lengths.indexOf(Math.max(...lengths));
}
