import { mat4, vec3 } from "../libraries/gl_matrix.ts";
import { type Pose, type Problem, type Shape, spatialPose } from "../planner/model/problem.ts";
import { goalRadius, nominalGoal } from "../planner/model/goal.ts";
import { closedShells, isInside, type Shell } from "./meshes/shells.ts";

interface Body {
  label: string;
  /** One of its points, in the world. */
  point: number[];
  /** Its closed surfaces in its own frame, and the map from the world to that frame. */
  shells: Shell[];
  toLocal: number[];
}

const MOST_WARNINGS = 10;

/**
 * A mesh is a surface, so a body wholly inside a closed one touches nothing and is accepted, though it can never
 * get out. Of two bodies that do not touch, one is wholly inside the other or not at all, so one point decides.
 */
export function enclosureWarnings({ robots, obstacles }: Problem): string[] {
  const shellsOf = (shape: Shape): Shell[] => "mesh" in shape ? closedShells(shape.mesh) : [];
  const fixed = obstacles.map((shape, index) =>
    place(`obstacles[${index}]`, shape.name, shape, shellsOf(shape), shape.pose)
  );
  const robotShells = robots.map(({ shape }) => shellsOf(shape));
  const warnings = (["start", "goal"] as const).values().flatMap(function* (end): Generator<string> {
    const moving = robots.map((robot, index) =>
      place(
        `robots[${index}]`,
        robot.name,
        robot.shape,
        robotShells[index],
        end === "start" ? robot.start : nominalGoal(robot),
      )
    ).filter((_, index) => end === "start" || goalRadius(robots[index]) === null);
    for (const [inner, outer] of [...enclosed(moving, [...fixed, ...moving]), ...enclosed(fixed, moving)]) {
      yield `at the ${end}, ${inner.label} lies wholly inside a closed mesh of ${outer.label}`;
    }
  });
  return warnings.take(MOST_WARNINGS).toArray();
}

function enclosed(inners: Body[], outers: Body[]): [inner: Body, outer: Body][] {
  const closed = outers.filter(({ shells }) => shells.length > 0);
  const local = [0, 0, 0];
  return inners.flatMap((inner) => {
    const outer = closed.find((body) => {
      vec3.transformMat4(local, inner.point, body.toLocal);
      return body !== inner && body.shells.some((shell) => isInside(local, shell));
    });
    return outer ? [[inner, outer]] : [];
  });
}

function place(field: string, name: string | undefined, shape: Shape, shells: Shell[], pose?: Pose): Body {
  const [x, y, z, ...rotation] = spatialPose(pose);
  // Plain arrays keep gl-matrix in double precision.
  const toWorld = mat4.fromRotationTranslation([], rotation, [x, y, z]);
  const point = vec3.transformMat4([], anyPoint(shape), toWorld) as number[];
  return {
    label: name ? `${field} (${name})` : field,
    point,
    shells,
    toLocal: mat4.invert([], toWorld) as number[],
  };
}

function anyPoint(shape: Shape): number[] {
  if ("mesh" in shape) {
    return shape.mesh.vertices.slice(3 * shape.mesh.triangles[0], 3 * shape.mesh.triangles[0] + 3);
  }
  if ("balls" in shape) return shape.balls[0].slice(0, 3);
  if ("polygon" in shape) return [...shape.polygon[0], 0];
  return "box" in shape ? [...shape.box.min, 0].slice(0, 3) : [0, 0, 0];
}
