import { ballsOf, boxCorners, trianglesOf } from "../../dashboard/browser/viewer/shapes.ts";
import { InputError } from "../../planner/model/input_error.ts";
import { type Box, type Problem, type Shape, spatialPose } from "../../planner/model/problem.ts";

type Words = (string | number)[];

function boxWords(box: Box): Words {
  const corners = boxCorners(box);
  return [...corners[0], ...corners[7]];
}

/** A face that a mesh holds twice goes once, so that FCL does no needless work. */
function shapeWords(shape: Shape): Words {
  if ("box" in shape) return ["box", ...boxWords(shape.box)];
  if ("mesh" in shape) return ["mesh", trianglesOf(shape).length, ...trianglesOf(shape).flat(2)];
  return ["balls", ballsOf(shape).length, ...ballsOf(shape).flat()];
}

/** A problem as the words and numbers that world.hpp reads. */
export function problemText({ name, space, bounds, robots, obstacles }: Problem): string {
  if (space === "se2") throw new InputError(`${name}: the OMPL peer plans in r2 and se3 only`);
  const lines: Words[] = [
    [space, ...boxWords(bounds)],
    [robots.length],
    ...robots.map(({ shape, start, goal }) => {
      const margin = space === "r2" && "disc" in shape ? shape.disc : 0;
      return [...shapeWords(shape), margin, ...spatialPose(start), ...spatialPose(goal)];
    }),
    [obstacles.length],
    ...obstacles.map((obstacle) => [...shapeWords(obstacle), ...spatialPose(obstacle.pose)]),
  ];
  return lines.map((words) => `${words.join(" ")}\n`).join("");
}
