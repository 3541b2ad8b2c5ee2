import type { Arena } from "../../planner/kernels/arena.ts";
import type { Mesh, Problem, Shape, SpaceName } from "../../planner/model/problem.ts";
import type { Random } from "../../planner/sampling/random.ts";
import { randomShape, SHAPE_KINDS, spaceOf } from "../planner/scenes.ts";

export const ALL_KINDS = [...SHAPE_KINDS, "polygon"] as const;
export type Kind = typeof ALL_KINDS[number];

/** A polygon is a star, so mostly concave. */
export function anyShape(random: Random, kind: Kind): Shape {
  if (kind !== "polygon") return randomShape(random, kind);
  const corners = 4 + random.below(6);
  return {
    polygon: Array.from({ length: corners }, (_, i) => {
      const angle = 2 * Math.PI * (i + 0.5 * random.uniform()) / corners,
        radius = random.logUniform(0.5, 2.5);
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  };
}

export function anySpace(random: Random, kinds: Kind[]): SpaceName {
  const spaces = ["r2", "se2", "se2", "se3", "se3", "se3"] as const;
  return spaces[random.below(kinds.includes("polygon") ? 3 : 6)];
}

/** The problem's space, with the turns that a compiled scene allows in the plane. */
export function slidingSpaceOf(arena: Arena, problem: Problem, rotationWeight = 1) {
  const planar = { r2: "none", se2: "yaw", se3: undefined }[problem.space];
  const robots = problem.robots.map((robot) => ({ ...robot, rotation: planar ?? robot.rotation }));
  return spaceOf(arena, { ...problem, robots }, rotationWeight);
}

/** A surface of `rows` x `columns` cells over the unit square, two triangles each. */
export function sheet(rows: number, columns: number, point: (u: number, v: number) => number[]): Mesh {
  const vertices: number[] = [], triangles: number[] = [];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const at = row * (columns + 1) + column, below = at + columns + 1;
      vertices.push(...point(row / rows, column / columns));
      if (row < rows && column < columns) triangles.push(at, at + 1, below, at + 1, below + 1, below);
    }
  }
  return { vertices, triangles };
}

export const box = (min: number[], max: number[]) => ({ box: { min, max } });

/** A square peg in a hole with a hundredth of its width as play on each side, to be set down beside it. */
export const PEG: Problem = {
  format: 1,
  name: "peg",
  space: "se3",
  bounds: { min: [-60, -60, 0], max: [60, 60, 100] },
  clearance: 0.02,
  robots: [{
    shape: box([-5, -5, -20], [5, 5, 20]),
    start: [0, 0, 21, 0, 0, 0, 1],
    goal: [45, 0, 21, 0, 0, 0, 1],
  }],
  obstacles: [
    box([-20, -20, 0], [-5.1, 20, 30]),
    box([5.1, -20, 0], [20, 20, 30]),
    box([-5.1, -20, 0], [5.1, -5.1, 30]),
    box([-5.1, 5.1, 0], [5.1, 20, 30]),
  ],
};
