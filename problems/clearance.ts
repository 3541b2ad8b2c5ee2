import type { Box, Robot, Shape } from "../planner/model/problem.ts";
import { boundingBox } from "./meshes/geometry.ts";

/**
 * A thousandth of the smallest robot's diagonal, or a ten-thousandth of the bounds' if that is less, to one
 * digit. A narrow passage is narrow next to the robot that must pass it, so this leaves it open in any unit.
 * It is also at most a quarter of any inset, so as not to take back the play that the inset gives.
 */
export function defaultClearance(bounds: Box, robots: Robot[], leastInset = Infinity): number {
  const sizes = robots.map(({ shape }) => diagonal(shapeBox(shape)) / 1e3);
  const least = Math.min(...[diagonal(bounds) / 1e4, leastInset / 4, ...sizes].filter((size) => size > 0));
  return Number(least.toPrecision(1));
}

function diagonal({ min, max }: Box): number {
  return Math.hypot(...min.map((low, axis) => max[axis] - low));
}

function shapeBox(shape: Shape): Box {
  if ("box" in shape) return shape.box;
  if ("mesh" in shape) return boundingBox(shape.mesh.vertices);
  if ("polygon" in shape) return boundingBox(shape.polygon.flatMap(([x, y]) => [x, y, 0]));
  if ("disc" in shape) return { min: [-shape.disc], max: [shape.disc] };
  return boundingBox(shape.balls.flatMap(([x, y, z, r]) => [x - r, y - r, z - r, x + r, y + r, z + r]));
}
