import { placedBox } from "../../collision/geometry.ts";
import { type Primitives, primitivesOf } from "../../geometry/primitives.ts";
import { nominalGoal } from "../../model/goal.ts";
import { type Pose, type Problem, type Shape, spatialPose } from "../../model/problem.ts";
import { placePoint } from "../../geometry/poses.ts";
import { type Moments, momentsOf } from "../../geometry/moments.ts";

/** A larger fleet is a crowd rather than an assembly. */
const MOST_PARTS = 64;
/** A part is tight if something comes this near to its box, as a share of its size. */
const PLAY = 0.1;
/** Clusters of balls are nested if their centroids are within this share of their two sizes. */
const NESTED = 0.6;

const WORLD_AXES = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

interface Placed {
  shape: Shape;
  pose: Pose;
  /** Of a part, and of any cluster of balls. */
  bulk?: Moments;
}

/** A part's own box with its play, in the world: its corners and its axes, and the upright box round it. */
interface Surroundings {
  corners: Float64Array;
  axes: number[][];
  upright: number[];
}

/** Whether `auto` should slide: for one robot, for tethered ones, and for parts that are tight at either end. */
export function slideSuits({ robots, obstacles, tethers }: Problem): boolean {
  if (robots.length === 1 || tethers?.length) return true;
  if (robots.length > MOST_PARTS) return false;
  const fixed = obstacles.map((shape) => ({
    shape,
    pose: spatialPose(shape.pose),
    bulk: "balls" in shape ? momentsOf(shape) : undefined,
  }));
  const moments = robots.map(({ shape }) => momentsOf(shape));
  return [robots.map(({ start }) => start), robots.map(nominalGoal)].some((poses) => {
    const parts = robots.map(({ shape }, i) => ({ shape, pose: spatialPose(poses[i]), bulk: moments[i] }));
    const surroundings = parts.map(surroundingsOf);
    return [...parts, ...fixed].some((body, i) => {
      const others = surroundings.filter((box, j) => box && i !== j) as Surroundings[];
      return others.length > 0 && entersAny(primitivesOf(body.shape), body.pose, others) ||
        parts.some((part, j) => i !== j && areNested(part, body));
    });
  });
}

function axesOf(pose: Pose): number[][] {
  return WORLD_AXES.map((axis) => placePoint([0, 0, 0, ...pose.slice(3)], axis));
}

function placeAll(points: Float64Array, pose: Pose): Float64Array {
  const [ex, ey, ez] = axesOf(pose), placed = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    for (let k = 0; k < 3; k++) {
      placed[at + k] = pose[k] + ex[k] * points[at] + ey[k] * points[at + 1] + ez[k] * points[at + 2];
    }
  }
  return placed;
}

/** Round bodies have none: they slip past each other unaided. */
function surroundingsOf({ shape, pose, bulk }: Placed): Surroundings | undefined {
  if ("disc" in shape || "balls" in shape) return undefined;
  const play = PLAY * bulk!.size, own = placedBox(primitivesOf(shape), spatialPose());
  const min = own.slice(0, 3).map((value) => value - play), max = own.slice(3).map((value) => value + play);
  const box = primitivesOf({ box: { min, max } });
  return { corners: placeAll(box.points, pose), axes: axesOf(pose), upright: placedBox(box, pose) };
}

/** The greatest of the points `from` to `until` along `sign` times an axis. */
function extent(
  points: Float64Array,
  from: number,
  until: number,
  [x, y, z]: number[],
  sign: number,
): number {
  let most = -Infinity;
  for (let at = 3 * from; at < 3 * until; at += 3) {
    most = Math.max(most, sign * (x * points[at] + y * points[at + 1] + z * points[at + 2]));
  }
  return most;
}

/** Whether some piece of a body overlaps one of these boxes along the axes of the world, the box and the body. */
function entersAny(
  { count, corners, points, radii }: Primitives,
  pose: Pose,
  boxes: Surroundings[],
): boolean {
  const placed = placeAll(points, pose), bodyAxes = axesOf(pose), low = [0, 0, 0], high = [0, 0, 0];
  let piece = 0;
  const reach = (axis: number[], sign: number): number =>
    extent(placed, piece * corners, (piece + 1) * corners, axis, sign) + radii[piece];
  const enters = ({ upright, axes, corners: box }: Surroundings): boolean =>
    low.every((value, k) => value <= upright[3 + k] && high[k] >= upright[k]) &&
    [...axes, ...bodyAxes].every((axis) =>
      [1, -1].every((sign) => reach(axis, sign) + extent(box, 0, 8, axis, -sign) >= 0)
    );
  for (; piece < count; piece++) {
    for (let k = 0; k < 3; k++) {
      low[k] = -reach(WORLD_AXES[k], -1);
      high[k] = reach(WORLD_AXES[k], 1);
    }
    if (boxes.some(enters)) return true;
  }
  return false;
}

function areNested(part: Placed, other: Placed): boolean {
  if (!("balls" in part.shape && "balls" in other.shape)) return false;
  const first = part.bulk!, second = other.bulk!;
  const p = placePoint(part.pose, first.centroid), q = placePoint(other.pose, second.centroid);
  return Math.hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]) < NESTED * (first.size + second.size);
}
