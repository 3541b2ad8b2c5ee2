/// <reference lib="dom" />
import type { SavedTree } from "../../../planner/model/result.ts";
import type { ViewInputs } from "./view.ts";
import { checkbox, label } from "./widgets.ts";
import { element } from "../dom.ts";

/** A key to the trees' colours, whose entries show and hide them. */
export interface TreeLegend {
  controls: HTMLElement[];
  restyle(): void;
  shows(tree: SavedTree): boolean;
}

export function createTreeLegend({ trees, palette }: ViewInputs): TreeLegend {
  const boxes = new Map(trees.map((tree) => [tree, checkbox(true)]));
  return {
    controls: [...boxes].map(([{ root, nodes }, box]) => {
      const count = `${nodes.length.toLocaleString("en")} ${nodes.length === 1 ? "node" : "nodes"}`;
      return label(box, root === "start" ? "Start tree" : "Goal tree", element("small", {}, count));
    }),
    restyle: () => boxes.forEach((box, { root }) => box.style.accentColor = palette().trees[root]),
    shows: (tree) => boxes.get(tree)!.checked,
  };
}
