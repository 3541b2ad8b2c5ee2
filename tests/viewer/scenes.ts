import type { Path, Problem, Shape } from "../../planner/model/problem.ts";

export function scene(space: Problem["space"], shapes: Shape[], path: Path, more: Partial<Problem> = {}) {
  const axes = space === "se3" ? 3 : 2;
  const problem: Problem = {
    format: 1,
    name: "scene",
    space,
    bounds: { min: Array(axes).fill(-10), max: Array(axes).fill(10) },
    clearance: 0.01,
    robots: shapes.map((shape, robot) => ({ shape, start: path[0][robot], goal: path.at(-1)![robot] })),
    obstacles: [],
    ...more,
  };
  return { problem, path };
}

export const at = (
  x: number,
  y: number,
  z: number,
  turnAboutZ = 0,
) => [x, y, z, 0, 0, Math.sin(turnAboutZ / 2), Math.cos(turnAboutZ / 2)];

/** The first disc goes right, and then half as far up. The second stands. */
export const DISCS = scene("r2", [{ disc: 1 }, { disc: 2 }], [
  [[-6, -6], [-5, 5]],
  [[6, -6], [-5, 5]],
  [[6, 0], [-5, 5]],
]);

/** A ball rises inside six nested boxes, beside an upright bar that falls over. */
export const BUILDING = scene("se3", [{ balls: [[0, 0, 0, 1.5]] }, {
  box: { min: [-0.5, -0.5, -3], max: [0.5, 0.5, 3] },
}], [
  [at(-4, 0, -5), at(3, 0, 0)],
  [at(-4, 0, 5), [3, 0, 0, 0, Math.SQRT1_2, 0, Math.SQRT1_2]],
], { obstacles: [7.5, 8, 8.5, 9, 9.5, 10].map((r) => ({ box: { min: [-r, -r, -r], max: [r, r, r] } })) });
