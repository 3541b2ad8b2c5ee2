/// <reference lib="dom" />
import type { Pose } from "../../../planner/model/problem.ts";
import { type Coordinate, coordinatesOf, edgePieces } from "./coordinates.ts";
import { circle, type Painter, pixelOf, Plot } from "./plot.ts";
import { endPose } from "./poses.ts";
import { extentOf } from "./shapes.ts";
import { createTreeLegend } from "./tree_legend.ts";
import type { View, ViewInputs } from "./view.ts";
import { label, menu, robotNames } from "./widgets.ts";

/** The trees on any two coordinates of any robots, with the path on top. */
export function createProjectionView(inputs: ViewInputs): View {
  const { problem, path, trees, palette } = inputs;
  const coordinates = coordinatesOf(problem, trees);
  const names = robotNames(problem);
  const twoRobots = coordinates[0].name === "progress" && names.length > 1;
  const menus = ["Horizontal", "Vertical"].map((title, axis) => ({
    title,
    robot: menu(`${title} robot`, names, twoRobots ? axis : 0),
    coordinate: menu(`${title} coordinate`, coordinates.map(({ name }) => name), twoRobots ? 0 : axis),
  }));
  const legend = createTreeLegend(inputs);
  const plot = new Plot(inputs);
  let axes: (Coordinate & { robot: number })[] = [];
  const project = (poses: Pose[]): number[] => axes.map(({ ofPose, robot }) => ofPose(poses[robot], robot));

  function restyle(): void {
    legend.restyle();
    axes = menus.map((m) => ({ ...coordinates[m.coordinate.selectedIndex], robot: m.robot.selectedIndex }));
    const nodes = trees.map((tree) =>
      tree.nodes.map((_, node) => axes.map(({ ofNode, robot }) => ofNode(tree, node, robot)))
    );
    const route = path.map(project);
    const ends = (["start", "goal"] as const).map((end) => ({
      end,
      point: project(problem.robots.map((robot) => endPose(robot, end))),
    }));
    const all = [...nodes.flat(), ...route, ...ends.map(({ point }) => point)];
    const extent = extentOf(all.map(([x, y]) => [x, y, 0, 0]));
    axes.forEach(({ range }, axis) => range && ([extent.min[axis], extent.max[axis]] = range));
    const titles = axes.map(({ name, robot }) => `${names[robot]}: ${name}`);
    const sameScale = String(axes[0].range) === String(axes[1].range);

    plot.show({ extent, titles, sameScale }, (context, toScreen) => {
      const { background, text, trees: colours } = palette();
      const line = (from: number[], to: number[]): void => {
        context.beginPath();
        for (const [start, end] of edgePieces(from, to, axes)) {
          context.moveTo(...pixelOf(start, toScreen));
          context.lineTo(...pixelOf(end, toScreen));
        }
        context.stroke();
      };
      // The more nodes, the lighter each, so that density shows.
      const weight = Math.min(1, Math.max(0.12, 25 / Math.sqrt(all.length)));
      trees.forEach((tree, index) => {
        if (!legend.shows(tree)) return;
        const colour = colours[tree.root];
        Object.assign(context, {
          strokeStyle: colour,
          fillStyle: colour,
          lineWidth: 1,
          globalAlpha: 0.6 * weight,
        });
        tree.parents.forEach((parent, node) => parent >= 0 && line(nodes[index][parent], nodes[index][node]));
        context.globalAlpha = Math.sqrt(weight);
        for (const point of nodes[index]) dot(point, 0.8 + 1.4 * weight)(context, toScreen);
      });
      for (const [strokeStyle, lineWidth] of [[background, 4.5], [text, 2]]) {
        Object.assign(context, { strokeStyle, lineWidth, globalAlpha: 1 });
        route.slice(1).forEach((point, i) => line(route[i], point));
      }
      for (const { end, point } of ends) {
        Object.assign(context, { fillStyle: colours[end], strokeStyle: background, lineWidth: 4 });
        dot(point, 6, true)(context, toScreen);
        const [x, y] = pixelOf(point, toScreen);
        // The name goes on the side that faces the middle, where the frame cannot cut it.
        const side = point[0] < (extent.min[0] + extent.max[0]) / 2 ? 1 : -1;
        Object.assign(context, {
          fillStyle: text,
          textAlign: side > 0 ? "left" : "right",
          textBaseline: "middle",
        });
        context.strokeText(end, x + 11 * side, y);
        context.fillText(end, x + 11 * side, y);
      }
    });
  }

  return {
    canvas: plot.canvas,
    controls: [
      ...menus.map(({ title, robot, coordinate }) => label(title, robot, coordinate)),
      ...legend.controls,
    ],
    camera: plot,
    restyle,
    draw: (poses) =>
      plot.draw((context, toScreen) => {
        Object.assign(context, {
          fillStyle: palette().text,
          strokeStyle: palette().background,
          lineWidth: 3,
        });
        if (path.length > 1) dot(project(poses), 4.5, true)(context, toScreen);
      }),
  };
}

function dot(point: number[], radius: number, ringed: boolean = false): Painter {
  return (context, toScreen) => {
    circle(context, pixelOf(point, toScreen), radius);
    if (ringed) context.stroke();
    context.fill();
  };
}
