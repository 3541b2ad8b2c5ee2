import { InputError } from "../planner/model/input_error.ts";
import type { Mesh, Problem, Shape } from "../planner/model/problem.ts";
import { defaultClearance } from "./clearance.ts";
import { checkCount, LIMITS } from "./limits.ts";
import { placeMesh } from "./meshes/geometry.ts";
import { weld } from "./meshes/weld.ts";
import { checkPose } from "./pose.ts";
import type { ProblemFile, ShapeEntry } from "./schema.ts";

/** Each shape of a file, with the field that holds it. */
export function shapeEntries({ robots, obstacles }: ProblemFile): [field: string, shape: ShapeEntry][] {
  return [
    ...robots.map(({ shape }, index): [string, ShapeEntry] => [`robots[${index}].shape`, shape]),
    ...(obstacles ?? []).map((shape, index): [string, ShapeEntry] => [`obstacles[${index}]`, shape]),
  ];
}

/**
 * Turns a file's data into a problem: checks what spans several fields, fills in the defaults, and puts in the
 * meshes that were read for its paths. Keys come in a fixed order, so equal problems are equal as JSON.
 */
export function completeProblem(
  file: ProblemFile,
  label: string,
  defaultName: string,
  meshFiles: ReadonlyMap<string, Mesh> = new Map(),
): Problem {
  const { space, bounds: { min, max } } = file;
  const dimensions = space === "se3" ? 3 : 2;
  if (min.length !== dimensions) {
    throw new InputError(
      `${label}: bounds: expected ${dimensions} coordinates in ${space}, got ${min.length}`,
    );
  }
  if (min.every((low, axis) => low === max[axis])) throw new InputError(`${label}: bounds: min equals max`);

  const counts = { balls: 0, triangles: 0 };
  const shapes = shapeEntries(file).map(([field, entry]) => {
    try {
      const shape = completeShape(entry, meshFiles);
      if ("balls" in shape) checkCount("balls", counts.balls += shape.balls.length);
      if ("mesh" in shape) checkCount("triangles", counts.triangles += shape.mesh.triangles.length / 3);
      return shape;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${label}: ${field}: ${error.message}`) : error;
    }
  });
  const robots = file.robots.map(({ name, start, goal, atoms }, index) => ({
    ...(name && { name }),
    shape: shapes[index],
    start: checkPose(start, `${label}: robots[${index}].start`, space),
    goal: checkPose(goal, `${label}: robots[${index}].goal`, space),
    ...(atoms && { atoms }),
  }));
  const obstacles = (file.obstacles ?? []).map(({ name, pose }, index) => ({
    ...(name && { name }),
    ...shapes[robots.length + index],
    ...(pose && { pose: checkPose(pose, `${label}: obstacles[${index}].pose`) }),
  }));
  const clearance = file.clearance ?? defaultClearance(file.bounds, robots);
  return {
    format: 1,
    name: tidyName(file.name ?? defaultName),
    space,
    bounds: { min, max },
    clearance,
    robots,
    obstacles,
  };
}

/** A name taken from a .cfg or a file's name is held to the rules too, so that the problem reads back. */
function tidyName(name: string): string {
  return name.replace(/\p{Cc}/gu, " ").normalize().slice(0, LIMITS.nameLength).trim() || "problem";
}

function completeShape(entry: ShapeEntry, meshFiles: ReadonlyMap<string, Mesh>): Shape {
  const { disc, balls, box, mesh } = entry;
  if (balls) return { balls };
  if (box) return { box: { min: box.min, max: box.max } };
  if (!mesh) return { disc: disc! };
  const surface = typeof mesh === "string" ? meshFiles.get(mesh) : weld(mesh.vertices, mesh.triangles);
  if (!surface) throw new InputError("a mesh's path needs a problem file; give {vertices, triangles} here");
  return { mesh: placeMesh(surface, entry) };
}
