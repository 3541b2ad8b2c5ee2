import { InputError } from "../../planner/model/input_error.ts";
import { addScaled, dot, norm, scale, segmentDistance, subtract } from "../../planner/geometry/vector.ts";
import { endsOf, faceOf, placeText, sidesByEdge, type Surface } from "./surface.ts";

/** Mending compares every pair of loose edges. A surface with more than this is taken to be open. */
const MOST_LOOSE_EDGES = 10_000;

/**
 * Closes the seams that exporters leave: vertices that differ by no more than `tolerance`, and a vertex that lies
 * on its neighbour's edge. Refuses a surface that still has an edge with a face on one side only.
 */
export function closeSeams(surface: Surface, tolerance: number): Surface {
  let mended = { ...surface, faces: surface.faces.filter(hasThreeCorners) }, loose = looseSides(mended);
  for (const mend of [joinNearVertices, splitAtVertices]) {
    if (loose.length === 0 || loose.length > MOST_LOOSE_EDGES) break;
    mended = mend(mended, loose, tolerance);
    loose = looseSides(mended);
  }
  if (loose.length === 0) return mended;
  const [from, to] = endsOf(mended.faces, loose[0]).map((index) => placeText(mended.points[index]));
  throw new InputError(
    `the mesh is not closed, so it has no inside: ${loose.length} edges have a face on one side only, ` +
      `such as that from ${from} to ${to}`,
  );
}

function hasThreeCorners([a, b, c]: number[]): boolean {
  return a !== b && b !== c && c !== a;
}

function looseSides(surface: Surface): number[] {
  return sidesByEdge(surface).filter(({ length }) => length === 1).flat();
}

function verticesOf({ faces }: Surface, sides: number[]): number[] {
  return [...new Set(sides.flatMap((side) => endsOf(faces, side)))];
}

function joinNearVertices(surface: Surface, loose: number[], tolerance: number): Surface {
  const { points, faces } = surface,
    vertices = verticesOf(surface, loose),
    joined = new Map<number, number>();
  for (const vertex of vertices) {
    const first = vertices.find((other) => norm(subtract(points[other], points[vertex])) <= tolerance)!;
    joined.set(vertex, joined.get(first) ?? first);
  }
  return {
    points,
    faces: faces.map((face) => face.map((index) => joined.get(index) ?? index)).filter(hasThreeCorners),
  };
}

/** A face with vertices on its edges becomes a fan about its middle. */
function splitAtVertices(surface: Surface, loose: number[], tolerance: number): Surface {
  const points = [...surface.points], vertices = verticesOf(surface, loose);
  const lying = new Map(loose.map((side) => {
    const face = surface.faces[faceOf(side)], [from, to] = endsOf(surface.faces, side);
    const along = subtract(points[to], points[from]);
    const found = vertices.filter((vertex) =>
      segmentDistance(subtract(points[from], points[vertex]), along) <= tolerance && !face.includes(vertex)
    );
    return [side, found.sort((a, b) => dot(subtract(points[a], points[b]), along))];
  }));
  const faces = surface.faces.flatMap((face, index) => {
    const outline = face.flatMap((vertex, corner) => [vertex, ...lying.get(3 * index + corner) ?? []]);
    if (outline.length === 3) return [face];
    const [a, b, c] = face.map((vertex) => points[vertex]);
    const middle = points.push(scale(addScaled(addScaled(a, b, 1), c, 1), 1 / 3)) - 1;
    return outline.map((vertex, at) => [outline.at(at - 1)!, vertex, middle]);
  });
  return { points, faces };
}
