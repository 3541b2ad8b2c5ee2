import { cross, dot, scale, type Vector } from "../../../geometry/vector.ts";
import { frameDirections, movable, supportsOf } from "./normals.ts";
import type { NearPair, Shifts, Standing } from "./standing.ts";

/** How many of a robot's contact normals are crossed with each other for directions to try. */
const MOST_NORMALS = 12;
/** Each try goes this much farther than the last, so that the room just past a hole's mouth is not skipped. */
const GROWTH = 1.2;

/** The directions along which no contact closes. */
function openDirections(standing: Standing, robot: number, own: NearPair[]): Vector[] {
  const normals = own.flatMap((pair) =>
    (supportsOf(standing, pair) ?? []).sort((a, b) => a.gap - b.gap)
      .filter(({ gap }) => gap < 1.001 * pair.gap + standing.scene.clearance / 1000)
      .map(({ normal }) => pair.bodies[0] === robot ? normal : scale(normal, -1))
  );
  const some = [...normals.slice(0, MOST_NORMALS), ...standing.axes === 2 ? [{ x: 0, y: 0, z: 1 }] : []];
  const edges = some.flatMap((a) => some.map((b) => cross(a, b)));
  const bodies = [...new Set(own.flatMap((pair) => pair.bodies))];
  const all = [
    ...frameDirections(standing, bodies, false),
    ...[...some, ...edges].flatMap((each) => movable(standing, each)),
  ];
  return all.filter((direction, i) =>
    normals.every((normal) => dot(normal, direction) > -1e-6) &&
    all.findIndex((earlier) => dot(earlier, direction) > 1 - 1e-12) === i
  );
}

/** The shortest straight pull that frees one robot of all that it is too near, as a peg leaves a tight hole. */
export function drawOut(standing: Standing, robot: number, tight: NearPair[]): Shifts | undefined {
  const { clearance, bounds } = standing.scene;
  const longest = Math.hypot(...bounds.max.map((high, axis) => high - bounds.min[axis]));
  let directions = openDirections(standing, robot, tight.filter(({ bodies }) => bodies.includes(robot)));
  for (let length = 1.5 * clearance; directions.length > 0 && length <= longest; length *= GROWTH) {
    const pull = (direction: Vector): Shifts => new Map([[robot, scale(direction, length)]]);
    directions = directions.filter((direction) => standing.allows(pull(direction), tight));
    const freeing = directions.find((direction) =>
      standing.shifted(pull(direction)).nearPairs([robot], clearance).length === 0
    );
    if (freeing) return pull(freeing);
  }
}
