import { InputError } from "../../planner/model/input_error.ts";
import type { Mesh } from "../../planner/model/problem.ts";
import { checkCount, checkFileTriangles, LIMITS } from "../limits.ts";
import { triangleCorners } from "./faces.ts";
import { transformMesh } from "./geometry.ts";
import type { Matrix } from "./matrix.ts";
import { shortestDecimal } from "./numbers.ts";
import { weld } from "./weld.ts";

/** Faces as a file lists them. Those of under three corners are lines and points, and add nothing to a surface. */
export interface Part {
  /** x, y, z for each point. */
  points: ArrayLike<number>;
  /** The point at each corner of each face. */
  corners: ArrayLike<number>;
  /** The number of corners of each face, or one number for all. */
  sizes: number[] | number;
  /** Its points were stored in single precision, and are to be given their shortest decimals. */
  isSingle?: boolean;
  /** From the part's frame to the file's. */
  matrix?: Matrix;
  /** These two shape no surface. OMPL.app's centre of a robot depends on them. */
  normalAt?: (corner: number) => number[];
  textureAt?: (corner: number) => number[];
}

/** Gathers a scene's parts. Instances can multiply a small file without bound, so limits hold at each step. */
export class SceneParts {
  readonly parts: Part[] = [];
  #nodes = 0;
  #triangles = 0;

  countNode(depth: number): void {
    checkCount("sceneNodes", ++this.#nodes, "nodes and instances");
    if (depth <= LIMITS.sceneDepth) return;
    throw new InputError(`its nodes form a loop or nest deeper than the limit of ${LIMITS.sceneDepth}`);
  }

  add(part: Part, matrix: Matrix): void {
    const { sizes, corners } = part;
    this.#triangles += typeof sizes === "number"
      ? corners.length / sizes
      : sizes.reduce((sum, size) => sum + Math.max(1, size - 2), 0);
    checkFileTriangles(this.#triangles);
    if (corners.length > 0) this.parts.push({ ...part, matrix });
  }
}

/** The parts' triangles as one welded surface in the file's frame. */
export function joinParts(parts: Part[]): Mesh {
  const vertices: number[] = [], triangles: number[] = [];
  for (const part of parts) {
    const local = weld(part.points, triangleCorners(part).map((corner) => part.corners[corner]));
    if (part.isSingle) local.vertices = local.vertices.map(shortestDecimal);
    const placed = part.matrix ? transformMesh(local, part.matrix) : local;
    if (!placed.vertices.every(Number.isFinite)) throw new InputError("a coordinate is not a finite number");
    for (const vertex of placed.triangles) triangles.push(vertex + vertices.length / 3);
    for (const value of placed.vertices) vertices.push(value);
  }
  if (triangles.length === 0) throw new InputError("holds no triangles");
  return parts.length === 1 && !parts[0].matrix ? { vertices, triangles } : weld(vertices, triangles);
}
