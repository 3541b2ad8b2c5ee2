/// <reference lib="dom" />
import { placePoint } from "../../../planner/geometry/poses.ts";
import type { Backbone } from "./backbone.ts";
import type { Timeline } from "./timeline.ts";
import type { Surface } from "./view.ts";
import { element } from "../dom.ts";

/** Of the tube that stands for a chain, in angstroms. */
export const TUBE_RADIUS = 0.85;
const MOST_KEYS = 20;
const SAMPLES = 8;

export interface BackboneInputs extends Surface {
  backbone: Backbone;
  timeline: Timeline;
}

/** The domains' colours, and a key to them. */
export interface BackboneLegend {
  controls: HTMLElement[];
  restyle(): void;
  colour(body: number): string;
}

export function createBackboneLegend(
  { backbone: { domains, bodies }, palette }: BackboneInputs,
): BackboneLegend {
  const colourOf = (domain: number): string => domain < 0 ? palette().flexible : palette().robot(domain);
  const flexible = bodies.some(({ domain }) => domain < 0) ? [-1] : [];
  const keys = [...domains.keys().take(MOST_KEYS), ...flexible].map((domain) => ({
    domain,
    swatch: element("span", { class: "viewer-swatch" }),
  }));
  return {
    controls: keys.map(({ domain, swatch }) =>
      element("span", { class: "viewer-key" }, swatch, domains[domain] ?? "flexible")
    ),
    restyle: () => keys.forEach(({ domain, swatch }) => swatch.style.background = colourOf(domain)),
    colour: (body) => colourOf(bodies[body].domain),
  };
}

/** Balls around the backbone, at instants all along its motion. */
export function sweptBalls({ backbone, timeline }: BackboneInputs): number[][] {
  return Array.from({ length: SAMPLES + 1 }, (_, sample) => {
    const poses = timeline.posesAt(sample / SAMPLES);
    return backbone.bodies.flatMap(({ points }, body) =>
      points.map((point) => [...placePoint(poses[body], point), TUBE_RADIUS])
    );
  }).flat();
}
