/// <reference lib="dom" />
import type { BackboneInputs } from "./backbone_legend.ts";
import { createFlatBackboneView } from "./flat_backbone_view.ts";
import { createFlatView } from "./flat_view.ts";
import { createProjectionView } from "./projection_view.ts";
import type { View, ViewInputs } from "./view.ts";
import { element } from "../dom.ts";

export interface Tab {
  name: string;
  /** Says what the picture shows, to a screen reader. */
  description: string;
  create(): View | Promise<View>;
}

/** The views of a problem that its data and the browser allow. */
export function problemTabs(inputs: ViewInputs, in3d: boolean): Tab[] {
  const { problem, timeline, trees } = inputs;
  // three.js is large, so only a 3D view loads it.
  const tabs: Tab[] = [{
    name: timeline.times.length > 1 ? "Path" : "Problem",
    description: `The robots and obstacles of ${problem.name}`,
    create: async () =>
      in3d ? (await import("./space_view.ts")).createSpaceView(inputs) : createFlatView(inputs),
  }];
  if (trees.length > 0) {
    tabs.push({
      name: "Projection",
      description: "The search trees and the path on two coordinates",
      create: () => createProjectionView(inputs),
    });
  }
  if (trees.length > 0 && in3d) {
    tabs.push({
      name: "Rotations",
      description: "One robot's rotations in the angle-axis ball",
      create: async () => (await import("./rotation_view.ts")).createRotationView(inputs),
    });
  }
  return tabs;
}

export function backboneTab(inputs: BackboneInputs, in3d: boolean): Tab {
  return {
    name: "Backbone",
    description: "The molecule's chains, coloured by domain",
    create: async () =>
      in3d ? (await import("./backbone_view.ts")).createBackboneView(inputs) : createFlatBackboneView(inputs),
  };
}

export function hasWebGl(): boolean {
  const context = element("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}
