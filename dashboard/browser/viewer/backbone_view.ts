import * as three from "three";
import { centroid } from "../../../planner/geometry/poses.ts";
import { type BackboneInputs, createBackboneLegend, sweptBalls, TUBE_RADIUS } from "./backbone_legend.ts";
import { Bodies } from "./bodies.ts";
import { Stage } from "./stage.ts";
import type { View } from "./view.ts";

/** Of some directions all round, the one along which the balls spread least, and so hide each other least. */
function thinnestWay(balls: number[][]): number[] {
  const [cx, cy, cz] = centroid(balls);
  const ways = Array.from(
    { length: 200 },
    (_, i) => new three.Vector3().setFromSphericalCoords(1, Math.acos((i + 0.5) / 200), 2.4 * i),
  );
  const spreads = ways.map((way) =>
    balls.reduce((sum, [x, y, z]) => sum + (way.x * (x - cx) + way.y * (y - cy) + way.z * (z - cz)) ** 2, 0)
  );
  return ways[spreads.indexOf(Math.min(...spreads))].negate().toArray();
}

/** A molecule's chains as tubes, coloured by domain. A tether is a thinner tube. */
export function createBackboneView(inputs: BackboneInputs): View {
  const { bodies, links } = inputs.backbone;
  const legend = createBackboneLegend(inputs), subject = sweptBalls(inputs);
  const stage = new Stage(inputs, subject, thinnestWay(subject));
  // The balls round off the corners between straight pieces.
  const chains = new Bodies(
    bodies.map(({ points }) => ({ shape: { balls: points.map((at) => [...at, TUBE_RADIUS]) } })),
  );
  chains.link(links, ({ length }) => length === undefined ? TUBE_RADIUS : TUBE_RADIUS / 3);
  stage.scene.add(chains);
  return {
    canvas: stage.canvas,
    controls: legend.controls,
    camera: stage,
    restyle(): void {
      legend.restyle();
      chains.paint(legend.colour);
    },
    draw(poses): void {
      chains.place(poses);
      stage.draw();
    },
    dispose: () => stage.dispose(),
  };
}
