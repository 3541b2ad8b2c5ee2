/// <reference lib="dom" />
import { type Box, type Obstacle, type Pose, spatialPose } from "../../../planner/model/problem.ts";
import type { Painter } from "./plot.ts";

/** From this many boxes on they are the cells of a map, whose joints must not show. */
const MAP_BOXES = 20;

type Cell = { box: Box; pose?: Pose };

function isLevelBox(obstacle: Obstacle): boolean {
  const { pose = [] } = obstacle;
  return "box" in obstacle && (pose.length < 7 || pose[3] === 0 && pose[4] === 0);
}

/** The obstacles that are drawn as a map. */
export function mapCells(obstacles: Obstacle[]): Cell[] {
  const cells = obstacles.filter(isLevelBox) as Cell[];
  return cells.length >= MAP_BOXES ? cells : [];
}

/**
 * Fills boxes in one opaque colour, each grown by a part of a pixel. That closes the seams that smoothing leaves
 * between neighbours, and keeps in sight a wall that is thinner than a pixel.
 */
export function mapPainter(cells: Cell[]): (colour: string) => Painter {
  const groups = [...Map.groupBy(cells, ({ pose }) => String(pose)).values()].map((group) => ({
    pose: spatialPose(group[0].pose),
    sides: Float64Array.from(group.flatMap(({ box: { min, max } }) => [min[0], min[1], max[0], max[1]])),
  }));
  return (colour) => (context, toScreen) => {
    const { width, height } = context.canvas, toDevice = context.getTransform().multiply(toScreen);
    const pixel = 1 / toDevice.a, reach = Math.hypot(width, height) / 2 * pixel;
    context.save();
    Object.assign(context, { fillStyle: colour, globalAlpha: 1 });
    for (const { pose, sides } of groups) {
      const placed = toDevice.translate(pose[0], pose[1]).rotate(
        Math.atan2(pose[5], pose[6]) * 360 / Math.PI,
      );
      const { x, y } = placed.inverse().transformPoint({ x: width / 2, y: height / 2 });
      // The canvas works in single precision, so the boxes are measured from the middle of the picture.
      context.setTransform(placed.translate(x, y));
      for (let at = 0; at < sides.length; at += 4) {
        // A speck stays faint, or a noisy map would look solid.
        const grow = Math.min(
          0.4 * pixel,
          Math.max(sides[at + 2] - sides[at], sides[at + 3] - sides[at + 1]) / 4,
        );
        const left = Math.max(-reach, sides[at] - x - grow),
          right = Math.min(reach, sides[at + 2] - x + grow);
        const low = Math.max(-reach, sides[at + 1] - y - grow),
          high = Math.min(reach, sides[at + 3] - y + grow);
        if (left < right && low < high) context.fillRect(left, low, right - left, high - low);
      }
    }
    context.restore();
  };
}
