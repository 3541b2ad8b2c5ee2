import { placedBox } from "../collision/geometry.ts";
import { type Primitives, primitivesOf } from "../collision/primitives.ts";
import { nominalGoal } from "../model/goal.ts";
import { placePoint, type Pose, type Problem, type Shape, spatialPose } from "../model/problem.ts";
import { bulkOf } from "./bulk.ts";

/** A larger fleet is a crowd rather than an assembly. */
const MOST_PARTS = 64;
/** A part is tight if something comes this near to its box, as a share of its size. */
const PLAY = 0.1;
/** Clusters of balls are nested if their centroids are within this share of their two sizes. */
const NESTED = 0.6;

interface Placed {
  shape: Shape;
  pose: Pose;
}

/**
 * Whether `auto` should slide: for one robot, for tethered ones, and for parts that are tight at either end.
 */
export function slideSuits({ robots, obstacles, tethers }: Problem): boolean {
  if (robots.length === 1 || tethers?.length) return true;
  if (robots.length > MOST_PARTS) return false;
  const fixed = obstacles.map((shape) => ({ shape, pose: spatialPose(shape.pose) }));
  return [robots.map(({ start }) => start), robots.map(nominalGoal)].some((poses) => {
    const parts = robots.map(({ shape }, i) => ({ shape, pose: spatialPose(poses[i]) }));
    const surroundings = parts.map(surroundingsOf);
    return [...parts, ...fixed].some((body, i) => {
      const others = surroundings.filter((box, j) => box && i !== j) as number[][];
      return others.length > 0 && entersAny(primitivesOf(body.shape), body.pose, others) ||
        parts.some((part, j) => i !== j && areNested(part, body));
    });
  });
}

/** A flat-sided part's box and its play. Round bodies have none: they slip past each other unaided. */
function surroundingsOf({ shape, pose }: Placed): number[] | undefined {
  if ("disc" in shape || "balls" in shape) return undefined;
  const play = PLAY * bulkOf(shape).size;
  return placedBox(primitivesOf(shape), pose).map((value, i) => i < 3 ? value - play : value + play);
}

/** Whether the box of any of a body's pieces overlaps one of these boxes. */
function entersAny({ count, corners, points, radii }: Primitives, pose: Pose, boxes: number[][]): boolean {
  const turn = [0, 0, 0, ...pose.slice(3)];
  const [ex, ey, ez] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map((axis) => placePoint(turn, axis));
  const low = [0, 0, 0], high = [0, 0, 0];
  const overlaps = (box: number[]): boolean =>
    low[0] <= box[3] && low[1] <= box[4] && low[2] <= box[5] &&
    high[0] >= box[0] && high[1] >= box[1] && high[2] >= box[2];
  for (let piece = 0; piece < count; piece++) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = Infinity;
      high[axis] = -Infinity;
      for (let at = 3 * corners * piece; at < 3 * corners * (piece + 1); at += 3) {
        const value = pose[axis] + ex[axis] * points[at] + ey[axis] * points[at + 1] +
          ez[axis] * points[at + 2];
        low[axis] = Math.min(low[axis], value - radii[piece]);
        high[axis] = Math.max(high[axis], value + radii[piece]);
      }
    }
    if (boxes.some(overlaps)) return true;
  }
  return false;
}

function areNested(part: Placed, other: Placed): boolean {
  if (!("balls" in part.shape && "balls" in other.shape)) return false;
  const first = bulkOf(part.shape), second = bulkOf(other.shape);
  const p = placePoint(part.pose, first.centroid), q = placePoint(other.pose, second.centroid);
  return Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) < NESTED * (first.size + second.size);
}
