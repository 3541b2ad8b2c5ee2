import { type BackboneInputs, createBackboneLegend, sweptBalls, TUBE_RADIUS } from "./backbone_legend.ts";
import { linkEnds } from "./links.ts";
import { Plot, strokeThrough } from "./plot.ts";
import { extentOf } from "./shapes.ts";
import type { View } from "./view.ts";

/** A molecule's chains from above, where there is no WebGL. */
export function createFlatBackboneView(inputs: BackboneInputs): View {
  const legend = createBackboneLegend(inputs), plot = new Plot(inputs), extent = extentOf(sweptBalls(inputs));
  return {
    canvas: plot.canvas,
    controls: legend.controls,
    camera: plot,
    restyle(): void {
      legend.restyle();
      plot.show({ extent, titles: ["x", "y"], sameScale: true }, () => {});
    },
    draw: (poses) =>
      plot.draw((context, toScreen) => {
        context.lineWidth = Math.max(1, TUBE_RADIUS * toScreen.a);
        for (const link of inputs.backbone.links) {
          context.strokeStyle = legend.colour(link.robots[0]);
          strokeThrough(linkEnds(link, poses))(context, toScreen);
        }
      }),
  };
}
