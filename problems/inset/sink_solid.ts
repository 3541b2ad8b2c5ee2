import { dot, norm, scale, subtract, type Vector } from "../../planner/geometry/vector.ts";
import type { Face, FaceTree } from "./face_tree.ts";
import { tooThin } from "./refusals.ts";
import { behindAll, sinkVertex } from "./sink_vertex.ts";
import type { Solid } from "./solids.ts";
import { areaVector, faceOf, type Surface } from "./surface.ts";
import { unfold } from "./unfold.ts";

/**
 * The solid with its vertices sunk behind `planes`, which has an entry for each of its faces. Where faces that look
 * opposite ways meet, as where one bar lies across another, no one point is behind them all. Each edge then ends
 * at a copy of the vertex, and new faces join the copies.
 */
export function sinkSolid(
  solid: Solid,
  planes: (Face | undefined)[],
  tree: FaceTree,
  depth: number,
): Surface {
  const points: Vector[] = [], faces: number[][] = [], caps: number[][] = [];
  /** The point at which each side now starts. */
  const starts = new Int32Array(solid.across.length).fill(-1);
  /** The next side round the vertex at which this one starts. */
  const following = (side: number): number => solid.across[side - side % 3 + (side + 2) % 3];

  for (let first = 0; first < starts.length; first++) {
    if (starts[first] >= 0) continue;
    const vertex = solid.points[solid.faces[faceOf(first)][first % 3]],
      fan = [first],
      earliest = points.length;
    for (let side = following(first); side !== first; side = following(side)) fan.push(side);
    const copyBehind = (own: Face[]): number => {
      const point = sinkVertex(vertex, own, tree, depth);
      if (!point) throw tooThin(vertex, depth);
      const same = points.slice(earliest).findIndex((other) => norm(subtract(other, point)) < 1e-3 * depth);
      return same >= 0 ? earliest + same : points.push(point) - 1;
    };
    const round = fan.map((side) => planes[faceOf(side)]), all = round.filter((face) => face !== undefined);
    const shared = behindAll(vertex, all, depth) && copyBehind(all);
    fan.forEach((side, at) => starts[side] = shared ?? copyBehind(facesThatFit(vertex, round, at, depth)));
    caps.push(...fanTriangles(fan.map((side) => starts[side])));
  }

  const sources: (Face | undefined)[] = [];
  planes.forEach((plane, face) => {
    const outline = [0, 1, 2].flatMap((k) => [starts[following(3 * face + k)], starts[3 * face + k]]);
    for (const triangle of fanTriangles(outline)) faces.push(triangle), sources.push(plane);
  });
  // A hollow's normals point against its winding.
  const normals = sources.map((face) =>
    face && scale(face.normal, Math.sign(dot(face.normal, areaVector(face.corners))))
  );
  const sunk = { points, faces: faces.concat(caps) };
  unfold(sunk, normals);
  return sunk;
}

/** The faces round a vertex that a point can be behind together, taken outward from the edge before face `edge`. */
function facesThatFit(vertex: Vector, round: (Face | undefined)[], edge: number, depth: number): Face[] {
  const kept: Face[] = [];
  for (let step = 0; step < round.length; step++) {
    const face = round.at((edge + (step % 2 ? -(step + 1) / 2 : step / 2)) % round.length);
    if (face && behindAll(vertex, [...kept, face], depth)) kept.push(face);
  }
  return kept;
}

function fanTriangles(outline: number[]): number[][] {
  const [first, ...rest] = outline.filter((point, at) => point !== outline.at(at - 1));
  return rest.slice(1).map((last, at) => [first, rest[at], last]).filter(([a, b, c]) => a !== b && a !== c);
}
