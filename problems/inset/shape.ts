import { InputError } from "../../planner/model/input_error.ts";
import type { Box, Mesh, Shape } from "../../planner/model/problem.ts";
import { boundingBox } from "../meshes/geometry.ts";
import { insetMesh } from "./mesh.ts";
import { insetPolygon } from "./polygon.ts";

/**
 * The shape with its surface moved inward by `depth`. In a planar problem a box or a mesh keeps its height, since
 * one that stood on z = 0 would else pass over the flat shapes that lie there.
 */
export function insetShape(shape: Shape, depth: number, isPlanar: boolean): Shape {
  function shrunk(radius: number, what: string): number {
    if (radius > depth) return radius - depth;
    throw new InputError(`${what} of radius ${radius} would vanish`);
  }
  if ("disc" in shape) return { disc: shrunk(shape.disc, "the disc") };
  if ("balls" in shape) {
    return { balls: shape.balls.map(([x, y, z, radius], at) => [x, y, z, shrunk(radius, `ball ${at}`)]) };
  }
  if ("box" in shape) return { box: insetBox(shape.box, depth, isPlanar ? 2 : shape.box.min.length) };
  if ("polygon" in shape) return { polygon: insetPolygon(shape.polygon, depth) };
  const mesh = insetMesh(shape.mesh, depth);
  return { mesh: isPlanar ? withHeightOf(shape.mesh, mesh) : mesh };
}

function insetBox({ min, max }: Box, depth: number, axes: number): Box {
  const thin = min.findIndex((low, axis) => axis < axes && max[axis] - low <= 2 * depth);
  if (thin >= 0) {
    throw new InputError(`the box would vanish: it is ${max[thin] - min[thin]} wide in ${"xyz"[thin]}`);
  }
  const moved = (corner: number[], by: number): number[] =>
    corner.map((value, axis) => axis < axes ? value + by : value);
  return { min: moved(min, depth), max: moved(max, -depth) };
}

/** Takes the lowest and the highest vertices back to the heights of the original's. */
function withHeightOf(original: Mesh, { vertices, triangles }: Mesh): Mesh {
  const wanted = boundingBox(original.vertices), { min: [, , low], max: [, , high] } = boundingBox(vertices);
  const near = 1e-3 * (low - wanted.min[2]);
  const restored = (z: number): number =>
    z < low + near ? wanted.min[2] : z > high - near ? wanted.max[2] : z;
  return { vertices: vertices.map((value, at) => at % 3 === 2 ? restored(value) : value), triangles };
}
