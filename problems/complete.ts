import { InputError } from "../planner/model/input_error.ts";
import type { Box, Mesh, Obstacle, Problem, Robot, Shape, SpaceName } from "../planner/model/problem.ts";
import { checkProblem } from "../planner/model/problem_check.ts";
import { labelErrorsSync } from "../files/file_error.ts";
import { defaultClearance } from "./clearance.ts";
import { completeShape } from "./complete_shape.ts";
import { checkCount, LIMITS } from "./limits.ts";
import type { GridMap } from "./maps/grid.ts";
import { placeMap } from "./maps/place.ts";
import { checkPose } from "./pose.ts";
import type { ProblemFile, RobotEntry, ShapeEntry } from "./schema.ts";

/** What was read for the paths that a problem file names. */
export interface NamedFiles {
  meshes?: ReadonlyMap<string, Mesh>;
  maps?: ReadonlyMap<string, GridMap>;
}

/** Each shape of a file, with the field that holds it. */
export function shapeEntries({ robots, obstacles }: ProblemFile): [field: string, shape: ShapeEntry][] {
  return [
    ...robots.map(({ shape }, index): [string, ShapeEntry] => [`robots[${index}].shape`, shape]),
    ...(obstacles ?? []).map((shape, index): [string, ShapeEntry] => [`obstacles[${index}]`, shape]),
  ];
}

/**
 * Turns a file's data into a problem: checks what spans several fields, fills in the defaults, and puts in what
 * was read for its paths. Keys come in a fixed order and those at their defaults are left out, so equal problems
 * are equal as JSON.
 */
export function completeProblem(
  file: ProblemFile,
  label: string,
  defaultName: string,
  files: NamedFiles = {},
): Problem {
  return labelErrorsSync(label, () => {
    const { space, tethers } = file;
    if (file.bounds) checkBounds(file.bounds, space);
    const shapeAt = shapeCompleter(space, files);
    const robots = file.robots.map((entry, index) =>
      completeRobot(entry, `robots[${index}]`, space, shapeAt(`robots[${index}].shape`, entry.shape))
    );
    const drawn = (file.obstacles ?? []).flatMap((entry, index): Obstacle[] =>
      entry.map !== undefined ? [] : [{
        ...(entry.name && { name: entry.name }),
        ...shapeAt(`obstacles[${index}]`, entry),
        ...(entry.pose && { pose: checkPose(entry.pose, `obstacles[${index}].pose`) }),
      }]
    );
    const { bounds, walls } = placeMaps(file, robots, files);
    checkCount("obstacles", drawn.length + walls.length);
    const problem: Problem = {
      format: 1,
      name: tidyName(file.name ?? defaultName),
      space,
      bounds,
      clearance: file.clearance ?? defaultClearance(bounds, robots, leastInset(file)),
      robots,
      obstacles: drawn.concat(walls),
      ...(tethers && tethers.length > 0 && { tethers }),
    };
    checkProblem({ ...problem, obstacles: [] });
    return problem;
  });
}

function leastInset(file: ProblemFile): number {
  return shapeEntries(file).reduce((least, [, { inset }]) => Math.min(least, inset || Infinity), Infinity);
}

function checkBounds({ min, max }: Box, space: SpaceName): void {
  const dimensions = space === "se3" ? 3 : 2;
  if (min.length !== dimensions) {
    throw new InputError(`bounds: expected ${dimensions} coordinates in ${space}, got ${min.length}`);
  }
  if (min.every((low, axis) => low === max[axis])) throw new InputError("bounds: min equals max");
}

/** Completes shapes one by one, and holds their sum to the limits. */
function shapeCompleter(
  space: SpaceName,
  { meshes }: NamedFiles,
): (field: string, entry: ShapeEntry) => Shape {
  let balls = 0, triangles = 0;
  // Shrinking a mesh is slow, and an assembly may have one bolt many times.
  const shrunk = new Map<string, Shape>();
  return (field, entry) =>
    labelErrorsSync(field, () => {
      const { mesh, scale, up, center, inset } = entry;
      const key = inset && typeof mesh === "string" ? JSON.stringify([mesh, scale, up, center, inset]) : "";
      const shape = shrunk.get(key) ?? completeShape(entry, space, meshes);
      if (key) shrunk.set(key, shape);
      if ("balls" in shape) checkCount("balls", balls += shape.balls.length);
      if ("mesh" in shape) checkCount("triangles", triangles += shape.mesh.triangles.length / 3);
      if ("polygon" in shape) checkCount("triangles", triangles += shape.polygon.length - 2);
      return shape;
    });
}

function completeRobot(entry: RobotEntry, field: string, space: SpaceName, shape: Shape): Robot {
  const { name, start, goal, maxSpeed = 1, maxTurnRate, rotation = "free", atoms } = entry;
  return {
    ...(name && { name }),
    shape,
    start: checkPose(start, `${field}.start`, space),
    ...(goal && { goal: Array.isArray(goal) ? checkPose(goal, `${field}.goal`, space) : goal }),
    ...(maxSpeed !== 1 && { maxSpeed }),
    ...(maxTurnRate && { maxTurnRate }),
    ...(rotation !== "free" && { rotation }),
    ...(atoms && { atoms }),
  };
}

/** The boxes of all the maps, and the bounds: the file's, or else those of its first map. */
function placeMaps(
  file: ProblemFile,
  robots: Robot[],
  { maps }: NamedFiles,
): { bounds: Box; walls: Obstacle[] } {
  let bounds = file.bounds;
  const walls = (file.obstacles ?? []).flatMap((entry, index) =>
    entry.map === undefined ? [] : labelErrorsSync(`obstacles[${index}]`, () => {
      const grid = maps?.get(entry.map!);
      if (!grid) throw new InputError("a map's path needs a problem file; give boxes or polygons here");
      const name = tidyName(entry.name ?? entry.map!.split(/[/\\]/).at(-1)!);
      const placed = placeMap(grid, { ...entry, name }, { space: file.space, robots, isWholeWorld: !bounds });
      bounds ??= placed.bounds;
      return placed.obstacles;
    })
  );
  if (!bounds) throw new InputError("bounds: missing; only a problem with a map may leave them out");
  return { bounds: { min: bounds.min, max: bounds.max }, walls };
}

/** A name taken from a .cfg or a file's name is held to the rules too, so that the problem reads back. */
export function tidyName(name: string): string {
  return name.replace(/\p{Cc}/gu, " ").normalize().slice(0, LIMITS.nameLength).trim() || "problem";
}
