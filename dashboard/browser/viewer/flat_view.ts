/// <reference lib="dom" />
import { goalRadius, nominalGoal } from "../../../planner/model/goal.ts";
import { type Pose, spatialPose } from "../../../planner/model/problem.ts";
import { shapeReach } from "../../../planner/model/schedule.ts";
import { brushOf } from "./brush.ts";
import { createLayers } from "./layers.ts";
import { linkEnds } from "./links.ts";
import { mapCells, mapPainter } from "./map_painter.ts";
import { circle, type Painter, pixelOf, Plot, strokeThrough } from "./plot.ts";
import { endPose, IDENTITY } from "./poses.ts";
import { extentOf, hullOf } from "./shapes.ts";
import type { View, ViewInputs } from "./view.ts";

/** The radius, in pixels, at which a robot is drawn when it would be smaller. */
const DOT = 2;
const MOST_BOLD_RINGS = 10;

/** The scene from above, on a 2D canvas: planar problems, and 3D ones where there is no WebGL. */
export function createFlatView(inputs: ViewInputs): View {
  const { problem: { robots, obstacles, bounds, tethers = [] }, timeline, marked, palette } = inputs;
  const cells = mapCells(obstacles), inMap = new Set<unknown>(cells), paintMap = mapPainter(cells);
  const layers = createLayers(inputs, cells.length > 0 ? 0.6 : 0.45);
  const plot = new Plot(inputs);
  const robotBrushes = robots.map(({ shape }) => brushOf(shape));
  const reaches = robots.map(({ shape }) => shapeReach(shape, 2));
  const apart = obstacles.flatMap((shape, index) => {
    const atFault = marked?.bodies.has(robots.length + index);
    return inMap.has(shape) && !atFault
      ? []
      : [{ brush: brushOf(shape), pose: spatialPose(shape.pose), atFault }];
  });
  const extent = extentOf([
    ...hullOf({ box: bounds }),
    ...robots.flatMap((robot) =>
      [robot.start, nominalGoal(robot)].flatMap((at) => hullOf(robot.shape, spatialPose(at)))
    ),
  ]);

  const paintObstacles: Painter = (context, toScreen) => {
    const { obstacle, alarm, background } = palette(), opacity = layers.obstacleOpacity();
    brushOf({ box: bounds })(IDENTITY, { colour: obstacle, opacity: 0, dashed: true })(context, toScreen);
    paintMap(`color-mix(in srgb, ${obstacle} ${100 * opacity}%, ${background})`)(context, toScreen);
    for (const { brush, pose, atFault } of apart) {
      brush(pose, { colour: atFault ? alarm : obstacle, opacity })(context, toScreen);
    }
  };

  const paintGhosts: Painter = (context, toScreen) =>
    robots.forEach((robot, index) => {
      for (const end of ["start", "goal"] as const) {
        const colour = layers.colour(end, index), radius = end === "goal" ? goalRadius(robot) : null;
        if (!colour) continue;
        const pose = spatialPose(endPose(robot, end));
        // However small a region is, it shows.
        const brush = radius === null
          ? robotBrushes[index]
          : brushOf({ disc: Math.max(radius, 3 / toScreen.a) });
        const opacity = end === "start" ? 0.25 : radius === null ? 0 : 0.15;
        brush(pose, { colour, opacity, dashed: end === "goal" })(context, toScreen);
      }
      const colour = layers.colour("traces", index);
      if (!colour) return;
      Object.assign(context, { strokeStyle: colour, globalAlpha: 0.7, lineWidth: 1.25 });
      strokeThrough(timeline.tracks[index].poses)(context, toScreen);
    });

  const paintTethers = (poses: Pose[]): Painter => (context, toScreen) => {
    for (const tether of tethers) {
      const ends = linkEnds(tether, poses);
      const torn = Math.hypot(...ends[0].map((value, axis) =>
        value - ends[1][axis]
      )) > tether.length * (1 + 1e-7);
      const colour = torn ? palette().alarm : palette().text;
      Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: 1.5 });
      strokeThrough(ends)(context, toScreen);
      for (const end of ends) circle(context, pixelOf(end, toScreen), 2.25), context.fill();
    }
  };

  const rings = [...marked?.bodies ?? []].filter((body) => body < robots.length),
    few = rings.length <= MOST_BOLD_RINGS;
  const paintRings = (poses: Pose[]): Painter => (context, toScreen) => {
    for (const robot of rings) {
      Object.assign(context, { strokeStyle: palette().alarm, lineWidth: few ? 2 : 1 });
      circle(
        context,
        pixelOf(poses[robot], toScreen),
        Math.max(DOT, reaches[robot] * toScreen.a) + (few ? 6 : 2),
      );
      context.stroke();
      // A robot that was left behind has no trace to say where it was bound.
      const colour = timeline.times.length === 1 && few && layers.colour("goal", robot);
      if (!colour) continue;
      Object.assign(context, { strokeStyle: colour, lineWidth: 1.25 });
      strokeThrough([poses[robot], nominalGoal(robots[robot])])(context, toScreen);
    }
  };

  const paintRobots = (poses: Pose[]): Painter => (context, toScreen) =>
    poses.forEach((pose, robot) => {
      const colour = layers.robotColour(robot), pixels = reaches[robot] * toScreen.a;
      if (pixels < DOT) {
        context.fillStyle = colour;
        circle(context, pixelOf(pose, toScreen), DOT);
        return context.fill();
      }
      // A dark edge would be most of a small robot.
      const edge = pixels < 2 * DOT ? colour : palette().text;
      robotBrushes[robot](pose, { colour, opacity: 1, edge })(context, toScreen);
    });

  const axes = { extent, titles: ["x", "y"], sameScale: true, plain: cells.length > 0 };
  return {
    canvas: plot.canvas,
    controls: layers.controls,
    camera: plot,
    restyle: () => plot.show(axes, inTurn(paintObstacles, paintGhosts)),
    draw: (poses) => plot.draw(inTurn(paintRobots(poses), paintTethers(poses), paintRings(poses))),
  };
}

function inTurn(...painters: Painter[]): Painter {
  return (context, toScreen) => painters.forEach((paint) => paint(context, toScreen));
}
