import type { Rewiring } from "../planner/planners/planner.ts";
import { parseAlgorithm } from "../planner/planners/mod.ts";
import { type Cell, isBuiltIn } from "../experiments/records.ts";
import { type Planner, plannerName } from "../experiments/statistics/mod.ts";
import type { Look, Marker } from "./browser/page_types.ts";

// Okabe and Ito's colour-blind-safe hues (the blue lightened for the dark theme), one a steering rule. Its
// variants differ in lightness and in marker, neither of which needs colour vision.
const HUES: Record<string, string> = {
  rrt: "#d55e00",
  harf: "#127fc6",
  harl: "#009e73",
  harg: "#e69f00",
  hara: "#cc79a7",
  slide: "#56b4e9",
  crowd: "#8a5cd0",
};
const SPARE_HUE = "#b5a300";
const VARIANTS: Record<Rewiring, Record<"connect" | "single", [tint: number, marker: Marker]>> = {
  none: { connect: [0, "circle"], single: [0.2, "rect"] },
  quick: { connect: [0.4, "rectRot"], single: [0.5, "crossRot"] },
  star: { connect: [-0.18, "triangle"], single: [-0.28, "cross"] },
};

/** Hues that none of ours has, so that other people's planners are not taken for them. */
const GUEST_COLOURS = ["#1fa8a8", "#8f9a1b", "#a67c52", "#d6336c", "#5f74e8", "#5c8a73", "#b04fb8"];
/** All of these can be drawn hollow. */
const GUEST_MARKERS: Marker[] = ["rect", "triangle", "rectRot"];

/** For `auto`, where it stands for several planners. */
const AUTO_LOOK: Look = { colour: "#7d8590", marker: "circle" };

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
  const { planner, rewiring, connect } = parseAlgorithm(algorithm);
  const [amount, marker] = VARIANTS[rewiring][connect ? "connect" : "single"];
  return { colour: tint(HUES[planner.name] ?? SPARE_HUE, amount), marker };
}

/** Our algorithms look the same in every campaign; outside and imported planners, throughout this one. */
export function campaignLooks(cells: readonly Cell[]): LookOf {
  const names = (kind: "outside" | "external"): string[] =>
    cells.filter((cell) => cell[kind]).map(plannerName).sort();
  const guests = [...new Set([...names("outside"), ...names("external")])];
  return (cell) => {
    if (isBuiltIn(cell)) return ownLook(cell.settings.algorithm);
    const index = guests.indexOf(plannerName(cell));
    return {
      colour: GUEST_COLOURS[index % GUEST_COLOURS.length],
      marker: GUEST_MARKERS[index % GUEST_MARKERS.length],
    };
  };
}

export function plannerLook({ contenders }: Planner, lookOf: LookOf): Look {
  const [[first], ...others] = contenders.values();
  return others.every(([{ algorithm }]) => algorithm === first.algorithm) ? lookOf(first.cell) : AUTO_LOOK;
}
