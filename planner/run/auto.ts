import { crowdSuits } from "../planners/crowd/suits.ts";
import { autoInAnySpace } from "../model/algorithm.ts";
import type { Problem } from "../model/problem.ts";
import { ignoredSettings, type Settings } from "../model/settings.ts";
import { slideSuits } from "../planners/slide/suits.ts";

/** In se3, up to this many robots with tight ends are an assembly; more are a crowd that is parked closely. */
const FEW_PARTS = 6;

/** The planner that a name stands for on this problem. It depends on nothing but its arguments. */
export function resolveAlgorithm(name: string, problem: Problem, settings: Partial<Settings> = {}): string {
  if (name !== "auto") return name;
  const general = autoInAnySpace(problem.robots.length), suited = suitedPlanner(problem);
  if (!suited || settings.coordination) return general;
  // Whoever sets RRT's range or the like wants it used.
  const ignoredBy = (algorithm: string): number => ignoredSettings({ ...settings, algorithm }).length;
  return ignoredBy(suited) > ignoredBy(general) ? general : suited;
}

/** What `auto` would mean without `crowd`, which falls back on it. */
export function treePlannerFor(problem: Problem): string {
  return slideSuits(problem) ? "slide-c" : autoInAnySpace(problem.robots.length);
}

function suitedPlanner(problem: Problem): string | undefined {
  const isCrowd = crowdSuits(problem);
  if (isCrowd && (problem.robots.length > FEW_PARTS || problem.space !== "se3")) return "crowd";
  if (slideSuits(problem)) return "slide-c";
  if (isCrowd) return "crowd";
}
