import { type BackboneInputs, createBackboneLegend, sweptBalls, TUBE_RADIUS } from "./backbone_legend.ts";
import { Bodies } from "./bodies.ts";
import { Stage } from "./stage.ts";
import type { View } from "./view.ts";

/** A molecule's chains as tubes, coloured by domain. A tether is a thinner tube. */
export function createBackboneView(inputs: BackboneInputs): View {
  const { bodies, links } = inputs.backbone;
  const legend = createBackboneLegend(inputs), stage = new Stage(inputs, sweptBalls(inputs));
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
