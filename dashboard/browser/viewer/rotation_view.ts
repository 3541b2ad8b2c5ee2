import type { Path } from "../../../planner/model/problem.ts";
import { Bodies } from "./bodies.ts";
import { angleBetween, endPose, interpolatePose, rotationVector } from "./poses.ts";
import { Stage } from "./stage.ts";
import { createTreeLegend } from "./tree_legend.ts";
import type { View, ViewInputs } from "./view.ts";
import { label, menu, robotNames } from "./widgets.ts";
import { element } from "../dom.ts";

const ENDS = ["start", "goal"] as const;

/** One robot's rotations at every node, as points of the angle-axis ball of radius pi. */
export function createRotationView(inputs: ViewInputs): View {
  const { problem, path, trees, palette } = inputs;
  const robotMenu = menu("Robot", robotNames(problem), 0);
  const legend = createTreeLegend(inputs);
  const stage = new Stage(inputs, [[0, 0, 0, 1.08 * Math.PI]]);
  const onAxis = (axis: number, value: number): number[] => [0, 0, 0].with(axis, value);
  [..."xyz"].forEach((name, axis) => stage.addLabel(name, onAxis(axis, 1.1 * Math.PI)));
  const skin = new Bodies([{ shape: { disc: Math.PI } }], 2);
  const guides = new Bodies([0, 1, 2].map((axis) => ({
    lines: [[onAxis(axis, -Math.PI), onAxis(axis, Math.PI)], ...greatCircle(axis)],
  })));
  const marker = new Bodies([{ shape: { disc: 0.085 } }]);
  stage.scene.add(skin, guides, marker);
  const nodeCount = trees.reduce((count, { nodes }) => count + nodes.length, 0);
  const radius = Math.min(0.05, Math.max(0.012, 0.4 / Math.cbrt(nodeCount)));
  const clouds = new Map<number, Bodies>();

  /** A body for each tree, then for the start and the goal, then for the path. */
  function cloudOf(robot: number): Bodies {
    const cloud = new Bodies([
      ...trees.map(({ nodes }) => nodes.map((poses) => [...rotationVector(poses[robot]), radius])),
      ...ENDS.map((end) => [[...rotationVector(endPose(problem.robots[robot], end)), 0.12]]),
      beadsAlong(path, robot).map((point) => [...point, 0.02]),
    ].map((balls) => ({ shape: { balls } })));
    stage.scene.add(cloud);
    return cloud;
  }

  return {
    canvas: stage.canvas,
    controls: [
      label("Robot", robotMenu),
      ...legend.controls,
      element("small", {}, "axis × angle, in a ball of radius π"),
    ],
    camera: stage,
    restyle(): void {
      const { text, faded, obstacle, trees: ofTree } = palette();
      const robot = robotMenu.selectedIndex;
      legend.restyle();
      if (!clouds.has(robot)) clouds.set(robot, cloudOf(robot));
      for (const cloud of clouds.values()) cloud.visible = false;
      const shown = trees.map((tree) => legend.shows(tree) ? ofTree[tree.root] : undefined);
      const colours = [...shown, ...ENDS.map((end) => ofTree[end]), text];
      clouds.get(robot)!.paint((body) => colours[body]);
      skin.paint(() => faded, 0.1);
      guides.paint(() => obstacle, 0.5);
      marker.paint(() => path.length > 1 ? text : undefined);
    },
    draw(poses): void {
      marker.place([[...rotationVector(poses[robotMenu.selectedIndex]), 0, 0, 0, 1]]);
      stage.draw();
    },
    dispose: () => stage.dispose(),
  };
}

function greatCircle(axis: number): number[][][] {
  const point = (step: number): number[] =>
    [Math.cos, Math.sin].map((wave) => Math.PI * wave(step * Math.PI / 48)).toSpliced(axis, 0, 0);
  return Array.from({ length: 96 }, (_, step) => [point(step), point(step + 1)]);
}

/** Points close enough to look like a wire. Unlike a line, they need no care where the path jumps to the antipode. */
function beadsAlong(path: Path, robot: number): number[][] {
  return path.slice(1).flatMap((poses, i) => {
    const [from, to] = [path[i][robot], poses[robot]];
    const length = Math.ceil(angleBetween(from, to) / 0.008);
    return Array.from({ length }, (_, step) => rotationVector(interpolatePose(from, to, step / length)));
  });
}
