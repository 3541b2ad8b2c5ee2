import type { Problem } from "../../model/problem.ts";
import { shapeReach } from "../../model/schedule.ts";

/** From this share of the floor on, robots in the open stand in each other's way as walls would. */
const DENSE = 0.05;

/** Whether `crowd` is the planner for a problem: a fleet among obstacles, or a dense one on a floor. */
export function crowdSuits({ space, bounds: { min, max }, robots, obstacles, tethers }: Problem): boolean {
  if (robots.length < 2 || tethers?.length) return false;
  if (obstacles.length > 0) return true;
  if (space === "se3") return false;
  const covered = robots.reduce((sum, { shape }) => sum + Math.PI * shapeReach(shape, 2) ** 2, 0);
  return covered >= DENSE * (max[0] - min[0]) * (max[1] - min[1]);
}
