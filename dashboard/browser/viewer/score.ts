/// <reference lib="dom" />
import { clockText } from "./playback.ts";
import type { Timeline } from "./timeline.ts";
import { element } from "../dom.ts";

export interface Score {
  element: HTMLElement;
  show(time: number): void;
}

/** The makespan of a motion with a clock, and for a fleet its flowtime and how many robots have arrived. */
export function createScore({ arrivals, seconds }: Timeline): Score | undefined {
  if (!arrivals) return undefined;
  const figure = (name: string, value: number): HTMLElement =>
    element("span", {}, `${name} `, element("b", {}, `${clockText(value)} s`));
  const arrived = element("b");
  const figures = [
    figure("makespan", arrivals.reduce((latest, time) => Math.max(latest, time))),
    figure("flowtime", arrivals.reduce((sum, time) => sum + time)),
    element("span", {}, "arrived ", arrived, ` of ${arrivals.length.toLocaleString("en")}`),
  ];
  return {
    element: element("div", { class: "viewer-score" }, ...figures.slice(0, arrivals.length > 1 ? 3 : 1)),
    show(time: number): void {
      arrived.textContent = arrivals.filter((arrival) => arrival / seconds <= time).length.toLocaleString(
        "en",
      );
    },
  };
}
