import { goalRadius, nominalGoal } from "../../planner/model/goal.ts";
import { InputError } from "../../planner/model/input_error.ts";
import type { Box, Obstacle, Pose, Robot, SpaceName } from "../../planner/model/problem.ts";
import { nameBody } from "../../planner/model/wording.ts";
import { LIMITS } from "../limits.ts";
import { checkPose } from "../pose.ts";
import type { ObstacleEntry } from "../schema.ts";
import { blockedRanges, type CellRange, type GridMap } from "./grid.ts";

export interface MapSetting {
  space: SpaceName;
  robots: Robot[];
  /** The problem has no bounds but this map's. */
  isWholeWorld: boolean;
}

/** A map's blocked cells as boxes in the world, and the bounds that hold all its cells. */
export function placeMap(
  grid: GridMap,
  { name, pose = [0, 0], height, outside }: Pick<ObstacleEntry, "name" | "pose" | "height" | "outside">,
  { space, robots, isWholeWorld }: MapSetting,
): { bounds: Box; obstacles: Obstacle[] } {
  if (pose.length === 7) throw new InputError("pose: a map lies level, so give [x, y] or [x, y, angle]");
  if (space === "se3" && height === undefined) {
    throw new InputError("a map is flat, so in se3 it needs a height for its walls");
  }
  const frame = [...moved(checkPose(pose, "pose"), grid.origin), (pose[2] ?? 0) + grid.origin[2]];
  const isTurned = frame[2] !== 0;
  const { columns, rows, cellSize } = grid;

  // Neighbours take their common side from one table, so rounding opens no gap between them.
  const [xs, ys] = [columns, rows].map((count, axis) =>
    Array.from({ length: count + 3 }, (_, at) => tidy((at - 1) * cellSize + (isTurned ? 0 : frame[axis])))
  );
  function obstacle([left, low, right, high]: CellRange): Obstacle {
    const min = [xs[left + 1], ys[low + 1]], max = [xs[right + 1], ys[high + 1]];
    const box = height === undefined ? { min, max } : { min: [...min, 0], max: [...max, height] };
    return { ...(name && { name }), box, ...(isTurned && { pose: frame }) };
  }

  const offMap = endOffMap(grid, frame, robots);
  const isFenced = outside ? outside === "blocked" : isTurned && (isWholeWorld || !offMap);
  if (offMap && isFenced) throw new InputError(`${offMap} lies off the map`);
  const fence: CellRange[] = [
    [-1, -1, columns + 1, 0],
    [-1, rows, columns + 1, rows + 1],
    [-1, 0, 0, rows],
    [columns, 0, columns + 1, rows],
  ];
  const bounds = gridBounds(grid, frame);
  return {
    bounds: space === "se3" ? { min: [...bounds.min, 0], max: [...bounds.max, height!] } : bounds,
    obstacles: blockedRanges(grid).concat(isFenced ? fence : []).map(obstacle),
  };
}

/** Where a planar pose puts a point. */
function moved([x, y, angle = 0]: Pose, [u, v]: number[]): number[] {
  const cos = Math.cos(angle), sin = Math.sin(angle);
  return [x + cos * u - sin * v, y + sin * u + cos * v];
}

/** Three cells of 0.05 end at 0.15, not at 0.15000000000000002. */
function tidy(value: number): number {
  if (!(Math.abs(value) <= LIMITS.coordinate)) {
    throw new InputError(`the map reaches beyond the limit of ${LIMITS.coordinate}`);
  }
  return Number(value.toFixed(12)) + 0;
}

function gridBounds({ columns, rows, cellSize }: GridMap, frame: Pose): Box {
  const corners = [0, columns].flatMap((x) =>
    [0, rows].map((y) => moved(frame, [x * cellSize, y * cellSize]))
  );
  const [min, max] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => tidy(pick(...corners.map((corner) => corner[axis]))))
  );
  return { min, max };
}

/** The first start or goal that has no point on the map, in words. */
function endOffMap({ columns, rows, cellSize }: GridMap, frame: Pose, robots: Robot[]): string | undefined {
  function distance([x, y]: Pose): number {
    const [u, v] = moved([0, 0, -frame[2]], [x - frame[0], y - frame[1]]);
    return Math.hypot(Math.max(0, -u, u - columns * cellSize), Math.max(0, -v, v - rows * cellSize));
  }
  for (const [index, robot] of robots.entries()) {
    const end = distance(robot.start) > 0
      ? "start"
      : distance(nominalGoal(robot)) > (goalRadius(robot) ?? 0) && "goal";
    if (end) return `the ${end} of ${nameBody("robot", index, robot.name)}`;
  }
}
