import { autoInAnySpace } from "../model/algorithm.ts";
import type { Problem } from "../model/problem.ts";
import { ignoredSettings, type Settings } from "../model/settings.ts";
import { slideSuits } from "../sliding/suits.ts";

/** The planner that a name stands for on this problem. It depends on nothing but its arguments. */
export function resolveAlgorithm(name: string, problem: Problem, settings: Partial<Settings> = {}): string {
  if (name !== "auto") return name;
  const general = autoInAnySpace(problem.robots.length), suited = suitedPlanner(problem);
  if (!suited || settings.coordination) return general;
  // Whoever sets RRT's range or the like wants it used.
  const ignoredBy = (algorithm: string): number => ignoredSettings({ ...settings, algorithm }).length;
  return ignoredBy(suited) > ignoredBy(general) ? general : suited;
}

function suitedPlanner(problem: Problem): string | undefined {
  if (slideSuits(problem)) return "slide-c";
}
