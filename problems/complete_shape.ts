import { InputError } from "../planner/model/input_error.ts";
import { polygonFault } from "../planner/model/polygon.ts";
import type { Mesh, Shape, SpaceName } from "../planner/model/problem.ts";
import { labelErrorsSync } from "../files/file_error.ts";
import { insetShape } from "./inset/shape.ts";
import { placeMesh } from "./meshes/geometry.ts";
import { weld } from "./meshes/weld.ts";
import type { ShapeEntry } from "./schema.ts";

/** A file's shape with its options applied. `meshFiles` holds what was read for each path. */
export function completeShape(
  entry: ShapeEntry,
  space: SpaceName,
  meshFiles?: ReadonlyMap<string, Mesh>,
): Shape {
  const shape = drawnShape(entry, meshFiles), { inset } = entry;
  return inset ? labelErrorsSync("inset", () => insetShape(shape, inset, space !== "se3")) : shape;
}

function drawnShape(entry: ShapeEntry, meshFiles?: ReadonlyMap<string, Mesh>): Shape {
  const { disc, balls, box, polygon, mesh } = entry;
  if (balls) return { balls };
  if (box) return { box: { min: box.min, max: box.max } };
  if (polygon) return { polygon: completePolygon(polygon) };
  if (!mesh) return { disc: disc! };
  const surface = typeof mesh === "string" ? meshFiles?.get(mesh) : weld(mesh.vertices, mesh.triangles);
  if (!surface) throw new InputError("a mesh's path needs a problem file; give {vertices, triangles} here");
  return { mesh: placeMesh(surface, entry) };
}

/** Checked before repeated corners are dropped, so that a fault names the corners as the file counts them. */
function completePolygon(corners: number[][]): number[][] {
  const fault = polygonFault(corners);
  if (fault) throw new InputError(`polygon: ${fault}`);
  return corners.filter(([x, y], at) => {
    const [nextX, nextY] = corners[(at + 1) % corners.length];
    return x !== nextX || y !== nextY;
  });
}
