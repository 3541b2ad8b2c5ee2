/// <reference lib="dom" />
import { backboneOfAtoms, backboneOfMovie, moviePath } from "./backbone.ts";
import { type Finding, findingOf } from "./finding.ts";
import { backboneTab, hasWebGl, problemTabs, type Tab } from "./tabs.ts";
import { Timeline } from "./timeline.ts";
import type { MovieData, Surface, ViewerData } from "./view.ts";

const FLAT = "This browser has no WebGL 2, so the scene is shown flat, from above.";

/** All that the viewer offers on some data. */
export interface Show {
  name: string;
  timeline: Timeline;
  /** What a step of the timeline is called. */
  step: "waypoint" | "frame";
  tabs: Tab[];
  finding?: Finding;
  /** What the user should know of the picture. */
  notes: string[];
}

function movieShow({ movie }: MovieData, surface: Surface): Show {
  const in3d = hasWebGl(), timeline = new Timeline({ robots: [] }, moviePath(movie));
  return {
    name: movie.name,
    timeline,
    step: "frame",
    tabs: [backboneTab({ ...surface, timeline, backbone: backboneOfMovie(movie) }, in3d)],
    notes: in3d ? [] : [FLAT],
  };
}

function problemShow(data: ViewerData, surface: Surface): Show {
  const { problem, path = [], trees = [], trajectories, fault } = data;
  const in3d = problem.space === "se3" && hasWebGl(), finding = findingOf(data);
  // A fault on an edge that takes no time could not be shown by the clock.
  const times = fault && data.times?.[fault.edge] === data.times?.[fault.edge + 1] ? undefined : data.times;
  const timeline = new Timeline(problem, finding?.poses ? [finding.poses] : path, { times, trajectories });
  const inputs = { ...surface, problem, path, trees, timeline, marked: finding?.marked };
  const backbone = backboneOfAtoms(problem), tabs = problemTabs(inputs, in3d);
  if (backbone) tabs.splice(1, 0, backboneTab({ ...inputs, backbone }, in3d));

  const notes = [];
  if (path.length === 0 && !trajectories && !finding?.poses) {
    notes.push("No path to play: the robots stand at their starts.");
  }
  // Marking some robots greys all the rest.
  if (!finding?.marked && problem.robots.some(({ goal }) => goal === undefined)) {
    notes.push("Grey robots have no goal.");
  }
  if (problem.space === "se3" && !in3d) notes.push(FLAT);
  return { name: problem.name, timeline, step: "waypoint", tabs, finding, notes };
}

export function prepareShow(data: ViewerData | MovieData, surface: Surface): Show {
  return "movie" in data ? movieShow(data, surface) : problemShow(data, surface);
}
