import { parseAlgorithm, type Rewiring, type SteeringRule } from "../planner/model/algorithm.ts";
import type { Cell } from "../experiments/records.ts";
import { plannerName } from "../experiments/statistics/mod.ts";
import type { Look, Marker } from "./browser/page_types.ts";

// Okabe and Ito's colour-blind-safe hues (the blue lightened for the dark theme), one a steering rule. Its
// variants differ in lightness and in marker, neither of which needs colour vision.
const HUES: Record<SteeringRule | "slide" | "crowd", string> = {
  rrt: "#d55e00",
  harf: "#127fc6",
  harl: "#009e73",
  harg: "#e69f00",
  hara: "#cc79a7",
  slide: "#56b4e9",
  crowd: "#8a5cd0",
};
const VARIANTS: Record<Rewiring, Record<"connect" | "single", [tint: number, marker: Marker]>> = {
  none: { connect: [0, "circle"], single: [0.2, "rect"] },
  quick: { connect: [0.4, "rectRot"], single: [0.5, "crossRot"] },
  star: { connect: [-0.18, "triangle"], single: [-0.28, "cross"] },
};

/** Greys and muted tones, so that other libraries' planners are not taken for ours. */
const EXTERNAL_COLOURS = ["#7d8590", "#8f6fd6", "#999933", "#aa4466", "#44aaaa", "#a67c52", "#5c6673"];
const EXTERNAL_MARKERS: Marker[] = ["rect", "triangle", "rectRot", "crossRot", "circle", "cross"];

/** Toward white for a positive amount, toward black for a negative one. */
function tint(colour: string, amount: number): string {
  const target = amount > 0 ? 255 : 0;
  return colour.replace(/\w\w/g, (pair) => {
    const channel = parseInt(pair, 16);
    return Math.round(channel + (target - channel) * Math.abs(amount)).toString(16).padStart(2, "0");
  });
}

export type LookOf = (cell: Cell) => Look;

export function ownLook(algorithm: string): Look {
  const { steering, rewiring, connect } = parseAlgorithm(algorithm);
  const [amount, marker] = VARIANTS[rewiring][connect ? "connect" : "single"];
  return { colour: tint(HUES[steering], amount), marker };
}

/** Our algorithms look the same in every campaign; imported planners, throughout this one. */
export function campaignLooks(cells: readonly Cell[]): LookOf {
  const externals = [...new Set(cells.filter((cell) => cell.external).map(plannerName))].sort();
  return (cell) => {
    if (!cell.external) return ownLook(cell.settings.algorithm);
    const index = externals.indexOf(plannerName(cell));
    return {
      colour: EXTERNAL_COLOURS[index % EXTERNAL_COLOURS.length],
      marker: EXTERNAL_MARKERS[index % EXTERNAL_MARKERS.length],
    };
  };
}
