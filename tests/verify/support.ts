import type { Obstacle, Path, Problem, Shape } from "../../planner/model/problem.ts";
import { type VerifyOptions, verifyPath } from "../../planner/verify/mod.ts";

export const UPRIGHT = [0, 0, 0, 1];

/** The problem whose start and goal are the path's ends. */
export function problemFor(
  shapes: Shape[],
  path: Path,
  obstacles: Obstacle[] = [],
  clearance = 0.1,
): Problem {
  const size = path[0][0].length;
  const axes = size === 7 ? 3 : 2;
  return {
    format: 1,
    name: "test",
    space: size === 7 ? "se3" : size === 3 ? "se2" : "r2",
    bounds: { min: Array(axes).fill(-100), max: Array(axes).fill(100) },
    clearance,
    robots: shapes.map((shape, index) => ({ shape, start: path[0][index], goal: path.at(-1)![index] })),
    obstacles,
  };
}

export function judge(problem: Problem, path: Path, options?: VerifyOptions) {
  const verdict = verifyPath(problem, path, options);
  return verdict.valid ? "valid" : verdict.reason;
}

export function judgeMotion(
  shapes: Shape[],
  path: Path,
  obstacles: Obstacle[] = [],
  options?: VerifyOptions,
) {
  return judge(problemFor(shapes, path, obstacles), path, options);
}

/** The surfaces of some boxes, as one mesh. */
export function boxMesh(...boxes: { min: number[]; max: number[] }[]): Shape {
  const faces = [[0, 1, 3, 2], [4, 5, 7, 6], [0, 1, 5, 4], [2, 3, 7, 6], [0, 2, 6, 4], [1, 3, 7, 5]];
  const corners = [0, 1, 2, 3, 4, 5, 6, 7];
  return {
    mesh: {
      vertices: boxes.flatMap(({ min, max }) =>
        corners.flatMap((bits) => [0, 1, 2].map((axis) => (bits >> axis & 1 ? max : min)[axis]))
      ),
      triangles: boxes.flatMap((_, k) =>
        faces.flatMap(([a, b, c, d]) => [a, b, c, a, c, d].map((v) => 8 * k + v))
      ),
    },
  };
}
