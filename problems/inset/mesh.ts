import type { Mesh } from "../../planner/model/problem.ts";
import { norm, scale, subtract, type Vector, vectorAt } from "../../planner/geometry/vector.ts";
import { boundingBox } from "../meshes/geometry.ts";
import { isInside, type Shell } from "../meshes/shells.ts";
import { weld } from "../meshes/weld.ts";
import { deepen } from "./deepen.ts";
import { type Face, FaceTree } from "./face_tree.ts";
import { findCrossing, tooThin } from "./refusals.ts";
import { closeSeams } from "./seams.ts";
import { sinkSolid } from "./sink_solid.ts";
import { findSolids, type Solid } from "./solids.ts";
import { areaVector, volumeOf } from "./surface.ts";

/** As a share of the largest coordinate: what the six or seven digits of a mesh file leave uncertain. */
const FILE_ROUNDING = 1e-6;

/** A solid's boundary, or that of a hollow in one. A sliver has no face, since rounding decides its normal. */
interface Boundary {
  solid: Solid;
  shell: Shell;
  faces: (Face | undefined)[];
  isHollow: boolean;
  /** The boundary round the material that this one bounds. */
  outer: number;
}

/** A closed mesh with each face moved `depth` into the material. The result is checked against `LEAST_DEPTH`. */
export function insetMesh({ vertices, triangles }: Mesh, depth: number): Mesh {
  const inThrees = <T>(list: number[], make: (at: number) => T): T[] =>
    Array.from({ length: list.length / 3 }, (_, index) => make(3 * index));
  const largest = vertices.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const tolerance = Math.min(FILE_ROUNDING * largest, depth / 10);
  const surface = closeSeams({
    points: inThrees(vertices, (at) => vectorAt(vertices, at)),
    faces: inThrees(triangles, (at) => triangles.slice(at, at + 3)),
  }, tolerance);
  const bodies = Map.groupBy(
    boundariesOf(findSolids(surface), tolerance),
    ({ outer }) => outer,
  );
  const corners = [...bodies.values()].flatMap((boundaries) => {
    const planes = boundaries.flatMap(({ faces }) => faces.filter((face) => face !== undefined));
    if (planes.length === 0) throw tooThin(vectorAt(boundaries[0].shell.corners), depth);
    const tree = new FaceTree(planes);
    try {
      return boundaries.flatMap((boundary) => sinkBoundary(boundary, tree, depth));
    } catch (error) {
      throw findCrossing(planes, tree, tolerance) ?? error;
    }
  });
  return weld(corners.flatMap(coordinates), corners.map((_, at) => at));
}

/** The corners of the sunk triangles, in threes. */
function sinkBoundary({ solid, faces, shell, isHollow }: Boundary, tree: FaceTree, depth: number): Vector[] {
  const sunk = sinkSolid(solid, faces, tree, depth);
  if (!(volumeOf(sunk) > 1e-9 * volumeOf(solid))) throw tooThin(vectorAt(shell.corners), depth);
  deepen(sunk, tree, depth);
  const corners = sunk.faces.flatMap((face) => isHollow ? face.toReversed() : face)
    .map((index) => sunk.points[index]);
  // A connected surface that nowhere meets the old one lies wholly on the side of it where one of its points does.
  if (isInside(coordinates(corners[0]), shell) === isHollow) throw tooThin(vectorAt(shell.corners), depth);
  return corners;
}

function coordinates({ x, y, z }: Vector): number[] {
  return [x, y, z];
}

/** A solid that lies inside an odd number of others is a hollow in the innermost of them. */
function boundariesOf(solids: Solid[], sliverHeight: number): Boundary[] {
  const shells = solids.map(({ points, faces }) => {
    const corners = faces.flat().flatMap((index) => coordinates(points[index]));
    return { corners, box: boundingBox(corners) };
  });
  const around = shells.map((inner) => [...shells.keys()].filter((outer) => encloses(shells[outer], inner)));
  return solids.map((solid, index) => {
    const holder = around[index].find((outer) => around[outer].length === around[index].length - 1);
    const isHollow = holder !== undefined && around[index].length % 2 === 1;
    const faces = solid.faces.map((face) => {
      const corners = face.map((vertex) => solid.points[vertex]), area = areaVector(corners);
      const longest = Math.max(...corners.map((corner, at) => norm(subtract(corner, corners.at(at - 1)!))));
      if (norm(area) > sliverHeight * longest) {
        return { corners, normal: scale(area, (isHollow ? -1 : 1) / norm(area)) };
      }
    });
    return { solid, shell: shells[index], faces, isHollow, outer: isHollow ? holder : index };
  });
}

/** Judged by the boxes and by some thirty corners. */
function encloses(outer: Shell, { box, corners }: Shell): boolean {
  if (box.min.some((low, axis) => low <= outer.box.min[axis] || box.max[axis] >= outer.box.max[axis])) {
    return false;
  }
  for (let at = 0; at < corners.length; at += 3 * Math.ceil(corners.length / 108)) {
    if (!isInside(corners.slice(at, at + 3), outer)) return false;
  }
  return true;
}
