import { cross, dot, norm, scale, type Vector } from "../../../geometry/vector.ts";
import { frameDirections, movable, supportsOf } from "./normals.ts";
import type { NearPair, Standing } from "./standing.ts";
import { inBounds } from "../scene.ts";
import { nearSpan } from "../../../geometry/hull_pairs.ts";
import { inBatches, type Work } from "../../../timing/work.ts";

/** How many of a robot's contact normals are crossed with each other for directions to try. */
const MOST_NORMALS = 12;
/** As a share of the clearance: how far a pull takes a piece from each that it was too near. */
const CLEAR = 1.1;

/** The directions along which no contact closes. */
function* openDirections(standing: Standing, robot: number, own: NearPair[]): Work<Vector[]> {
  const normals: Vector[] = [];
  for (const pair of own) {
    for (const { normal, gap } of ((yield* supportsOf(standing, pair)) ?? []).sort((a, b) => a.gap - b.gap)) {
      if (gap >= 1.001 * pair.gap + standing.scene.clearance / 1000) break;
      normals.push(pair.bodies[0] === robot ? normal : scale(normal, -1));
    }
  }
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

/** The least shift along a direction after which the robot is near nothing, whatever lies on the way. */
function* shiftToRoom(standing: Standing, robot: number, direction: Vector): Work<Vector | undefined> {
  const { scene } = standing, { clearance, geometry } = scene, longest = 4 * geometry.size;
  for (let length = 0;;) {
    const shift = scale(direction, length), moved = standing.shifted(new Map([[robot, shift]]));
    if (!inBounds(scene, robot, moved.poses[robot])) return undefined;
    const pieces = (yield* moved.nearPairs([robot], clearance)).flatMap((pair) => pair.pieces);
    if (pieces.length === 0) return shift;
    let further = (CLEAR - 1) * clearance;
    yield* inBatches(pieces.length, 64, (index) => {
      const [, until] = nearSpan(pieces[index], scale(direction, longest), CLEAR * clearance) ?? [0, 0];
      further = Math.max(further, until * longest);
    });
    length += further;
  }
}

/** The straight pulls that free one robot of all that it is too near, as a peg leaves a tight hole by either end. */
export function* findPulls(standing: Standing, robot: number, tight: NearPair[]): Work<Vector[]> {
  const pulls: Vector[] = [], own = tight.filter(({ bodies }) => bodies.includes(robot));
  for (const direction of yield* openDirections(standing, robot, own)) {
    if (pulls.some((pull) => dot(pull, direction) > 0.99 * norm(pull))) continue;
    const pull = yield* shiftToRoom(standing, robot, direction);
    if (pull && (yield* standing.allows(new Map([[robot, pull]]), tight))) pulls.push(pull);
  }
  return pulls;
}
