import { checkOmplProblem } from "../../experiments/planners/ompl.ts";
import { goalRadius, nominalGoal } from "../../planner/model/goal.ts";
import { polygonMesh } from "../../planner/model/polygon.ts";
import { type Box, type Mesh, type Problem, type Shape, spatialPose } from "../../planner/model/problem.ts";

type Words = (string | number)[];

function boxWords({ min, max }: Box): Words {
  return [min[0], min[1], min[2] ?? 0, max[0], max[1], max[2] ?? 0];
}

/** A face that a mesh holds twice goes once, and one with a repeated corner not at all: FCL needs neither. */
function meshWords({ vertices, triangles }: Mesh): Words {
  const faces = new Map<string, string>();
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = triangles.slice(at, at + 3).map((index) =>
      vertices.slice(3 * index, 3 * index + 3).join(" ")
    );
    if (new Set(corners).size === 3) faces.set(corners.toSorted().join(), corners.join(" "));
  }
  return ["mesh", faces.size, [...faces.values()].join(" ")];
}

function shapeWords(shape: Shape): Words {
  if ("box" in shape) return ["box", ...boxWords(shape.box)];
  if ("mesh" in shape) return meshWords(shape.mesh);
  if ("polygon" in shape) return meshWords(polygonMesh(shape.polygon));
  const balls = "disc" in shape ? [[0, 0, 0, shape.disc]] : shape.balls;
  return ["balls", balls.length, balls.flat().join(" ")];
}

/** A problem as the words and numbers that world.hpp reads. Throws if OMPL cannot honour it. */
export function problemText(problem: Problem): string {
  checkOmplProblem(problem);
  const { space, bounds, robots, obstacles } = problem;
  const lines: Words[] = [
    [space, ...boxWords(bounds)],
    [robots.length],
    ...robots.map((robot) => [
      ...shapeWords(robot.shape),
      space === "r2" && "disc" in robot.shape ? robot.shape.disc : 0,
      ...spatialPose(robot.start),
      ...spatialPose(nominalGoal(robot)),
      Math.min(goalRadius(robot) ?? -1, Number.MAX_VALUE),
    ]),
    [obstacles.length],
    ...obstacles.map((obstacle) => [...shapeWords(obstacle), ...spatialPose(obstacle.pose)]),
  ];
  return lines.map((words) => `${words.join(" ")}\n`).join("");
}
