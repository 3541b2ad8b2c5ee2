// The planners of Cazals and Feyeux's paper, and HARA. They are baselines, so nothing but their own search is put on
// their clocks.
import type { SettingName } from "../../model/settings.ts";
import type { Planner } from "../planner.ts";
import { growTrees } from "./growth.ts";
import type { HitAndRunRule } from "./steering/hit_and_run_steering.ts";
import { TreeSearch } from "./tree_search.ts";

const TREE_SETTINGS = ["informed", "coordination"] as const;
const STEP_SETTINGS = [
  ...TREE_SETTINGS,
  "delta",
  "moveProbability",
  "chainSteps",
  "deltaDistribution",
] as const;
const RAY_SETTINGS = [...STEP_SETTINGS, "kappa", "orthogonal"] as const;

function treePlanner(name: "rrt" | "hara" | HitAndRunRule, reads: readonly SettingName[]): Planner {
  return {
    name,
    hasVariants: true,
    reads,
    search: (query, ends, budget, variant) =>
      growTrees(query, ends, budget, variant, (ground) => {
        if (reads.includes("delta")) budget.settings = ground.settings;
        return new TreeSearch(ground, name);
      }),
  };
}

export const rrt: Planner = treePlanner("rrt", [...STEP_SETTINGS, "randomRotations"]);
export const harg: Planner = treePlanner("harg", RAY_SETTINGS);
export const harl: Planner = treePlanner("harl", RAY_SETTINGS);
export const harf: Planner = treePlanner("harf", RAY_SETTINGS);
export const hara: Planner = treePlanner("hara", TREE_SETTINGS);
