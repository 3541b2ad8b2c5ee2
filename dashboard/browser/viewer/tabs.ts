/// <reference lib="dom" />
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

/** The views that the data and the browser allow, and what the user should know of those missing. */
export function availableTabs(inputs: ViewInputs): { tabs: Tab[]; notes: string[] } {
  const { problem, path, trees } = inputs;
  const spatial = problem.space === "se3";
  const in3d = spatial && hasWebGl();
  // three.js is large, so only a 3D view loads it.
  const tabs: Tab[] = [{
    name: path.length > 0 ? "Path" : "Problem",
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
  const notes = [];
  if (path.length === 0) notes.push("No path to play: the robots stand at their starts.");
  if (spatial && !in3d) notes.push("This browser has no WebGL 2, so the scene is shown flat, from above.");
  return { tabs, notes };
}

function hasWebGl(): boolean {
  const context = element("canvas").getContext("webgl2");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  return context !== null;
}
