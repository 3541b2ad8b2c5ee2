import { goalRadius, nominalGoal } from "../../../planner/model/goal.ts";
import { type Box, spatialPose } from "../../../planner/model/problem.ts";
import { shapeReach } from "../../../planner/model/schedule.ts";
import type { Track } from "../../../planner/model/trajectory.ts";
import { Bodies } from "./bodies.ts";
import { createLayers } from "./layers.ts";
import { mapCells } from "./map_painter.ts";
import { endPose } from "./poses.ts";
import { ballsOf, creasesOf, extentOf, hullOf, wallsInSight } from "./shapes.ts";
import { Stage } from "./stage.ts";
import type { View, ViewInputs } from "./view.ts";

/** The edges of more boxes than this would be a grey haze. */
const MOST_OUTLINED = 2000;
const FROM_ABOVE = [0.15, -0.55, 0.82];

/** The scene in 3D. Obstacles are see-through, so that a robot inside a building shows. */
export function createSpaceView(inputs: ViewInputs): View {
  const { problem: { robots, obstacles, bounds, tethers = [] }, timeline, marked, palette } = inputs;
  const layers = createLayers(inputs, 0.3);
  const subject = subjectOf(inputs);
  const extent = extentOf(subject);
  // Bounds far beyond the action would only be stray lines across the picture.
  const frame = diagonal(extent) > 0.8 * diagonal(bounds) ? bounds : extent;
  const arm = diagonal(frame) / 14;
  const along = (axis: number, length: number): number[] => frame.min.with(axis, frame.min[axis] + length);
  const labels = [0, 1, 2].map((axis) => along(axis, 1.2 * arm));
  const guides = frame === bounds
    ? hullOf({ box: bounds })
    : [frame.min, ...labels].map((at) => [...at, arm / 4]);
  const cells = mapCells(obstacles).length,
    [width, length, height] = bounds.max.map((high, axis) => high - bounds.min[axis]);
  const isFloorPlan = cells > 0 && height < Math.min(width, length) / 4;
  const stage = new Stage(inputs, [...subject, ...guides], isFloorPlan ? FROM_ABOVE : undefined);
  labels.forEach((point, axis) => stage.addLabel("xyz"[axis], point));

  const shapes = robots.map(({ shape }) => ({ shape, lines: creasesOf(shape) }));
  const ghosts = (end: "start" | "goal", layer: number): Bodies =>
    new Bodies(
      robots.map((robot, index) => {
        const radius = end === "goal" ? goalRadius(robot) : null, pose = spatialPose(endPose(robot, end));
        if (radius === null) return { ...shapes[index], pose };
        // However small a region is, it shows.
        return radius === Infinity ? {} : { shape: { disc: Math.max(radius, arm / 15) }, pose };
      }),
      layer,
    );
  const outlined = cells <= MOST_OUTLINED;
  const fixed = obstacles.map((shape, index) => ({
    shape,
    lines: outlined ? creasesOf(shape) : [],
    pose: spatialPose(shape.pose),
    atFault: marked?.bodies.has(robots.length + index),
  }));
  const walls = fixed.filter(({ shape }) => ballsOf(shape).length === 0);
  const balls = fixed.filter(({ shape }) => ballsOf(shape).length > 0);
  const depth = wallsInSight(obstacles);
  const parts = {
    robots: new Bodies(robots.map(({ shape }) => ({ shape }))),
    box: new Bodies([{ lines: frame === bounds ? creasesOf({ box: bounds }) : [] }], 1),
    walls: new Bodies(walls, 2),
    axes: new Bodies([{ lines: [0, 1, 2].map((axis) => [frame.min, along(axis, arm)]) }], 3, 1.25),
    traces: new Bodies(
      timeline.tracks.map((track) => ({ lines: traceOf(track) })),
      4,
      robots.length > 4 ? 1.25 : 2,
    ),
    start: ghosts("start", 5),
    goal: ghosts("goal", 6),
    // Last, because see-through balls hide whatever is drawn behind them later.
    fixedBalls: new Bodies(balls, 7),
  };
  parts.robots.link(tethers, () => arm / 40);
  stage.scene.add(...Object.values(parts));

  return {
    canvas: stage.canvas,
    controls: layers.controls,
    camera: stage,
    restyle(): void {
      const { obstacle, text, faded, alarm } = palette();
      const opacity = layers.obstacleOpacity();
      parts.robots.paint(layers.robotColour);
      parts.box.paint(() => faded, 0.7);
      parts.axes.paint(() => text, 0.9);
      parts.traces.paint((robot) => layers.colour("traces", robot), 0.75);
      parts.start.paint((robot) => layers.colour("start", robot), 0.14, 0.15);
      parts.goal.paint((robot) => layers.colour("goal", robot), 0.3, 0.3);
      parts.walls.paint(
        (wall) => walls[wall].atFault ? alarm : obstacle,
        1 - (1 - opacity) ** (1 / depth),
        Math.min(0.9, 2 * opacity / Math.sqrt(depth)),
      );
      parts.fixedBalls.paint((ball) => balls[ball].atFault ? alarm : obstacle, opacity);
    },
    draw(poses): void {
      parts.robots.place(poses);
      stage.draw();
    },
    dispose: () => stage.dispose(),
  };
}

/** Balls around wherever a robot goes, and around what lies of the obstacles within the bounds. */
function subjectOf({ problem: { robots, obstacles, bounds }, timeline }: ViewInputs): number[][] {
  const visited = robots.flatMap((robot, index) => {
    const reach = shapeReach(robot.shape, 3);
    return [robot.start, nominalGoal(robot), ...timeline.tracks[index].poses].map((
      [x, y, z],
    ) => [x, y, z, reach]);
  });
  const inBounds = (value: number, axis: number): number =>
    axis < 3
      ? Math.min(bounds.max[axis], Math.max(bounds.min[axis], value))
      : Math.min(value, diagonal(bounds) / 8);
  const fixed = obstacles.flatMap((shape) => hullOf(shape, spatialPose(shape.pose)));
  return [...visited, ...fixed.map((ball) => ball.map(inBounds))];
}

/** The edges along which a robot's origin moves. */
function traceOf({ poses }: Track): number[][][] {
  return poses.slice(1).map((pose, i) => [poses[i], pose])
    .filter(([from, to]) => from[0] !== to[0] || from[1] !== to[1] || from[2] !== to[2]);
}

function diagonal({ min, max }: Box): number {
  return Math.hypot(...max.map((value, axis) => value - min[axis]));
}
